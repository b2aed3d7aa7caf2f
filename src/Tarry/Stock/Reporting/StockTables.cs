using Tarry.Numerics;
using Tarry.Output;
using Tarry.Stock.Evidence;

namespace Tarry.Stock.Reporting;

/// <summary>The ways to sell, the prices to post and the answers to buyers, for people.</summary>
internal sealed class StockTables(StockSolution solution, Units units)
{
    private const int MostAnswers = 24;
    private static readonly double[] Moments = [0, 0.2, 0.4, 0.6, 0.8, 0.95];

    private readonly StockMarket market = solution.Market;

    /// <summary>A few sizes of stock, falling.</summary>
    public static int[] Stocks(int units) =>
        [.. Grid.Even(1, 0, 6).Select(share => Math.Max(1, (int)Math.Round(share * units))).Distinct()];

    /// <summary>The rows of the table of posted prices: times through the sale, each with slow, expected and brisk demand.</summary>
    public static IEnumerable<SaleState> PostedRows(StockMarket market)
    {
        var scale = SaleScale.Of(market);
        IReadOnlyList<(double Rate, double Chance)> cases = market.Arrivals.Cases();
        double mean = market.Arrivals.Prior.ExpectedRate(0, 0);
        double spread = Math.Min(Math.Sqrt(cases.Sum(one => one.Chance * Math.Pow(one.Rate - mean, 2))) / mean, 0.8);
        double[] paces = market.IsRateUnknown ? [1 - spread, 1, 1 + spread] : [1];
        return Moments.SelectMany(
            share => paces.Select(pace => SaleState.Typical(market, scale, share, pace) with { UnitsLeft = market.Units })).Distinct();
    }

    public IReadOnlyList<DisplayTable> All(IReadOnlyList<(StockQuestion Question, StockPrices Prices)> answers) =>
        answers.Count == 0 ? [Ways(), Posted()] : [Ways(), Answers(answers), Posted()];

    public IEnumerable<(string Name, double Revenue)> Revenues()
    {
        yield return ("Buy now or bid", solution.Revenue);
        if (market.IsRateUnknown && solution.NoLearningRevenue is { } stubborn)
        {
            yield return ("No learning", stubborn);
        }

        yield return ("Posted, nobody waits", solution.ShortLivedRevenue);
        yield return ($"One price, {units.Money(solution.FixedPrice.Price)}", solution.FixedPrice.Revenue);
        if (solution.Auction is { } auction)
        {
            yield return ("One auction", auction.Revenue);
        }
    }

    private DisplayTable Ways() =>
        DisplayTable.Of("Ways to sell", ["", "Revenue"], Revenues().Select(way => new[] { way.Name, units.Money(way.Revenue) }));

    private DisplayTable Posted()
    {
        int[] stocks = Stocks(market.Units);
        string Cell(SaleState state) =>
            state.CanOccur(market) ? units.Money(solution.PostedPrice(state.Time, state.Arrivals, state.UnitsLeft)) : "–";
        string[] Row(SaleState state) =>
            [units.Time(state.Time), Format.Number(state.Arrivals - 1), .. stocks.Select(left => Cell(state with { UnitsLeft = left }))];
        return DisplayTable.Of(
            "Prices to post if buyers cannot wait",
            ["After", "Buyers so far", .. stocks.Select(left => $"{Format.Number(left)} left")],
            PostedRows(market).Select(Row));
    }

    private DisplayTable Answers(IReadOnlyList<(StockQuestion Question, StockPrices Prices)> answers)
    {
        string Money(double? amount) => amount is { } given && double.IsFinite(given) ? units.Money(given) : "–";
        string[] Row((StockQuestion Question, StockPrices Prices) answer)
        {
            (StockQuestion question, StockPrices prices) = answer;
            StockOffer? offer = question.Answer(prices);
            return
            [
                units.Time(question.State.Time),
                Format.Number(question.State.Arrivals),
                Format.Number(question.State.UnitsLeft),
                Money(prices.Cutoff),
                Money(prices.BuyNowPrice),
                Money(question.Valuation ?? offer?.Valuation),
                Money(question.Bid ?? offer?.Payment),
                offer?.Answer.ToString().ToLowerInvariant() ?? "–",
            ];
        }

        return DisplayTable.Of(
            "The states asked about",
            ["After", "Buyer", "Units left", "Cutoff", "Buy now for", "Her valuation", "Her bid", "Answer"],
            answers.Take(MostAnswers).Select(Row));
    }
}
