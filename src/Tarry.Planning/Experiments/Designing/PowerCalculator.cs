using Tarry.Planning.Experiments.Counting;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Designing;

/// <summary>
/// Lays a design over the history, where no price was changed, and analyses it as the real test will be. The errors found there shrink
/// with the root of the number of days.
/// </summary>
internal sealed class PowerCalculator
{
    /// <summary>An elasticity known to this much on each side is about a quarter as doubtful as the published ones.</summary>
    public const double ElasticityMargin = 0.25;

    /// <summary>The normal quantile of four in five.</summary>
    private const double PowerReach = 0.8416;
    private const double LeastProfitMargin = 0.005;
    private const int ManyCoins = 1000;
    private static readonly int[] Lengths = [7, 14, 28, 56, 84];
    private readonly DesignRequest request;
    private readonly History history;
    private readonly Factor[] factors;
    private readonly Dictionary<(ArmOutcomes, Metric), double?> errors = [];

    public PowerCalculator(DesignRequest request, History history, Factor[] layout, bool hasCustomers)
    {
        this.request = request;
        this.history = history;
        factors = layout;
        Factor Trial(Factor factor)
        {
            bool tooFew = factor.BlockHours is [> 24, ..] && CoinsOf(factor, history.First, history.Days) < Layout.LeastCoins;
            Factor fitting = tooFew ? factor with { BlockHours = [24], BurnInMinutes = factor.BurnInMinutes % (24 * 60) } : factor;
            return Randomiser.Toss(fitting, history.First, history.Days, request.Settings.Cells.Weekend, seed: 0);
        }

        Rehearsal = new Schedule(history.First, history.Days, [.. layout.Select(Trial)], plan: null);
        TakesRequestsAsCustomers = Rehearsal.NeedsCustomers && !hasCustomers;
    }

    /// <summary>The design, moved onto the history's days.</summary>
    public Schedule Rehearsal { get; }

    public bool TakesRequestsAsCustomers { get; }

    public Power Find(TripTally tally, Baseline baseline)
    {
        ArmOutcomes[] outcomes =
            [.. Rehearsal.Factors.Select(factor => new ArmOutcomes(tally, history.Log, factor, baseline, Measured(factor)))];
        int PlaceOf(FactorKind kind) => Array.FindIndex(factors, factor => factor.Kind == kind);
        Precision? Of(int place, Metric outcome, int days, double scale = 1) =>
            place >= 0 && ErrorOf(outcomes[place], outcome) is { } error ? Stretch(error / scale, place, days) : null;
        Precision? Elasticity(FactorKind kind, Metric outcome, int days) =>
            PlaceOf(kind) is >= 0 and var place ? Of(place, outcome, days, factors[place].LogRatio) : null;

        // Without providers in the log, a test of pay is judged on trips; without fares, so is a plan.
        Precision? Main(int days) => factors[0].Kind switch
        {
            FactorKind.Plan => Of(0, Metric.Profit, days) ?? Of(0, Metric.Trips, days),
            FactorKind.Price => Elasticity(FactorKind.Price, Metric.Requests, days),
            _ => Elasticity(FactorKind.Wage, Metric.ProviderHours, days) ?? Elasticity(FactorKind.Wage, Metric.Trips, days),
        };

        if (Main(request.Days) is null)
        {
            throw new BadInputException(
                "The log is too short or too thin to show how precise this test would be.", "Give a longer history; four weeks are best.");
        }

        double wanted = request.Plan is { } plan ? MarginToFind(plan.ProfitChange.Estimate) : ElasticityMargin;
        return new Power
        {
            HistoryDays = history.Days,
            Effects = Enum.GetValues<Metric>()
                .Select(outcome => (Outcome: outcome, Precision: Of(0, outcome, request.Days)))
                .Where(effect => effect.Precision is not null)
                .ToDictionary(effect => effect.Outcome, effect => effect.Precision!),
            DemandElasticity = Elasticity(FactorKind.Price, Metric.Requests, request.Days),
            SupplyElasticity = Elasticity(FactorKind.Wage, Metric.ProviderHours, request.Days),
            MarginWanted = Math.Round(wanted, 5),
            DaysNeeded = Enumerable.Range(1, Experiment.MostDays / 7)
                .Select(weeks => 7 * weeks)
                .Where(days => Main(days)?.Margin <= wanted)
                .Cast<int?>()
                .FirstOrDefault(),
            ByLength =
            [
                .. Lengths.Append(request.Days).Distinct().Order()
                    .Select(days => Main(days) is { } precision ? new MarginByLength(days, precision.Margin) : null)
                    .OfType<MarginByLength>(),
            ],
            Cost = CostOfTest.Of(request, history),
        };
    }

    /// <summary>The margin at which a true effect of this size is found four times in five.</summary>
    public static double MarginToFind(double effect)
    {
        double reach = Confidence.Final.Reach(ManyCoins);
        return Math.Max(LeastProfitMargin, Math.Abs(effect) * reach / (reach + PowerReach));
    }

    private static Plot[] Measured(FactorSchedule factor) => [.. factor.Plots.Where(plot => plot.Start < plot.End)];

    private double? ErrorOf(ArmOutcomes outcomes, Metric outcome)
    {
        if (!errors.TryGetValue((outcomes, outcome), out double? error))
        {
            ArmLevels? levels = outcomes.Of(outcome);
            errors[(outcomes, outcome)] = error = levels is null
                ? null
                : ArmOutcomes.Change(outcome, levels, Confidence.Final)?.StandardError;
        }

        return error;
    }

    private Precision? Stretch(double error, int place, int days)
    {
        int coins = CoinsOf(factors[place], request.From, days);
        if (coins < 2)
        {
            return null;
        }

        double measuredRatio = MeasuredShare(Rehearsal.Factors[place].Factor) / MeasuredShare(factors[place]);
        double stretched = error * Math.Sqrt(measuredRatio * history.Days / days);
        double reach = Confidence.Final.Reach(coins);
        return new Precision(Math.Round(stretched, 6), Math.Round(reach * stretched, 6), Math.Round((reach + PowerReach) * stretched, 6));
    }

    private static double MeasuredShare(Factor factor) => 1 - (factor.BurnInMinutes / (60 * factor.BlockHours.DefaultIfEmpty(1).Average()));

    private int CoinsOf(Factor factor, DateOnly from, int days) => factor.Unit == AssignmentUnit.Customer
        ? FactorSchedule.CustomerGroups
        : factor.Zones.Count * Layout.CoinsOf(factor.BlockHours, from, days, request.Settings.Cells.Weekend);
}
