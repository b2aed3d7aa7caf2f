using Tarry.Output;

namespace Tarry.Matching.Reporting;

/// <summary>The prices to choose from, and what to quote, for people.</summary>
internal sealed class MatchingTables(MatchingSolution solution, Units units)
{
    private const int MostRows = 24;
    private static readonly double[] Moments = [0, 0.25, 0.5, 0.75, 0.95];

    public IReadOnlyList<DisplayTable> All(IReadOnlyList<MatchingState> asked)
    {
        if (!solution.Fluid.Trades)
        {
            return [];
        }

        List<DisplayTable> tables = [Choices()];
        if (solution is { IsPosted: false, Prices.Trades: true })
        {
            IEnumerable<MatchingState> usual = Moments.Select(share => new MatchingState(share * solution.Market.Horizon, 0, 0));
            tables.Add(Quotes(asked.Count > 0 ? asked.Take(MostRows) : usual));
        }

        return tables;
    }

    private DisplayTable Choices()
    {
        string[] Row(string name, string waiting, PricePair prices) => prices.Trades
            ?
            [
                name,
                waiting,
                units.Money(prices.Ask),
                units.Money(prices.Bid),
                Format.Number(prices.Matches, 3),
                units.Money(prices.ExpectedProfit),
            ]
            : [name, waiting, "–", "–", "0", units.Money(0)];
        return DisplayTable.Of(
            $"Ways to price, over {units.Time(solution.Market.Horizon)}",
            ["basePrices", "Waiting is", "Ask", "Bid", "Matches", "Profit"],
            [
                Row("fluid", "repaid", solution.Fluid),
                Row("optimized", "repaid", solution.Optimized),
                Row("posted", "not repaid", solution.Posted),
            ]);
    }

    private DisplayTable Quotes(IEnumerable<MatchingState> states)
    {
        string[] Row(MatchingState state) =>
        [
            units.Time(state.Time),
            Waiting(state),
            units.Money(solution.Ask(state.Time, state.WaitingSellers, state.WaitingBuyers) ?? 0),
            units.Money(solution.Bid(state.Time) ?? 0),
        ];
        return DisplayTable.Of("What to quote, with waiting repaid", ["After", "A buyer finds", "Ask", "Bid"], states.Select(Row));
    }

    private string Waiting(MatchingState state)
    {
        if (state.WaitingSellers > 0)
        {
            return Format.Count(state.WaitingSellers, "seller");
        }

        return solution.Market.AskRule == AskRule.TrueQueue ? $"no seller and {Format.Count(state.WaitingBuyers, "buyer")}" : "no seller";
    }
}
