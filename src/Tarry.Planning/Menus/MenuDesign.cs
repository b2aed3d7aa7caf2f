using System.Text.Json.Nodes;
using Tarry.Distributions;
using Tarry.Logs.Trips;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Planning.Optimizing;
using Tarry.Planning.Pricing;
using Tarry.Planning.Settings;
using Tarry.Scenarios;

namespace Tarry.Planning.Menus;

/// <summary>
/// Calibrates the timing and pooling models for one cell. Neither model charges anybody more than her value or less than the lowest value,
/// so values chosen within the guardrails keep every price there.
/// </summary>
internal sealed class MenuDesign(PlannedCell cell, PriceList prices, MenuMeter meter, CancellationToken cancellation)
{
    private const int Levels = 5;

    // A menu must be able to move the price by this share to be worth a customer's notice.
    private const double LeastRoom = 0.01;

    // Below this many others joining while she waits, a rider mostly rides alone.
    private const double FewestCompanions = 0.5;

    // Both models discount the future; within a day that should hardly matter.
    private const double DiscountPerHour = 0.05;
    private readonly MenuSettings settings = prices.Settings.Menus;
    private readonly LogSummary log = prices.Calibration.Evidence.Log;

    private double Growth => cell.Planned.Trips / cell.Today.Trips;

    private double PatientCost => settings.PatientCost * cell.Market.WaitingCost;

    /// <summary>Abhishek, Dogan and Jacquillat's menu, where demand swings beyond what the providers can serve in a period.</summary>
    public (Menu? Menu, Finding Finding) Tier(IReadOnlyList<int[]> days)
    {
        int[] counts = [.. days.SelectMany(day => day).Order()];
        double mean = counts.Length < 10 * Levels ? 0 : counts.Average(), variance = counts.Sum(count => Math.Pow(count - mean, 2)) / (counts.Length - 1);

        // Chance alone gives counts a variance equal to their mean. Only what clearly exceeds that is a swing in demand.
        if (mean == 0 || variance < mean * (1 + (3 * Math.Sqrt(2.0 / counts.Length))))
        {
            return (null, Finding.SteadyDemand);
        }

        double real = Math.Sqrt(1 - (mean / variance)), hours = meter.Period / 60, capacity = cell.Planned.Providers * hours / cell.Observed.Duration;
        var levels = Enumerable.Range(0, Levels).Select(level => counts[(level * counts.Length / Levels)..((level + 1) * counts.Length / Levels)])
            .Select(part => (Demand: Growth * (mean + (real * (part.Average() - mean))), Share: (double)part.Length / counts.Length)).ToArray();
        if (levels[^1].Demand <= capacity)
        {
            return (null, Finding.WithinCapacity);
        }

        double price = cell.Planned.Price;
        double rush = Math.Min(cell.Limits.HighestPrice.Value, price + (settings.RushCost * cell.Market.WaitingCost * hours));
        double late = Math.Max(cell.Limits.LowestPrice.Value, price - (PatientCost * hours));
        if (rush < price * (1 + LeastRoom))
        {
            return (null, Finding.NoRoom);
        }

        JsonObject scenario = Head("timing", "wait and save", $"{Format.Exact(meter.Period)} minutes");
        scenario["rushShare"] = settings.RushShare;
        (scenario["rushValue"], scenario["timelyValue"], scenario["lateValue"], scenario["capacity"]) = (rush, price, late, capacity);
        scenario["demandLevels"] = JsonText.List(levels, level => new JsonObject { ["demand"] = level.Demand, ["probability"] = level.Share });
        scenario["discountFactor"] = Math.Min(Math.Exp(-DiscountPerHour * hours), 0.99);
        return Solve(scenario, (read, open) => new Menu
        {
            Cell = cell,
            Scenario = read,
            Opener = open,
            OrdinaryPrice = price,
            LowestPrice = late,
            HighestPrice = rush,
        });
    }

    public bool IsDense(Corridor corridor) => PatientRiders(corridor) * meter.Patience / 60 >= FewestCompanions;

    /// <summary>
    /// Dogan and Jacquillat's menu with seats. The ordinary ride stays on offer, so a shared one is worth its price less what sharing costs
    /// the rider, which is spread evenly from nothing to twice the average.
    /// </summary>
    public (Menu? Menu, Finding Finding) Shared(Corridor corridor)
    {
        GuardrailSettings rails = prices.Settings.Guardrails;
        double today = corridor.Size * cell.Today.Price, ordinary = corridor.Size * cell.Planned.Price, hours = meter.Patience / 60;
        double highest = Math.Min(ordinary, rails.PriceCap ?? ordinary);
        double least = Math.Max(today * Math.Max(1 - rails.LargestChange, 1 / CellLimits.WidestFactor), rails.PriceFloor ?? 0);

        // The charge falls while a rider waits, and must still be within the guardrails after the longest wait.
        double decay = PatientCost / ordinary, spread = Math.Max(2 * settings.DetourCost, LeastRoom) * ordinary;
        double lowest = Math.Max(ordinary - spread, least * Math.Exp(decay * hours));
        double joining = PatientRiders(corridor) * Math.Min(1, (ordinary - lowest) / (2 * settings.DetourCost * ordinary));
        if (!(highest - lowest > 0.99 * LeastRoom * ordinary) || joining * hours < FewestCompanions)
        {
            return (null, Finding.NoRoom);
        }

        // The model pays one amount a trip: that of a trip with the usual number of riders, and no less than the floor for a full one.
        double Stretch(double companions) => 1 + (settings.DetourPay * companions);
        double full = Stretch(settings.Seats - 1), floor = rails.PayFloor(full * (corridor.Distance ?? 0), full * 60 * corridor.Duration) ?? 0;
        double pay = Math.Max(corridor.Size * cell.Planned.Wage * Stretch(Companions(joining * hours)), floor);

        Zone destination = log.Zones[corridor.Destination];
        JsonObject scenario = Head("pooling", $"shared rides to {destination.Label}", "minute");
        (scenario["arrivalRate"], scenario["supplierRate"]) = (joining / 60, "infinity");
        (scenario["discountRate"], scenario["decayRate"], scenario["serviceCost"]) = (DiscountPerHour / 60, decay / 60, pay);
        scenario["valuation"] = Distribution.Uniform(lowest, highest).ToJson();
        (scenario["seats"], scenario["longestWait"], scenario["menuSize"]) = (settings.Seats, meter.Patience, 2);
        return Solve(scenario, (read, open) => new Menu
        {
            Cell = cell,
            Scenario = read,
            Opener = open,
            Destination = destination,
            DestinationId = corridor.Destination,
            OrdinaryPrice = ordinary,
            LowestPrice = lowest * Math.Exp(-decay * hours),
            HighestPrice = highest,
        });
    }

    private double PatientRiders(Corridor corridor) => (1 - settings.RushShare) * corridor.Share * cell.Planned.Trips;

    // The mean of a Poisson count, cut at the free seats.
    private double Companions(double mean)
    {
        double companions = 0, atLeast = 1, exactly = Math.Exp(-mean);
        for (int count = 1; count < settings.Seats; count++)
        {
            atLeast -= exactly;
            companions += atLeast;
            exactly *= mean / count;
        }

        return companions;
    }

    private JsonObject Head(string model, string what, string timeUnit) => new()
    {
        ["model"] = model,
        ["name"] = $"{cell.Observed.Zone.Label}, {cell.Observed.When}: {what}",
        ["timeUnit"] = timeUnit,
        ["currency"] = log.Currency ?? Units.Default.Currency,
    };

    // One cell beyond a solver's limits is reported as such, and need not cost the user the plan.
    private (Menu?, Finding) Solve(JsonObject scenario, Func<Scenario, Lazy<Func<Mechanism>>, Menu> describe)
    {
        try
        {
            var read = new Scenario(scenario);
            return (describe(read, new Lazy<Func<Mechanism>>(value: Menu.Solve(read, cancellation))), Finding.Offered);
        }
        catch (Exception fault) when (fault is BadInputException or NotConvergedException)
        {
            return (null, Finding.Unsolved);
        }
    }
}
