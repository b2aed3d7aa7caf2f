using Tarry.Numerics;
using Tarry.Output;
using Tarry.Timing.Solving;

namespace Tarry.Timing.Reporting;

/// <summary>The paper's Figures 2 to 6, for one market.</summary>
internal sealed class TimingFigures(TimingSolution solution, Units units)
{
    private const int MostLevelsDrawn = 5;
    private const int MostBars = 12;
    private readonly TimingMarket market = solution.Market;
    private readonly ScaledMarket scaled = solution.Scaled;

    private string TimelyAxis => $"Value of timely service ({units.Currency})";

    public IReadOnlyList<Figure> All(CancellationToken cancellation) =>
    [
        AgainstBacklog("Rush price against backlog", $"Rush price ({units.Currency})", menu => menu.RushPrice) with
        {
            Caption = "The less likely wait-and-save is to be timely, the more rush service can cost. "
                + "So it can cost more in a quiet period than in a busy one.",
        },
        AgainstBacklog("Customers deferred against backlog", "Deferred to the next period", menu => menu.Deferred) with
        {
            Caption = "Where a line rises, each late service displaces a timely one.",
            FromZero = true,
        },
        LongRunBacklog(),
        .. AgainstSurge(cancellation),
        RegionMap(),
    ];

    private Figure AgainstBacklog(string title, string label, Func<TimingMenu, double> measure)
    {
        double most = Math.Min(scaled.Patient(scaled.Demands[^1]), 1.2);
        Series Line(double demand)
        {
            // The policy is straight between these corners.
            double[] corners = [0, most, 1 - demand + solution.Policy.Deferred(demand, 0), solution.Policy.LateRoom(demand)];
            double[] backlogs = [.. corners.Select(corner => Math.Clamp(corner, 0, most) * market.Capacity).Distinct().Order()];
            return Series.Of(
                $"Demand {Format.Number(demand * market.Capacity)}",
                backlogs,
                backlog => measure(solution.At(demand * market.Capacity, backlog)));
        }

        return new Figure(title, "Backlog (customers)", label, [.. scaled.SomeDemands(MostLevelsDrawn).Select(Line)]);
    }

    private Figure LongRunBacklog()
    {
        IReadOnlyList<(double Backlog, double Probability)> states = solution.Backlogs;
        double lowest = states[0].Backlog;
        double width = (states[^1].Backlog - lowest) / MostBars;
        bool grouped = states.Count > MostBars;
        (double Backlog, double Probability)[] bars = grouped
            ? [.. Enumerable.Range(0, MostBars).Select(bar => (
                lowest + ((bar + 0.5) * width),
                states.Where(state => Math.Min((int)((state.Backlog - lowest) / width), MostBars - 1) == bar)
                    .Sum(state => state.Probability)))]
            : [.. states];
        Series shares =
            new(
                "Share of periods",
                [.. bars.Select((_, bar) => (double)bar)],
                [.. bars.Select(bar => 100 * bar.Probability)])
            {
                Style = SeriesStyle.Bars,
            };
        return new Figure("Backlog in the long run", "Backlog at the start of a period (customers)", "Share of periods (%)", [shares])
        {
            Categories = [.. bars.Select(bar => Format.Number(bar.Backlog, 3))],
            Caption = grouped
                ? "The backlog takes many values. Each bar holds those around its label."
                : "The backlog takes only these values.",
            FromZero = true,
        };
    }

    private IEnumerable<Figure> AgainstSurge(CancellationToken cancellation)
    {
        int points = scaled.Demands.Length switch { <= 2 => 61, <= 20 => 21, _ => 7 };
        double[] values =
        [
            .. Grid.Even(Math.Max(market.LateValue, market.TimelyValue / 100), market.RushValue, points).Append(market.TimelyValue)
                .Distinct().Order(),
        ];
        TimingSolution[] solved =
            Cores.Map(values.Length, i => TimingSolver.Solve(market with { TimelyValue = values[i] }, cancellation), cancellation);
        Series Line(string name, Func<TimingSolution, double> measure, SeriesStyle style = SeriesStyle.Line) =>
            new(name, values, [.. solved.Select(one => one.Accuracy.Converged ? measure(one) : double.PositiveInfinity)]) { Style = style };
        Figure Compare(string what, Func<TimingAverages, double> measure, params Series[] more) => new(
            $"{what}: menu against surge",
            TimelyAxis,
            $"{what} ({units.Currency} per {units.TimeUnit})",
            [
                Line("Menu", one => measure(one.Optimal)),
                Line("Surge", one => measure(one.Surge)),
                .. more,
                Here(measure(solution.Optimal)),
            ]);
        yield return Compare(
            "Profit", averages => averages.Profit, Line("First best", one => one.FirstBest.TotalSurplus, SeriesStyle.Dashed)) with
        {
            Caption = "All other inputs stay as given. The first best is what a platform that knew each customer's kind would earn.",
        };
        yield return Compare("Customers' surplus", averages => averages.ConsumerSurplus) with
        {
            Caption = "Where the menu is above surge here too, it is a Pareto improvement. Surplus jumps where a policy changes.",
            FromZero = true,
        };
        Series firstBest = Line("First best", one => one.FirstBest.TotalSurplus, SeriesStyle.Dashed);
        yield return Compare("Total surplus", averages => averages.TotalSurplus, firstBest) with
        {
            Caption = "Profit and customers' surplus together. The gap to the first best is value lost by deferring or refusing service.",
        };
    }

    private Figure RegionMap()
    {
        // Outside the assumptions the three main regions still hold, but not their parts.
        bool inParts = TimingRegions.MeetsAssumptions(scaled);
        IReadOnlyList<string> names = inParts ? TimingRegions.Names : ["1", "2", "3"];
        double[] ends = inParts ? TimingRegions.Ends(scaled) : [0, 1];
        double share = scaled.RushShare;

        // A border runs from (σ, 0) to where it leaves the triangle v₂ ≤ v₁ ≤ 1.
        (double Timely, double Late) Exit(double ratio) => ratio >= 1
            ? (1, 1 / ratio)
            : (share / (1 - ((1 - share) * ratio)), share / (1 - ((1 - share) * ratio)));
        (double Timely, double Late)[] rim = [(0, 0), .. ends.Select(Exit), (1, 0)];
        Series Region(string name, int index)
        {
            (double Timely, double Late)[] corners = [(share, 0), rim[index], rim[index + 1]];
            return new Series(
                $"Region {name}",
                [.. corners.Select(corner => corner.Timely * market.RushValue)],
                [.. corners.Select(corner => corner.Late * market.RushValue)])
            {
                Style = SeriesStyle.Region,
            };
        }

        return new Figure(
            "Which policy is best",
            TimelyAxis,
            $"Value of late service ({units.Currency})",
            [.. names.Select(Region), Here(market.LateValue)])
        {
            Caption = "In region 1 every patient customer is deferred. In region 2 the backlog goes before new patient customers. "
                + "In region 3 nobody is deferred while capacity is idle, and new customers may go first.",
        };
    }

    private Series Here(double height) => new("This market", [market.TimelyValue], [height]) { Style = SeriesStyle.Points };
}
