namespace Tarry.Logs.Offers;

/// <summary>Numbers the names of zones or options in order of appearance, across files and whatever their case.</summary>
internal sealed class NameColumn
{
    private readonly Dictionary<string, int> ids = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> names = [];

    public IReadOnlyList<string> Names => names;

    /// <summary>−1 for an empty cell.</summary>
    public int IdOf(string? name)
    {
        if (name is null)
        {
            return -1;
        }

        if (!ids.TryGetValue(name, out int id))
        {
            ids[name] = id = names.Count;
            names.Add(name);
        }

        return id;
    }
}
