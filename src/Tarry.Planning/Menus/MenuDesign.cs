using Tarry.Distributions;
using Tarry.Output;
using Tarry.Planning.Measuring;
using Tarry.Planning.Pricing;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;
using Tarry.Pooling;
using Tarry.Scenarios;
using Tarry.Timing;

namespace Tarry.Planning.Menus;

/// <summary>A menu, or why there is none.</summary>
internal readonly record struct MenuVerdict(MenuKind Kind, MenuFinding Finding, StoredMenu? Menu = null);

/// <summary>
/// Calibrates the timing and pooling models for one cell. Neither model charges anybody more than her value or less than the lowest value,
/// so values chosen within the guardrails keep every price there.
/// </summary>
/// <param name="cell">As planned.</param>
/// <param name="quoted">The same cell as it is quoted from.</param>
/// <param name="prices">The plan it is in.</param>
/// <param name="meter">What the log shows.</param>
internal sealed class MenuDesign(PlannedCell cell, StoredCell quoted, PriceList prices, MenuMeter meter)
{
    private const int Levels = 5;

    // A menu must be able to move the price by this share to be worth a customer's notice.
    private const double LeastRoom = 0.01;

    // Below this many others joining while she waits, a rider mostly rides alone.
    private const double FewestCompanions = 0.5;

    // Both models discount the future; within a day that should hardly matter.
    private const double DiscountPerHour = 0.05;
    private readonly MenuSettings settings = prices.Options.Menus;

    private double PatientCost => settings.PatientCost * prices.Basis.WaitingCost;

    /// <summary>Abhishek, Dogan and Jacquillat's menu, where demand swings beyond what the providers in reach can serve in a period.</summary>
    public MenuVerdict Tier(IReadOnlyList<int[]> days)
    {
        if (DemandLevels([.. days.SelectMany(day => day).Order()]) is not { } levels)
        {
            return new(MenuKind.WaitAndSave, MenuFinding.SteadyDemand);
        }

        double hours = meter.Period / 60;
        double capacity = (cell.Planned.Providers + cell.NearbyProviders) * hours / (cell.Duration + cell.Pickup);
        if (levels[^1].Demand <= capacity)
        {
            return new(MenuKind.WaitAndSave, MenuFinding.WithinCapacity);
        }

        double price = cell.Planned.Price;
        double rush = Math.Min(cell.Limits.HighestPrice.Value, price + (settings.RushCost * prices.Basis.WaitingCost * hours));
        double late = Math.Max(cell.Limits.LowestPrice.Value, price - (PatientCost * hours));
        if (rush < price * (1 + LeastRoom))
        {
            return new(MenuKind.WaitAndSave, MenuFinding.NoRoom);
        }

        var market = new TimingMarket
        {
            RushShare = settings.RushShare,
            RushValue = rush,
            TimelyValue = price,
            LateValue = late,
            Capacity = capacity,
            DemandLevels = levels,
            DiscountFactor = Math.Min(Math.Exp(-DiscountPerHour * hours), 0.99),
        };
        return new(MenuKind.WaitAndSave, MenuFinding.Offered, new StoredMenu
        {
            Kind = MenuKind.WaitAndSave,
            OrdinaryPrice = price,
            LowestPrice = late,
            HighestPrice = rush,
            Scenario = Titled(market.ToScenario(), "wait and save", $"{Format.Exact(meter.Period)} minutes"),
        });
    }

    public bool IsDense(Corridor corridor) => PatientRiders(corridor) * meter.Patience / 60 >= FewestCompanions;

    /// <summary>
    /// Dogan and Jacquillat's menu with seats. The ordinary ride stays on offer, so a shared one is worth its price less what sharing costs
    /// the rider, which is spread evenly from nothing to twice the average.
    /// </summary>
    public MenuVerdict Shared(Corridor corridor)
    {
        GuardrailSettings rails = prices.Options.Guardrails;
        double hours = meter.Patience / 60;
        double ordinary = quoted.PriceFor(corridor.Distance);
        double today = ordinary / (1 + cell.PriceChange);
        double highest = Math.Min(ordinary, rails.PriceCap ?? ordinary);
        double least = Math.Max(today * Math.Max(1 - rails.LargestChange, 1 / CellLimits.WidestFactor), rails.PriceFloor ?? 0);

        // The charge falls while a rider waits, and must still be within the guardrails after the longest wait.
        double decay = PatientCost / ordinary;
        double spread = Math.Max(2 * settings.DetourCost, LeastRoom) * ordinary;
        double lowest = Math.Max(ordinary - spread, least * Math.Exp(decay * hours));
        double joining = PatientRiders(corridor) * Math.Min(1, (ordinary - lowest) / (2 * settings.DetourCost * ordinary));
        if (!(highest - lowest > 0.99 * LeastRoom * ordinary) || joining * hours < FewestCompanions)
        {
            return new(MenuKind.Shared, MenuFinding.NoRoom);
        }

        // The model pays one amount a trip: that of a trip with the usual number of riders, and no less than the floor for a full one.
        double Stretch(double companions) => 1 + (settings.DetourPay * companions);
        double full = Stretch(settings.Seats - 1);
        double floor = rails.PayFloor(full * (corridor.Distance ?? 0), full * 60 * corridor.Duration) ?? 0;
        var market = new PoolingMarket
        {
            ArrivalRate = joining / 60,
            DiscountRate = DiscountPerHour / 60,
            DecayRate = decay / 60,
            ServiceCost = Math.Max(quoted.WageFor(corridor.Distance) * Stretch(Companions(joining * hours)), floor),
            Valuation = Distribution.Uniform(lowest, highest),
            Seats = settings.Seats,
            LongestWait = meter.Patience,
            MenuSize = 2,
        };
        return new(MenuKind.Shared, MenuFinding.Offered, new StoredMenu
        {
            Kind = MenuKind.Shared,
            Destination = corridor.Destination.Key,
            OrdinaryPrice = ordinary,
            LowestPrice = lowest * Math.Exp(-decay * hours),
            HighestPrice = highest,
            Scenario = Titled(market.ToScenario(), $"shared rides to {PlanZone.LabelOf(corridor.Destination)}", "minute"),
        });
    }

    // The fifths of the periods, drawn toward their mean to take out chance; null where demand is steady.
    private DemandLevel[]? DemandLevels(int[] counts)
    {
        double mean = counts.Length < 10 * Levels ? 0 : counts.Average();
        double variance = counts.Sum(count => Math.Pow(count - mean, 2)) / (counts.Length - 1);

        // Chance alone gives counts a variance equal to their mean. Only what clearly exceeds that is a swing in demand.
        if (mean == 0 || variance < mean * (1 + (3 * Math.Sqrt(2.0 / counts.Length))))
        {
            return null;
        }

        double real = Math.Sqrt(1 - (mean / variance));
        double growth = cell.Planned.Trips / cell.Today.Trips;
        return
        [
            .. Enumerable.Range(0, Levels)
                .Select(level => counts[(level * counts.Length / Levels)..((level + 1) * counts.Length / Levels)])
                .Select(part => new DemandLevel
                {
                    Demand = growth * double.Lerp(mean, part.Average(), real),
                    Probability = (double)part.Length / counts.Length,
                }),
        ];
    }

    private double PatientRiders(Corridor corridor) => (1 - settings.RushShare) * corridor.Share * cell.Planned.Trips;

    // The mean of a Poisson count, cut at the free seats.
    private double Companions(double mean)
    {
        double companions = 0;
        double atLeast = 1;
        double exactly = Math.Exp(-mean);
        for (int count = 1; count < settings.Seats; count++)
        {
            atLeast -= exactly;
            companions += atLeast;
            exactly *= mean / count;
        }

        return companions;
    }

    private EmbeddedJson Titled(Scenario scenario, string what, string timeUnit) => EmbeddedJson.Of(scenario
        .With("name", $"{cell.Observed.Zone.Label}, {cell.Observed.When}: {what}")
        .With("timeUnit", timeUnit)
        .With("currency", prices.Basis.Log.Currency ?? Units.Default.Currency)
        .ToJson());
}
