using Tarry.Planning.Markets;
using Tarry.Planning.Menus;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Replaying;

/// <summary>What one policy offers in one cell.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Price">For the average trip.</param>
/// <param name="Wage">For the average trip.</param>
/// <param name="Providers">At work, by the cell's supply curve.</param>
internal sealed record CellTerms(PlannedCell Cell, double Price, double Wage, double Providers)
{
    /// <summary>The share added to price and pay while no provider is free.</summary>
    public double Surge { get; init; }

    public IReadOnlyList<Menu> Menus { get; init; } = [];

    /// <summary>What the plan expects of these terms in an hour. It leaves out the surge.</summary>
    public Ledger Expected
    {
        get
        {
            CellState state = Price == Cell.Today.Price && Wage == Cell.Today.Wage ? Cell.Today : Cell.Planned;
            double Added(Func<TrialResult, double> amount) => Menus.Sum(menu => amount(menu.Trial)) / Cell.Observed.HoursPerWeek;
            double pay = state.Pay + Added(trial => trial.Pay);
            double profit = state.Profit + Added(trial => trial.Profit.Mean);
            return new Ledger { Trips = state.Trips + Added(trial => trial.Trips), Pay = pay, Takings = pay + profit };
        }
    }

    public static CellTerms Today(PlannedCell cell) => At(cell, cell.Today);

    public static CellTerms Planned(PlannedCell cell) => At(cell, cell.Planned);

    /// <summary>Today's terms with a surge. Providers answer to what it adds to their pay on average.</summary>
    public static CellTerms Surging(PlannedCell cell, double surge)
    {
        CellMarket market = cell.Market;
        double busy = Numerics.Erlang.Waiting(cell.Today.Providers, cell.Observed.Load), fullPrice = market.FullPrice(cell.Today);
        double kept = market.Valuation.Survival(fullPrice + (surge * cell.Today.Price)) / market.Valuation.Survival(fullPrice);
        return Today(cell) with { Surge = surge, Providers = market.ProvidersFor(cell.Today.Pay * double.Lerp(1, kept * (1 + surge), busy)) };
    }

    /// <summary>The planned terms with menus. Providers answer to what the menus do to their pay.</summary>
    public static CellTerms WithMenus(PlannedCell cell, IReadOnlyList<Menu> menus)
    {
        double pay = cell.Planned.Pay + (menus.Sum(menu => menu.Trial.Pay) / cell.Observed.HoursPerWeek);
        return menus.Count == 0
            ? Planned(cell)
            : Planned(cell) with { Menus = menus, Providers = cell.Market.ProvidersFor(Math.Max(pay, cell.Planned.Pay / 10)) };
    }

    private static CellTerms At(PlannedCell cell, in CellState state) => new(cell, state.Price, state.Wage, state.Providers);
}

/// <summary>What a replay adds up. Times are in hours.</summary>
internal record struct Ledger
{
    public double Trips, Takings, Pay;

    /// <summary>Waiting for a free provider.</summary>
    public double QueueHours;

    /// <summary>Waiting that customers chose in return for a lower price.</summary>
    public double ChosenHours;

    /// <summary>Trips that were shared, or took the wait-and-save tier.</summary>
    public double MenuTrips;

    public readonly double Profit => Takings - Pay;

    public static Ledger Sum(IEnumerable<Ledger> parts, double factor = 1) => parts.Aggregate(default(Ledger), (sofar, part) => new Ledger
    {
        Trips = sofar.Trips + (factor * part.Trips),
        Takings = sofar.Takings + (factor * part.Takings),
        Pay = sofar.Pay + (factor * part.Pay),
        QueueHours = sofar.QueueHours + (factor * part.QueueHours),
        ChosenHours = sofar.ChosenHours + (factor * part.ChosenHours),
        MenuTrips = sofar.MenuTrips + (factor * part.MenuTrips),
    });
}
