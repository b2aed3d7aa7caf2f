namespace Tarry.Logs.Trips.Cleaning;

/// <summary>Numbers the zones or drivers of a log across all its files. Spellings that differ only in case are one.</summary>
internal sealed class Registry
{
    private readonly Dictionary<string, int> ids = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> keys = [];

    public Registry(params IEnumerable<string> known)
    {
        foreach (string key in known)
        {
            IdOf(key);
        }
    }

    public IReadOnlyList<string> Keys => keys;

    public int IdOf(string key)
    {
        if (!ids.TryGetValue(key, out int id))
        {
            ids[key] = id = keys.Count;
            keys.Add(key);
        }

        return id;
    }
}
