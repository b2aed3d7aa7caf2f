using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Geography;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;

namespace Tarry.Planning;

/// <summary>Prices, pay and menus for every zone and band of hours, with the reasons to believe them. Safe to share between threads.</summary>
public sealed class Plan
{
    private readonly Lazy<ServedPlan> served;
    private readonly Lazy<PlanLocator> locator;

    internal Plan(PlanDocument document)
    {
        Document = document;
        served = new(() => new ServedPlan(document));
        locator = new(() => new PlanLocator(served.Value));
        Cells = [.. document.Cells.Select(PlanCell.Of)];
    }

    /// <summary>What to know before acting on the plan: a thin log, guardrails in conflict, hours without prices.</summary>
    public IReadOnlyList<string> Warnings => Document.Warnings;

    /// <summary>An average week at today's prices and pay.</summary>
    public PlanTotals Today => PlanTotals.Of(Document.Today);

    /// <summary>An average week under the plan, without its menus.</summary>
    public PlanTotals Planned => PlanTotals.Of(Document.Planned);

    /// <summary>The change of profit as a share of today's. Null where there is no profit today, or the plan was stored without a range.</summary>
    public PlanRange? ProfitChange => Document.Outlook?.ProfitChange is { } change ? new PlanRange(change.Estimate, change.Low, change.High) : null;

    /// <summary>One for each zone and band of hours that has a price.</summary>
    public IReadOnlyList<PlanCell> Cells { get; }

    internal PlanDocument Document { get; }

    /// <summary>Reads a plan.json of this or any earlier version.</summary>
    /// <exception cref="BadInputException">It cannot be read, or is not a plan.</exception>
    public static Plan Load(string path) => new(PlanFile.Load(path));

    /// <summary>The object in plan.json.</summary>
    public JsonObject ToJson() => PlanFile.ToJson(Document);

    /// <summary>Writes the text of plan.json.</summary>
    public void Write(TextWriter writer) => PlanFile.Write(Document, writer);

    /// <summary>Writes the text of prices.csv.</summary>
    public void WritePrices(TextWriter writer) => PricesCsv.Write(Document, writer);

    // The first argument's type tells the two apart, so no call is ambiguous.
#pragma warning disable RS0026

    /// <summary>The ordinary ride, as the service would quote it.</summary>
    /// <param name="zone">Its key or name, in any case. Null will do for a plan of one zone.</param>
    /// <param name="localTime">On the local clock. A time whose kind is UTC is turned into the plan's time zone.</param>
    /// <param name="distance">In the log's unit; the average trip's unless given.</param>
    /// <param name="duration">The trip's expected length, which counts beside a distance.</param>
    /// <exception cref="BadInputException">The zone is unknown, the hour has no price, or no real trip is so long.</exception>
    public PlanQuote Quote(string? zone, DateTime localTime, double? distance = null, TimeSpan? duration = null) =>
        Quote(served.Value.RequireZone(zone), null, localTime, distance, duration);

    /// <summary>The same for a point, in a plan whose zones have shapes.</summary>
    /// <exception cref="BadInputException">The point or the hour has no price, or no real trip is so long.</exception>
    public PlanQuote Quote(GeoPoint pickup, DateTime localTime, double? distance = null, TimeSpan? duration = null)
#pragma warning restore RS0026
    {
        LocatedZone found = locator.Value.Require(pickup, nameof(pickup));
        return Quote(found.Zone, found.Fallback, localTime, distance, duration);
    }

    private PlanQuote Quote(ServedZone zone, string? fallback, DateTime time, double? distance, TimeSpan? duration)
    {
        double? minutes = duration?.TotalMinutes;
        Require.NotNegative(distance ?? 0, nameof(distance));
        Require.NotNegative(minutes ?? 0, nameof(duration));
        served.Value.RequirePlausible(distance, minutes);
        DateTime local = served.Value.Clock.Local(time);
        StoredCell cell = zone.CellAt(local)
            ?? throw new BadInputException(ServedPlan.NoPriceAt(local), "Plan with --fallback-km to use the nearest hour's.", "localTime");
        var money = new Money(Document.Currency ?? Units.Default.Currency);
        return new PlanQuote
        {
            Zone = zone.Key,
            Price = money.Round(cell.PriceFor(distance, minutes)),
            Pay = money.Round(cell.WageFor(distance, minutes)),
            ExpectedWait = cell.Planned.WaitMinutes is { } wait ? TimeSpan.FromMinutes(wait) : null,
            Fallback = PlanLocator.FallbackOf(zone, local, fallback),
        };
    }
}
