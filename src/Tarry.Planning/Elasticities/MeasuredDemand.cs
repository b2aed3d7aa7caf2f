using System.Text.Json.Nodes;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Elasticities;

/// <summary>The elasticity in one zone, in one band of hours, or in both.</summary>
/// <param name="Zone">Null for all zones.</param>
/// <param name="Weekend">Without meaning where there are no hours.</param>
/// <param name="Hours">Empty for the whole week.</param>
/// <param name="Observations">0 where the figure rests on the zone's and the band's alone.</param>
/// <param name="Elasticity">Already shrunk.</param>
internal sealed record LocalElasticity(string? Zone, bool Weekend, IReadOnlyList<int> Hours, long Observations, Interval Elasticity)
{
    public bool Covers(bool weekend, int hour) => Weekend == weekend && Hours.Contains(hour);
}

/// <summary>The standard deviations by which elasticities really differ, once sampling noise is taken out.</summary>
/// <param name="Zones">Between zones.</param>
/// <param name="Bands">Between bands of hours.</param>
/// <param name="Cells">Between cells, beyond their zone and band.</param>
internal readonly record struct ElasticitySpread(double Zones, double Bands, double Cells);

/// <summary>What offers or an experiment showed of demand.</summary>
/// <param name="Overall">The price elasticity of orders at today's price and a constant wait. Like all here, it is negative.</param>
internal sealed record MeasuredDemand(Interval Overall)
{
    /// <summary>What it was measured from, to follow "from": "5,000 offers, by test_multiplier".</summary>
    public string Source { get; init; } = "";

    /// <summary>How long one price lasted. Zero is one quote; over months, customers answer more.</summary>
    public TimeSpan Horizon { get; init; }

    public long Observations { get; init; }

    /// <summary>The share by which orders change with one more minute of waiting.</summary>
    public Interval? PerMinuteOfWait { get; init; }

    /// <summary>Money an hour. Null unless it is shown to be above 0.</summary>
    public Interval? WaitingCost { get; init; }

    public ElasticitySpread Spread { get; init; }

    public IReadOnlyList<LocalElasticity> Zones { get; init; } = [];

    public IReadOnlyList<LocalElasticity> Bands { get; init; } = [];

    /// <summary>Each of <see cref="Zones"/> in each of <see cref="Bands"/>.</summary>
    public IReadOnlyList<LocalElasticity> Cells
    {
        get;
        init
        {
            field = value;
            CellsByZone = value.ToLookup(cell => cell.Zone ?? "", StringComparer.OrdinalIgnoreCase);
        }
    } = [];

    private ILookup<string, LocalElasticity>? CellsByZone { get; init; }

    /// <exception cref="BadInputException">It is not what <see cref="ToJson"/> writes.</exception>
    public static MeasuredDemand FromJson(JsonObject json) => MeasuredDemandJson.Read(json);

    /// <summary>The mean of several, by their observations. Their errors are taken to move together, as shrunk ones largely do.</summary>
    public static Interval Mean(IReadOnlyList<(Interval Elasticity, double Weight)> parts)
    {
        double total = parts.Sum(part => part.Weight);
        double estimate = parts.Sum(part => part.Weight * part.Elasticity.Value) / total;
        return Interval.Around(estimate, parts.Sum(part => part.Weight * part.Elasticity.StandardError) / total);
    }

    public JsonObject ToJson() => MeasuredDemandJson.Write(this);

    /// <summary>Whether the zone has a figure of its own. Case does not count.</summary>
    public bool Knows(string zone) => ZoneNamed(zone) is not null;

    public LocalElasticity? CellIn(string zone, bool weekend, int hour) =>
        CellsByZone?[zone].FirstOrDefault(cell => cell.Covers(weekend, hour));

    /// <summary>For a zone or hours that were not seen, it falls back on the band, the zone or the whole, with a wider error.</summary>
    public Interval In(string zone, bool weekend, IReadOnlyList<int> hours) => In([zone], weekend, hours);

    /// <summary>For zones that are priced as one.</summary>
    public Interval In(IReadOnlyList<string> zones, bool weekend, IReadOnlyList<int> hours) =>
        zones.Count == 0 || hours.Count == 0 ? Overall : Mean([.. zones.SelectMany(zone => hours.Select(hour => At(zone, weekend, hour)))]);

    private static Interval Widened(Interval known, params double[] spreads) =>
        Interval.Around(known.Value, spreads.Aggregate(known.StandardError, double.Hypot));

    private LocalElasticity? ZoneNamed(string zone) =>
        Zones.FirstOrDefault(known => zone.Equals(known.Zone, StringComparison.OrdinalIgnoreCase));

    private (Interval Elasticity, double Weight) At(string zone, bool weekend, int hour)
    {
        if (CellIn(zone, weekend, hour) is { } own)
        {
            return (own.Elasticity, 1 + ((double)own.Observations / own.Hours.Count));
        }

        if (ZoneNamed(zone) is { } whole)
        {
            return (Widened(whole.Elasticity, Spread.Bands, Spread.Cells), 1 + (Cells.Count == 0 ? whole.Observations : 0));
        }

        return Bands.FirstOrDefault(band => band.Covers(weekend, hour)) is { } everywhere
            ? (Widened(everywhere.Elasticity, Spread.Zones, Spread.Cells), 1)
            : (Widened(Overall, Spread.Zones, Spread.Bands, Spread.Cells), 1);
    }
}
