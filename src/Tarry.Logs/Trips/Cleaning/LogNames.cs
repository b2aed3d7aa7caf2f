namespace Tarry.Logs.Trips.Cleaning;

/// <summary>The numbers that zones, drivers and customers have throughout one pass over a log.</summary>
internal sealed class LogNames(NameRegistry zones)
{
    private readonly Dictionary<string, int> customerIds = new(StringComparer.Ordinal);
    private readonly List<string> customers = [];

    public NameRegistry Zones => zones;

    public NameRegistry Drivers { get; } = new();

    /// <summary>Customers' ids as they are written, since a caller may hash them.</summary>
    public IReadOnlyList<string> Customers => customers;

    public int CustomerOf(string id)
    {
        if (customerIds.TryAdd(id, customers.Count))
        {
            customers.Add(id);
        }

        return customerIds[id];
    }
}
