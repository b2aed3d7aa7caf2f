using Tarry.Planning.Stored;

namespace Tarry.Planning;

/// <summary>Sums over a plan's cells for an average week.</summary>
public sealed record PlanTotals
{
    private PlanTotals()
    {
    }

    /// <summary>Fares less pay.</summary>
    public double Profit { get; private init; }

    /// <summary>Completed trips.</summary>
    public double Trips { get; private init; }

    /// <summary>Paid to providers.</summary>
    public double Pay { get; private init; }

    /// <summary>Hours at work, busy or not.</summary>
    public double ProviderHours { get; private init; }

    internal static PlanTotals Of(WeekTotals totals) =>
        new() { Profit = totals.Profit, Trips = totals.Trips, Pay = totals.Pay, ProviderHours = totals.ProviderHours };
}

/// <summary>An estimate, with its range over sampling error and the doubt about the inputs.</summary>
public sealed record PlanRange
{
    internal PlanRange(double estimate, double low, double high)
    {
        Estimate = estimate;
        Low = low;
        High = high;
    }

    /// <summary>With the inputs as they were taken.</summary>
    public double Estimate { get; }

    /// <summary>The lower end.</summary>
    public double Low { get; }

    /// <summary>The upper end.</summary>
    public double High { get; }
}

/// <summary>One zone in one band of weekday or weekend hours.</summary>
public sealed class PlanCell
{
    private readonly StoredCell cell;

    private PlanCell(StoredCell cell) => this.cell = cell;

    /// <summary>The key of the plan's zone.</summary>
    public string Zone => cell.Zone;

    /// <summary>Whether it is for the weekend, or else for weekdays.</summary>
    public bool IsWeekend => cell.IsWeekend;

    /// <summary>Local hours of the day, from 0 to 23.</summary>
    public IReadOnlyList<int> Hours => cell.Hours;

    /// <summary>As the log shows it.</summary>
    public CellTerms Today => new(cell.Today);

    /// <summary>Under the plan.</summary>
    public CellTerms Planned => new(cell.Planned);

    /// <summary>"Station, weekdays 07–10".</summary>
    public override string ToString() => $"{cell.Zone}, {cell.When}";

    internal static PlanCell Of(StoredCell cell) => new(cell);
}

/// <summary>A cell's terms, and the trade at them.</summary>
public sealed record CellTerms
{
    internal CellTerms(CellFigures figures)
    {
        Price = figures.Price;
        Wage = figures.Wage;
        Trips = figures.Trips;
    }

    /// <summary>For the cell's average trip, not rounded.</summary>
    public double Price { get; }

    /// <summary>The provider's pay for that trip, not rounded.</summary>
    public double Wage { get; }

    /// <summary>Per hour.</summary>
    public double Trips { get; }
}

/// <summary>What one trip costs and pays, rounded to the currency's smallest unit.</summary>
public sealed record PlanQuote
{
    internal PlanQuote()
    {
    }

    /// <summary>The key of the plan's zone, which for a thin zone is its pool's.</summary>
    public string Zone { get; internal init; } = "";

    /// <summary>For the customer.</summary>
    public decimal Price { get; internal init; }

    /// <summary>For the provider, floors included.</summary>
    public decimal Pay { get; internal init; }

    /// <summary>The planned mean; null where the plan expects no trips.</summary>
    public TimeSpan? ExpectedWait { get; internal init; }

    /// <summary>A sentence, where the price is borrowed from a nearby zone or hour.</summary>
    public string? Fallback { get; internal init; }
}
