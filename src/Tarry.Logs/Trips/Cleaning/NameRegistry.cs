using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Numbers the zones or drivers of a log across all its files. Spellings that differ only in
/// case, spaces or accents are one, under the first.
/// </summary>
internal sealed class NameRegistry
{
    private readonly Dictionary<string, int> ids = new(StringComparer.Ordinal);
    private readonly List<string> keys = [];

    public NameRegistry(params IEnumerable<string> known)
    {
        foreach (string key in known)
        {
            IdOf(key);
        }
    }

    public IReadOnlyList<string> Keys => keys;

    public int IdOf(string key)
    {
        string loose = Letters.Loose(key);
        if (!ids.TryGetValue(loose, out int id))
        {
            ids[loose] = id = keys.Count;
            keys.Add(key);
        }

        return id;
    }
}
