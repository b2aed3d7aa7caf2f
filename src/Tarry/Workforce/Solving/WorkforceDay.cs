using System.Text.Json.Nodes;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Workforce.Solving;

/// <summary>A stretch of time with a market of its own.</summary>
internal sealed record DayPeriod(string Name, double Length, WorkforceMarket Market);

/// <summary>Several periods, each solved with a payout ratio of its own and with one ratio for all.</summary>
internal sealed class WorkforceDay
{
    public const int MostPeriods = 200;

    public WorkforceDay(IReadOnlyList<DayPeriod> periods, double? givenRatio, CancellationToken cancellation)
    {
        WorkforceSolution[] SolveAll(double? ratio) =>
            [.. periods.Select(period => WorkforceSolver.Solve(period.Market with { PayoutRatio = ratio }, cancellation))];
        Periods = periods;
        Free = SolveAll(null);

        // With whole providers profit is a sawtooth in the ratio, so every whole percent is tried.
        WorkforceSolution[][] byRatio = Cores.Map(Ratios.Count, index => SolveAll(Ratios[index]), cancellation);
        double[] objectives = [.. byRatio.Select(solutions => Total(solutions, solution => solution.Objective))];
        Profits = [.. byRatio.Select(solutions => Total(solutions, solution => solution.Profit))];
        int best = Array.IndexOf(objectives, objectives.Max());
        (BestRatio, BestRatioProfit) = (Ratios[best], Profits[best]);
        Ratio = givenRatio ?? BestRatio;
        Fixed = givenRatio is null ? byRatio[best] : SolveAll(givenRatio);
    }

    public static IReadOnlyList<double> Ratios { get; } = [.. Enumerable.Range(1, 99).Select(percent => percent / 100.0)];

    public IReadOnlyList<DayPeriod> Periods { get; }

    public IReadOnlyList<WorkforceSolution> Free { get; }

    /// <summary>The scenario's own ratio, or else the best single one.</summary>
    public double Ratio { get; }

    public IReadOnlyList<WorkforceSolution> Fixed { get; }

    /// <summary>The total at each of <see cref="Ratios"/>.</summary>
    public IReadOnlyList<double> Profits { get; }

    public double BestRatio { get; }

    public double BestRatioProfit { get; }

    public double FreeProfit => Total(Free, solution => solution.Profit);

    public double FixedProfit => Total(Fixed, solution => solution.Profit);

    public JsonObject ToJson() => new()
    {
        ["freeProfit"] = FreeProfit,
        ["fixedRatio"] = Ratio,
        ["fixedProfit"] = FixedProfit,
        ["bestRatio"] = BestRatio,
        ["bestRatioProfit"] = BestRatioProfit,
        ["periods"] = JsonText.List(Periods.Index(), period => new JsonObject
        {
            ["name"] = period.Item.Name,
            ["price"] = Free[period.Index].Price,
            ["wage"] = Free[period.Index].Wage,
            ["payoutRatio"] = Free[period.Index].PayoutRatio,
            ["activeProviders"] = Free[period.Index].ActiveProviders,
            ["freeProfit"] = Free[period.Index].Profit,
            ["fixedProfit"] = Fixed[period.Index].Profit,
        }),
    };

    private double Total(IReadOnlyList<WorkforceSolution> solutions, Func<WorkforceSolution, double> rate) =>
        solutions.Zip(Periods, (solution, period) => rate(solution) * period.Length).Sum();
}
