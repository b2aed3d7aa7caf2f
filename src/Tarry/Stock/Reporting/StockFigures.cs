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
        SaleRules rules = solution.Rules;
        var scale = SaleScale.Of(solution.Market);
        SaleMoment[] moments = [.. new[] { 0, 0.5, 0.9 }.Select(share => SaleMoment.Typical(solution.Market, scale, share))];
        Figure[] cutoffs = solution.Market.DiscountRate == 0 ? []
            : solution.Market.Arrivals.Rates.Count == 1 ? [ByUnits(rules, scale, units)]
            : [ByArrivals(rules, scale, units), ByUnits(rules, scale, units)];
        return [.. cutoffs, .. Payments(rules, moments, units)];
    }

    private static Figure ByArrivals(SaleRules rules, SaleScale scale, Units units)
    {
        int left = (rules.Market.Units + 1) / 2;
        IEnumerable<int> counts = scale.Buyers <= 6
            ? [0, 1, 2, 3, 4, 5]
            : new[] { 0.05, 0.15, 0.3, 0.5, 0.75, 1 }.Select(share => (int)Math.Ceiling(share * scale.Buyers)).Distinct();
        return Cutoffs(
            $"Cutoffs over time by arrivals, with {Count(left, "unit")} left",
            [.. counts.Select(count => Series.Of(Count(count, "arrival"), Times(scale), time => rules.Cutoff(time, count, left)))],
            "A buyer whose valuation is above the cutoff is served at once. "
            + "Each arrival is good news and moves the sale up a line; while nobody comes it slides down its line.",
            units);
    }

    private static Figure ByUnits(SaleRules rules, SaleScale scale, Units units)
    {
        IEnumerable<int> stocks = new[] { 0, 0.1, 0.25, 0.5, 0.75, 1 }.Select(share => Math.Max(1, (int)Math.Ceiling(share * rules.Market.Units))).Distinct();

        // A count that keeps the belief steady would be fractional, so each point blends the two whole counts around it.
        Arrivals arrivals = rules.Market.Arrivals;
        double rate = arrivals.ExpectedRate(0, 0);
        double Cutoff(double time, int left)
        {
            double count = Math.Min(time * arrivals.SteadyPace(0, 0), int.MaxValue - 1);
            return double.Lerp(rules.Cutoff(time, (int)count, left), rules.Cutoff(time, (int)count + 1, left), count - (int)count);
        }

        string belief = arrivals.Rates.Count == 1 ? "" : $", while about {Format.Number(rate, 3)} buyers per {units.TimeUnit} are expected";
        return Cutoffs(
            "Cutoffs over time by units left",
            [.. stocks.Select(left => Series.Of($"{Count(left, "unit")} left", Times(scale), time => Cutoff(time, left)))],
            $"The cutoff for each size of stock{belief}. Every sale raises it."
            + (rules.Market.Deadline is null ? "" : " At the deadline it drops to the reserve, and the highest held bids take what is left."),
            units);
    }

    private static Figure Cutoffs(string title, Series[] lines, string caption, Units units) =>
        new(title, $"Time ({units.TimeUnit})", $"Cutoff valuation ({units.Currency})", lines) { Caption = caption };

    private static Figure[] Payments(SaleRules rules, SaleMoment[] moments, Units units)
    {
        StockMarket market = rules.Market;
        double highest = moments.Max(moment =>
            Math.Min(rules.Cutoff(moment.Time, moment.Arrivals, moment.UnitsLeft), market.ValuationIn(market.PhaseAt(moment.Time)).UpperQuantile(1e-3)));
        double reserve = rules.MapAt(0).Reserve, margin = Math.Max(0.2 * (highest - reserve), 0.05 * highest);
        double[] valuations = Grid.Even(reserve, Math.Min(highest + margin, market.ValuationIn(market.Phases - 1).Max), Points);
        List<Series> payments = [], factors = [];
        foreach ((double time, int arrivals, int left) in moments)
        {
            ValuationMap map = rules.MapAt(time);
            var curve = new PriceCurve();
            curve.Trace(map, rules.At(time, arrivals), left, []);
            string name = $"{(time == 0 ? "At the opening" : "After " + units.Time(time))}: buyer {Format.Number(arrivals)}, {Format.Number(left)} left";
            payments.Add(Series.Of(name, valuations, valuation => curve.ForScore(map.Score(valuation))?.Price ?? double.PositiveInfinity));
            factors.Add(Series.Of(name, valuations, valuation => curve.ForScore(map.Score(valuation))?.DiscountFactor ?? 0));
        }

        string axis = $"Valuation ({units.Currency})";
        return
        [
            new("Payments against valuation", axis, $"Payment if served ({units.Currency})", payments)
            {
                Caption = "What a newcomer pays when nobody else waits, which is also the price that she should name. The level part is the price of buying now.",
            },
            new("What a higher bid buys", axis, "Expected discount factor", factors)
            {
                Caption = "The share of a unit's value that the same newcomer expects to keep, allowing for the wait and for the risk of getting none.",
                FromZero = true,
            },
        ];
    }

    // Cutoffs move fastest at both ends of a sale.
    private static double[] Times(SaleScale scale) =>
        [.. Grid.Even(0, 1, Points).Select(place => place == 1 ? scale.Duration : scale.Duration * (1 - double.CosPi(place)) / 2)];

    private static string Count(int count, string thing) => $"{Format.Number(count)} {thing}{(count == 1 ? "" : "s")}";

    private readonly record struct SaleMoment(double Time, int Arrivals, int UnitsLeft)
    {
        public static SaleMoment Typical(StockMarket market, SaleScale scale, double share) =>
            new(share * scale.Duration, 1 + (int)Math.Min(share * scale.Buyers, int.MaxValue - 1), Math.Max(1, (int)Math.Round((1 - (0.8 * share)) * market.Units)));
    }
}
