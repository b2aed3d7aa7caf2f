using Tarry.Numerics;
using Tarry.Output;
using Tarry.Workforce.Solving;

namespace Tarry.Workforce.Reporting;

internal static class WorkforceFigures
{
    public static IEnumerable<Figure> ForMarket(WorkforceSolution solution, Units units, CancellationToken cancellation)
    {
        // A weight of 1 may have no answer once the ratio is freed, and the approximation none at some waiting costs.
        WorkforceMarket market =
            solution.Market with { WelfareWeight = Math.Min(solution.Market.WelfareWeight, 0.999), WaitFormula = WaitFormula.Exact };
        WorkforceMarket free = market with { PayoutRatio = null };
        string profitLabel = units.Fill("Profit ({money} per {time})");
        double Profit(WorkforceMarket changed) => WorkforceSolver.Solve(changed, cancellation).Profit;

        IPayRule rule = WorkforceSolver.RuleFor(free);
        double widest = Math.Min(
            new FleetSearch(market, market.FractionalProviders, cancellation).Most, Math.Max(2 * solution.ActiveProviders, 5));
        double[] fleets = [.. Grid.Even(0, widest, 81).Select(count => market.FractionalProviders ? count : Math.Round(count)).Distinct()];
        Series chosen = new("This solution", [solution.ActiveProviders], [solution.Profit]) { Style = SeriesStyle.Points };
        yield return new Figure(
            "Profit against providers at work",
            "Providers at work",
            profitLabel,
            [Series.Of("Best price for each number", fleets, count => count == 0 ? 0 : rule.Operate(count, null)?.Profit ?? 0), chosen])
        {
            Caption = "Too few providers mean long waits, which the price must make up for. Too many must be paid to stand idle.",
        };

        double[] ratios = Grid.Even(0.02, 0.98, 49);
        double[] percents = [.. ratios.Select(ratio => 100 * ratio)];
        double freeProfit = Profit(free);
        yield return new Figure(
            "What a fixed payout ratio earns",
            "Payout ratio (%)",
            profitLabel,
            [
                new Series(
                    "Fixed ratio", percents, Cores.Map(ratios.Length, i => Profit(market with { PayoutRatio = ratios[i] }), cancellation)),
                new Series("Free ratio", [0, 100], [freeProfit, freeProfit]) { Style = SeriesStyle.Dashed },
            ])
        {
            Caption = "A ratio that is too low draws no providers; one that is too high leaves little of each fare.",
        };

        double jobValuePerTime = market.Valuation.Mean * market.Speed;
        double[] costs = Grid.Even(0, market.WaitingCost > 0 ? 4 * market.WaitingCost : jobValuePerTime, 41);
        WorkforceSolution[] byCost =
            Cores.Map(costs.Length, i => WorkforceSolver.Solve(free with { WaitingCost = costs[i] }, cancellation), cancellation);
        yield return new Figure(
            "Price and pay against the cost of waiting",
            units.Fill("Cost of waiting ({money} per {time})"),
            units.Fill("{money} per unit"),
            [Line("Price", costs, byCost, each => each.Price), Line("Pay", costs, byCost, each => each.Wage)])
        {
            Caption = "With a free ratio. Less patient customers call for more providers, and so higher pay. "
                + "The price dips each time one more joins.",
        };

        double[] demands = Grid.Even(market.DemandRate / 5, 2 * market.DemandRate, 37);
        WorkforceSolution[] byDemand =
            Cores.Map(demands.Length, i => WorkforceSolver.Solve(free with { DemandRate = demands[i] }, cancellation), cancellation);
        yield return new Figure(
            "Price and pay against demand",
            units.Fill("Potential customers per {time}"),
            units.Fill("{money} per unit"),
            [Line("Price", demands, byDemand, each => each.Price), Line("Pay", demands, byDemand, each => each.Wage)])
        {
            Caption = "With a free ratio. More demand needs dearer providers, but a larger fleet also stands idle less.",
        };
    }

    public static IEnumerable<Figure> ForDay(WorkforceDay day, Units units)
    {
        double[] places = Grid.Even(0, day.Periods.Count - 1, day.Periods.Count);
        string[] names = [.. day.Periods.Select(period => period.Name)];
        string fixedName = $"Fixed at {Format.Percent(day.Ratio, 0)}";
        yield return new Figure(
            "The best payout ratio in each period",
            "",
            "Payout ratio (%)",
            [
                Line("Free ratio", places, day.Free, each => 100 * each.PayoutRatio),
                Series.Of(fixedName, places, _ => 100 * day.Ratio, SeriesStyle.Dashed),
            ])
        { Categories = names };
        yield return new Figure(
            "Profit in each period",
            "",
            units.Fill("Profit ({money} per {time})"),
            [
                Line("Free ratio", places, day.Free, each => each.Profit) with { Style = SeriesStyle.Bars },
                Line(fixedName, places, day.Fixed, each => each.Profit) with { Style = SeriesStyle.Bars },
            ])
        { Categories = names };
    }

    private static Series Line(
        string name, double[] points, IEnumerable<WorkforceSolution> solutions, Func<WorkforceSolution, double?> measure) =>
        new(name, points, [.. solutions.Select(solution => measure(solution) ?? double.PositiveInfinity)]);
}
