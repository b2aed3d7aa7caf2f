using Tarry.Output;
using Tarry.Pooling.Pair.Evidence;
using Tarry.Pooling.Reporting;

namespace Tarry.Pooling.Pair.Reporting;

/// <summary>The pair's menu, its rivals and its service times, for people.</summary>
internal sealed class PairTables(PairSolution solution, PairMenu menu, Units units)
{
    private const int MostRows = 24;
    private static readonly double[] MeanGaps = [0, 0.25, 0.5, 1, 2, 4];

    /// <summary>Times that span the wait for the second customer.</summary>
    public static double[] Times(PairMarket market) => [.. MeanGaps.Select(gaps => gaps / market.ArrivalRate).Distinct()];

    public IReadOnlyList<DisplayTable> All(double[] asked)
    {
        DisplayTable?[] tables =
            [PoolingTables.Menu("The first customer's menu", menu.Options, units), LateSupplier(), Rivals(), Asked(asked)];
        return [.. tables.OfType<DisplayTable>()];
    }

    private DisplayTable? LateSupplier()
    {
        if (!solution.Market.AwaitsSupplier)
        {
            return null;
        }

        string From(double threshold, double valuation) => double.IsFinite(threshold) ? units.Money(valuation) : "never";
        return DisplayTable.Of(
            "The first customer leaves alone from this valuation",
            null,
            [
                ["With one provider", From(solution.First.Threshold, solution.ImmediateThreshold)],
                ["Once the second has come", From(solution.FirstWithBothSuppliers.Threshold, solution.SuppliedThreshold)],
            ]);
    }

    private DisplayTable Rivals()
    {
        string Price(double? price) => price is { } posted ? units.Money(posted) : "–";
        string[] Row(string name, PairOutcome outcome) =>
        [
            name,
            Price(outcome.IndividualPrice),
            Price(outcome.SharedPrice),
            units.Money(outcome.Profit),
            units.Money(outcome.FirstUtility + outcome.SecondUtility),
            Format.Percent((outcome.FirstServed + outcome.SecondServed) / 2, 0),
        ];
        return DisplayTable.Of(
            "Ways to price",
            ["", "Price alone", "Price shared", "Profit", "Customers keep", "Served"],
            [
                Row("Exact mechanism", solution.Optimal),
                .. PairSimulation.Benchmarks(solution).Select(one => Row(one.Policy.Label, one.Prices)),
            ]);
    }

    private DisplayTable? Asked(double[] valuations)
    {
        double[] times = Times(solution.Market);
        string[] Row(double valuation) =>
        [
            units.Money(valuation),
            solution.Offer(valuation) is { } option ? units.Money(option.Price) : "–",
            .. times.Append(double.PositiveInfinity).Select(time => Format.Percent(solution.ServedWithin(valuation, time), 0)),
        ];
        string[] header = ["Valuation", "Pays at most", .. times.Select(time => time == 0 ? "At once" : $"In {units.Time(time)}"), "Ever"];
        return valuations.Length == 0
            ? null
            : DisplayTable.Of("When a first customer is served", header, valuations.Take(MostRows).Select(Row));
    }
}
