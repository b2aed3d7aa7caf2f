using Tarry.Numerics;
using Tarry.Output;
using Tarry.Stock.Evidence;
using Tarry.Stock.Selling;

namespace Tarry.Stock.Reporting;

/// <summary>The charts of a stock's report, drawn from the tables that a running sale uses.</summary>
internal static class StockFigures
{
    private const int Points = 161;

    public static IReadOnlyList<Figure> For(StockSolution solution, Units units, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        StockMarket market = solution.Market;
        var scale = SaleScale.Of(market);
        List<Figure> figures = [];
        if (solution.SmallCopy is null)
        {
            SaleRules rules = solution.Rules;
            if (market.DiscountRate > 0)
            {
                figures.AddRange(
                    market.IsRateUnknown
                        ? [ByArrivals(rules, scale, units), ByUnits(rules, scale, units)]
                        : [ByUnits(rules, scale, units)]);
            }

            figures.AddRange(Payments(rules, [.. new[] { 0, 0.5, 0.9 }.Select(share => SaleState.Typical(market, scale, share))], units));
        }

        return [.. figures, Ways(solution, units)];
    }

    private static Figure Ways(StockSolution solution, Units units)
    {
        (string Name, double Revenue)[] ways = [.. new StockTables(solution, units).Revenues()];
        Series bars = new(
            "Revenue", [.. ways.Select((_, place) => (double)place)], [.. ways.Select(way => way.Revenue)])
        {
            Style = SeriesStyle.Bars,
        };
        return new Figure("Revenue beside simpler ways to sell", "", $"Revenue ({units.Currency})", [bars])
        {
            Categories = [.. ways.Select(way => way.Name)],
            FromZero = true,
        };
    }

    private static Figure ByArrivals(SaleRules rules, SaleScale scale, Units units)
    {
        // A line's buyers must be enough to have bought what is gone, and it is drawn only while so many could have come.
        int[] counts = scale.Buyers <= 6
            ? [1, 2, 3, 4, 5]
            : [.. new[] { 0.15, 0.3, 0.5, 0.75, 1 }.Select(share => (int)Math.Ceiling(share * scale.Buyers)).Distinct()];
        int left = Math.Max(1, rules.Market.Units - (counts[0] / 3));
        double Cutoff(double time, int count) =>
            CouldHaveCome(rules.Market, time, count) ? rules.Cutoff(time, count, left) : double.PositiveInfinity;
        return Cutoffs(
            $"Cutoffs over time by arrivals, with {Format.Count(left, "unit")} left",
            [.. counts.Select(count => Series.Of(Format.Count(count, "arrival"), Times(scale), time => Cutoff(time, count)))],
            "A buyer whose valuation is above the cutoff is served at once. "
            + "Each arrival is good news and moves the sale up a line; while nobody comes it slides down its line.",
            units);
    }

    private static Figure ByUnits(SaleRules rules, SaleScale scale, Units units)
    {
        IEnumerable<int> stocks =
            new[] { 0, 0.1, 0.25, 0.5, 0.75, 1 }.Select(share => Math.Max(1, (int)Math.Ceiling(share * rules.Market.Units))).Distinct();

        // A count that keeps the belief steady would be fractional, so each point blends the two whole counts around it.
        Arrivals arrivals = rules.Market.Arrivals;
        double Cutoff(double time, int left)
        {
            double count = Math.Min(arrivals.ArrivalsToKeepBelief(0, 0, time), int.MaxValue - 1);
            return new SaleState(time, (int)count + 1, left).CanOccur(rules.Market)
                ? double.Lerp(rules.Cutoff(time, (int)count, left), rules.Cutoff(time, (int)count + 1, left), count - (int)count)
                : double.PositiveInfinity;
        }

        string belief = rules.Market.IsRateUnknown ? ", while buyers come as expected" : "";
        return Cutoffs(
            "Cutoffs over time by units left",
            [.. stocks.Select(left => Series.Of($"{Format.Count(left, "unit")} left", Times(scale), time => Cutoff(time, left)))],
            $"The cutoff for each size of stock{belief}, from when enough have come to leave it. Every sale raises it."
            + (rules.Market.Deadline is null
                ? ""
                : " At the deadline it drops to the reserve, and the highest held bids take what is left."),
            units);
    }

    private static Figure Cutoffs(string title, Series[] lines, string caption, Units units) =>
        new(title, $"Time ({units.TimeUnit})", $"Cutoff valuation ({units.Currency})", lines) { Caption = caption };

    private static Figure[] Payments(SaleRules rules, SaleState[] moments, Units units)
    {
        StockMarket market = rules.Market;
        double highest = moments.Max(moment =>
            Math.Min(
                rules.Cutoff(moment.Time, moment.Arrivals, moment.UnitsLeft),
                market.ValuationIn(market.PhaseAt(moment.Time)).UpperQuantile(1e-3)));
        double reserve = rules.MapAt(0).Reserve;
        double margin = Math.Max(0.2 * (highest - reserve), 0.05 * highest);
        double[] valuations = Grid.Even(reserve, Math.Min(highest + margin, market.ValuationIn(market.Phases - 1).Max), Points);
        List<Series> payments = [];
        List<Series> factors = [];
        foreach ((double time, int arrivals, int left) in moments)
        {
            ValuationMap map = rules.MapAt(time);
            var curve = new PriceCurve();
            curve.Trace(map, rules.At(time, arrivals), left, []);
            string name = $"{(time == 0 ? "At the opening" : "After " + units.Time(time))}: buyer {Format.Number(arrivals)}, "
                + $"{Format.Number(left)} left";
            payments.Add(Series.Of(name, valuations, valuation => curve.ForScore(map.Score(valuation))?.Price ?? double.PositiveInfinity));
            factors.Add(Series.Of(name, valuations, valuation => curve.ForScore(map.Score(valuation))?.DiscountFactor ?? 0));
        }

        string axis = $"Valuation ({units.Currency})";
        return
        [
            new("Payments against valuation", axis, $"Payment if served ({units.Currency})", payments)
            {
                Caption = "What a newcomer pays when nobody else waits, which is also the price that she should name. "
                    + "The level part is the price of buying now.",
            },
            new("What a higher bid buys", axis, "Expected discount factor", factors)
            {
                Caption = "The share of a unit's value that the same newcomer expects to keep, "
                    + "allowing for the wait and for the risk of getting none.",
                FromZero = true,
            },
        ];
    }

    // Cutoffs move fastest at both ends of a sale.
    private static double[] Times(SaleScale scale) =>
        [.. Grid.Even(0, 1, Points).Select(place => place == 1 ? scale.Duration : scale.Duration * (1 - double.CosPi(place)) / 2)];

    private static bool CouldHaveCome(StockMarket market, double time, int count)
    {
        double exposure = market.Arrivals.Curve.Exposure(time);
        double atLeast = market.Arrivals.Cases().Sum(one => one.Chance * Poisson.AtLeast(count - 1, one.Rate * exposure));
        double more = market.Arrivals.Cases().Sum(one => one.Chance * Poisson.AtLeast(count, one.Rate * exposure));
        return Math.Min(atLeast, 1 - more) > 1e-4;
    }
}
