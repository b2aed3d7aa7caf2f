using Tarry.Matching.Selling;
using Tarry.Matching.Solving;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Matching.Reporting;

/// <summary>The paper's Figures 1 and 2 for one market, and where its fluid profit goes.</summary>
internal sealed class MatchingFigures(MatchingSolution solution, SampledBound bound, Units units)
{
    private const double ArrivalsPerPoint = 150_000;
    private readonly MatchingMarket market = solution.Market;
    private readonly PricePair prices = solution.Prices;

    public IReadOnlyList<Figure> All(CancellationToken cancellation)
    {
        bool isAdjusted = prices.Trades && !solution.IsPosted;
        List<Figure> figures = isAdjusted ? [PricePaths()] : [];
        if (isAdjusted && market.AskRule == AskRule.TrueQueue)
        {
            figures.Add(AgainstQueue());
        }

        return [.. figures, .. solution.Fluid.Trades ? [AgainstHorizon(cancellation)] : Array.Empty<Figure>(), Profits()];
    }

    private Figure PricePaths()
    {
        // Prices move fastest at the two ends.
        double[] times = [.. Grid.Even(0, 1, 81).Select(step => market.Horizon * (1 - double.CosPi(step)) / 2)];
        double Discount(double time) =>
            market.BuyerWaitingCost * MatchOdds.OnAverage(
                solution.BuyerOrders, solution.SellerOrders, time, market.Horizon - time, seesNobody: true)
                .StayPerMatch;
        double NoSeller(double time) => 1 - new Imbalance(solution.BuyerOrders * time, solution.SellerOrders * time).OtherSideWaits;
        var waiting = Series.Of("Ask with no seller waiting", times, time => prices.Ask - Discount(time));
        Series[] asks = market.AskRule == AskRule.AverageQueue
            ? [waiting, Series.Of("Mean ask", times, time => prices.Ask - (NoSeller(time) * Discount(time)))]
            : [waiting with { Name = "Mean ask paid after a wait" }];
        return new Figure(
            "Prices over the horizon",
            $"Time ({units.TimeUnit})",
            $"Price ({units.Currency})",
            [
                Series.Of("Base ask", [0, market.Horizon], _ => prices.Ask, SeriesStyle.Dashed) with { Color = 0 },
                .. asks.Select((ask, index) => ask with { Color = 2 * index }),
                Series.Of("Bid", times, time => solution.Bid(time) ?? 0) with { Color = 1 },
                Series.Of("Base bid", [0, market.Horizon], _ => prices.Bid, SeriesStyle.Dashed) with { Color = 1 },
            ])
        {
            Caption = "A buyer who finds a seller waiting pays the base ask. "
                + "A late buyer who finds none is seldom matched, so each match must repay much waiting.",
        };
    }

    private Figure AgainstQueue()
    {
        double longest = Math.Max(Math.Ceiling(2 * Math.Sqrt(prices.Buyers + prices.Sellers)), 3);
        double[] queues = [.. Grid.Even(0, longest, 41).Select(length => Math.Round(length)).Distinct()];
        Series At(double share) => Series.Of(
            $"At {units.Time(share * market.Horizon)}",
            queues,
            ahead => solution.Ask(share * market.Horizon, waitingSellers: 0, (int)ahead) is { } ask && (ask >= 0 || ahead == 0)
                ? ask
                : double.PositiveInfinity);
        return new Figure("Ask against the queue", "Buyers ahead", $"Ask ({units.Currency})", [At(0.25), At(0.75), At(0.9)])
        {
            Caption = "Each buyer ahead lengthens the wait and lowers the chance of a match. A line stops where the ask falls below 0.",
        };
    }

    private Figure AgainstHorizon(CancellationToken cancellation)
    {
        bool IsDrawn(double scale) =>
            scale == 1 || (scale < 1 ? scale * solution.Fluid.Buyers >= 0.05 : scale * MatchingSolver.Arrivals(market) <= ArrivalsPerPoint);
        double[] scales = [.. Enumerable.Range(-5, 9).Select(power => Math.Pow(2, power)).Where(IsDrawn)];
        MatchingMarket[] markets =
            [.. scales.Select(scale => market with { Horizon = scale * market.Horizon, BasePrices = BasePrices.Fluid })];
        MatchingSolution[] solved = Cores.Map(scales.Length, i =>
        {
            var fluid = PricePair.For(markets[i], scales[i] * solution.Fluid.Buyers, scales[i] * solution.Fluid.Buyers);
            return scales[i] == 1
                ? solution
                : new MatchingSolution(markets[i], fluid, OptimizedPrices.Find(markets[i], fluid, cancellation));
        }, cancellation);
        Estimate Sample(MatchingMarket other) =>
            MatchingSolver.ClairvoyantBound(
                other, (int)Math.Clamp(ArrivalsPerPoint / MatchingSolver.Arrivals(other), 4, 20_000), bound.Seed, cancellation);
        Estimate[] bounds = [.. markets.Select((other, i) => scales[i] == 1 ? bound.Profit : Sample(other))];
        double[] horizons = [.. markets.Select(other => other.Horizon)];
        double[] Shares(Func<int, double> profit) => [.. solved.Select((one, i) => 100 * profit(i) / one.FluidProfit)];
        return new Figure(
            "Performance against the horizon",
            $"Horizon ({units.TimeUnit})",
            "Share of fluid profit (%)",
            [
                new("Clairvoyant bound", horizons, Shares(i => bounds[i].Mean)) { Errors = Shares(i => 1.96 * bounds[i].StandardError) },
                new("Optimized base prices", horizons, Shares(i => solved[i].Optimized.ExpectedProfit)),
                new("Fluid base prices", horizons, Shares(i => solved[i].Fluid.ExpectedProfit)),
                new(
                    "Guarantee",
                    horizons,
                    [.. solved.Select(one => one.Guarantee >= 0 ? 100 * one.Guarantee.Value : double.PositiveInfinity)])
                {
                    Style = SeriesStyle.Dashed,
                },
                new("This market", [market.Horizon], [100 * solution.ExpectedProfit / solution.FluidProfit]) { Style = SeriesStyle.Points },
            ])
        {
            LogX = true,
            Caption = "A short horizon leaves many unmatched, and a long one lets queues grow. Whiskers are 95% intervals. "
                + "A negative guarantee is not drawn.",
        };
    }

    private Figure Profits()
    {
        double[] profits =
        [
            solution.Fluid.ExpectedProfit,
            solution.Optimized.ExpectedProfit,
            solution.Posted.ExpectedProfit,
            bound.Profit.Mean,
            solution.FluidProfit,
        ];
        Series bars = new("Profit", [0, 1, 2, 3, 4], profits)
        {
            Style = SeriesStyle.Bars,
            Errors = [0, 0, 0, 1.96 * bound.Profit.StandardError, 0],
        };
        return new Figure("Profit and its bounds", "", $"Profit over the horizon ({units.Currency})", [bars])
        {
            Categories = ["Fluid", "Optimized", "Posted", "Clairvoyant", "Steady flow"],
            Caption = "Expected profit at each pair of base prices; with every arrival known in advance, which no policy can beat; "
                + "and if nobody came at random.",
            FromZero = true,
        };
    }
}
