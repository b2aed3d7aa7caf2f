using Tarry.Logs.Trips;
using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Pricing;

/// <summary>Turns planned cells into what is stored and quoted from, so that a replay charges just what the service would.</summary>
internal sealed class StoredCells(PriceList prices)
{
    private readonly GuardrailSettings rails = prices.Options.Guardrails;
    private readonly FittedTariff? fares = TariffFit.Of(prices.Basis.Evidence.Fares, trip => trip.Fare);
    private readonly FittedTariff? pay = TariffFit.Of(prices.Basis.Evidence.Fares, trip => trip.Pay);

    public static StoredZone ZoneOf(PlanZone zone) => new()
    {
        Key = zone.Key,
        Label = zone.Label,
        Members = [.. zone.Members.Select(member => new ZoneMember { Key = member.Key, Name = member.Name })],
    };

    /// <summary>A plan of these cells that holds only what quoting needs.</summary>
    public PlanDocument Servable(IEnumerable<PlanZone> zones, IEnumerable<StoredCell> cells) => new()
    {
        Currency = prices.Basis.Log.Currency,
        Weekend = prices.Options.Cells.Weekend,
        Fleet = prices.WaitExponent is { } exponent ? new FleetSummary { WaitExponent = exponent, PaidByTrip = prices.Basis.IsPaidByTrip } : null,
        Assumptions = new() { ["waitingCost"] = new PlanInput(prices.Basis.WaitingCost, InputSource.Assumed, "") },
        Zones = [.. zones.Select(ZoneOf)],
        Cells = [.. cells],
    };

    /// <summary>With no menus, and nothing on guardrails or doubt.</summary>
    public StoredCell Of(PlannedCell cell)
    {
        ObservedCell observed = cell.Observed;
        return new StoredCell
        {
            Zone = observed.Zone.Key,
            Days = observed.Weekend ? DayKind.Weekend : DayKind.Weekday,
            Hours = observed.Hours,
            HoursPerWeek = observed.HoursPerWeek,
            Today = Figures(cell.Today, cell.Duration),
            Planned = Figures(cell.Planned, cell.Duration),
            Held = cell.IsHeld,
            Measured = new CellMeasures
            {
                Rows = observed.Rows,
                Distance = observed.Distance,
                DurationMinutes = prices.Basis.Log.Measures.ContainsKey(TripField.Duration) ? 60 * observed.Duration : null,
                WaitMinutes = 60 * observed.Wait,
                Cancelled = observed.Cancelled,
                Unserved = observed.Unserved,
                Providers = observed.Providers ?? MeasuredProviders(cell),
            },
            Fleet = cell.Fleet,
            Highest = new CellCeiling(cell.Limits.HighestPrice.Value, cell.Limits.HighestWage.Value),
            Rates = RatesOf(observed, cell.Planned),
            Menus = [],
        };
    }

    /// <summary>The same cell as if the plan changed nothing, so without the floors that today's pay may lie below.</summary>
    public StoredCell AsToday(PlannedCell cell)
    {
        StoredCell same = Of(cell with { Planned = cell.Today });
        return same with { Rates = same.Rates with { WageFloor = new Rate(0, 0), LeastWage = 0, WageFloorTariff = null } };
    }

    private static CellFigures Figures(in CellState state, double duration) => new()
    {
        Price = state.Price,
        Wage = state.Wage,
        Trips = state.Trips,
        Providers = state.Providers,
        Utilization = state.IsClosed ? null : state.Trips * duration / state.Providers,
        WaitMinutes = state.IsClosed ? null : 60 * state.Wait,
    };

    private static Tariff? Scaled(FittedTariff? tariff, ObservedCell cell, double amount) =>
        cell.Distance is { } distance ? tariff?.Averaging(amount, distance, 60 * cell.Duration) : null;

    private double? MeasuredProviders(PlannedCell cell) =>
        cell.Fleet is not null && prices.Basis.Evidence.Gaps is not null && prices.Options.Assumptions.Utilization is null ? cell.Today.Providers : null;

    private Rates RatesOf(ObservedCell cell, in CellState terms)
    {
        Rate Split(double amount, double baseShare) =>
            cell.Distance is { } length ? new(baseShare * amount, (1 - baseShare) * amount / length) : new(amount, 0);
        double floor = (rails.PayFloorPerDistance * (cell.Distance ?? 0)) + (rails.PayFloorPerMinute * 60 * cell.Duration);
        return new Rates
        {
            Price = Split(terms.Price, cell.BaseShare),
            Wage = Split(terms.Wage, cell.BaseShare),
            WageFloor = Split(floor, 0),
            LeastWage = rails.PayFloorPerTrip,
            PriceTariff = Scaled(fares, cell, terms.Price),
            WageTariff = Scaled(pay ?? fares, cell, terms.Wage),
            WageFloorTariff = floor > 0 ? new Tariff(0, rails.PayFloorPerDistance, rails.PayFloorPerMinute, 0) : null,
        };
    }
}
