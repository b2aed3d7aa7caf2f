using Tarry.Numerics;
using Tarry.Output;
using Tarry.Pooling.Reporting;
using Tarry.Pooling.Solving;

namespace Tarry.Pooling.Pair.Reporting;

/// <summary>The paper's Figures 2, 3, 4 and 6, for the user's own numbers.</summary>
internal sealed class PairFigures(PairSolution solution, PairMenu menu, Units units)
{
    private readonly PairMarket market = solution.Market;
    private readonly VirtualValueTable table = VirtualValueTable.Of(solution.Market.Valuation);
    private readonly double[] valuations = OptionFigures.Valuations(solution.Market.Valuation, solution.ImmediateThreshold);

    public IReadOnlyList<Figure> All()
    {
        double[] gaps = market.IsSimultaneous ? [0] : [0.25 / market.ArrivalRate, 2 / market.ArrivalRate];
        return solution.Optimal.Profit == 0
            ? [Regions(gaps[0])]
            : [.. gaps.Select(Regions), Payments(gaps[0]), Chances(), .. ServiceTimes(), MenuSizes()];
    }

    /// <summary>Her virtual value when the second comes, if she still waits.</summary>
    private double? Held(double valuation, double gap) =>
        valuation >= table.Admitted.Valuation && solution.First.Credit(valuation) is var credit && credit < solution.First.Threshold
            ? credit * Math.Exp(-market.DecayRate * gap)
            : null;

    private Figure Regions(double gap)
    {
        double bottom = valuations[0];
        double top = valuations[^1];
        double cost = market.ServiceCost;
        double Edge(double level) => Math.Clamp(table.At(level).Valuation, bottom, top);
        (double Lowest, double Highest) Sharing(double first) =>
            Held(first, gap) is { } held ? solution.Second.Sharing(held) : (cost, cost);
        double Lower(double first) => Edge(Sharing(first).Lowest);
        double Upper(double first) => Edge(Sharing(first).Highest);

        // From this valuation up she is served whoever comes. Each side of it is drawn up to a hair from the other.
        bool IsSure(double first) => first >= table.Admitted.Valuation && !(Held(first, gap) < cost);
        double sure = Math.Min(top, Roots.Find(first => IsSure(first) ? 1 : -1, (bottom, -1), (top, 1), 1e-9 * top));
        double[] unsure = IsSure(bottom) ? [] : Grid.Even(bottom, sure * (1 - 1e-8), 200);
        double[] served = IsSure(top) ? Grid.Even(sure * (1 + 1e-8), top, 200) : [];
        (string Name, double[] Places, Func<double, double> Lower, Func<double, double> Upper)[] regions =
        [
            ("Both, sharing", [.. unsure, .. served], Lower, Upper),
            ("Only the first", served, _ => bottom, Lower),
            ("Only the second", unsure, Upper, _ => top),
            ("Both, apart", served, Upper, _ => top),
            ("Nobody", unsure, _ => bottom, Lower),
        ];
        return new Figure(
            gap == 0 ? "Who is served" : $"Who is served if the second comes after {units.Time(gap)}",
            $"First customer's valuation ({units.Currency})",
            $"Second customer's valuation ({units.Currency})",
            [
                .. regions.Select((region, color) => (region, color))
                    .Where(one => one.region.Places.Any(first => one.region.Upper(first) > one.region.Lower(first)))
                    .Select(one =>
                        OptionFigures.Between(one.region.Name, one.region.Places, one.region.Lower, one.region.Upper)
                            with { Color = one.color }),
            ])
        {
            Caption = "A first customer who is worth more makes the second one's service cheaper, until she is served at once."
                + (market.AwaitsSupplier ? " A second customer who then finds no provider is served only if one comes soon enough." : ""),
        };
    }

    private Figure Payments(double gap) => new(
        "Payment against valuation",
        $"First customer's valuation ({units.Currency})",
        $"Payment ({units.Currency})",
        [
            Series.Of("First customer, expected", valuations, valuation => solution.Offer(valuation)?.ExpectedPayment ?? 0),
            OptionFigures.MenuSteps("First customer, on the short menu", valuations, menu.Options) with { Color = 0 },
            Series.Of(
                gap == 0 ? "Second customer's lowest price" : $"Second customer's lowest price, {units.Time(gap)} later",
                valuations,
                valuation =>
                    solution.Second.Menu(Held(valuation, gap)) is [var cheapest, ..] ? cheapest.ExpectedCharge : double.PositiveInfinity),
        ])
    {
        Caption =
            "The first customer pays more for a better chance of service. The second pays less for sharing with a more valuable partner.",
        FromZero = true,
    };

    private Figure Chances() => new(
        "The first customer's service",
        $"First customer's valuation ({units.Currency})",
        "Chance (%)",
        [
            Series.Of("Served", valuations, valuation => 100 * (solution.Offer(valuation)?.ServiceProbability ?? 0)),
            Series.Of(
                "Served together with the second", valuations, valuation => 100 * (solution.Offer(valuation)?.SharingProbability ?? 0)),
        ])
    {
        Caption = "She pays only if she is served.",
        FromZero = true,
    };

    private Figure[] ServiceTimes()
    {
        if (market.IsSimultaneous)
        {
            return [];
        }

        double[] times = Grid.Even(0, 4 / market.ArrivalRate, 41);
        double leaving = market.Valuation.Survival(Math.BitIncrement(solution.ImmediateThreshold));
        Series Curve(double place)
        {
            double valuation = market.Valuation.UpperQuantile(double.Lerp(table.Admitted.Share, leaving, place));
            return Series.Of($"Valuation {units.Money(valuation)}", times, time => 100 * solution.ServedWithin(valuation, time));
        }

        Figure figure = new(
            "When the first customer is served",
            $"Time since she came ({units.TimeUnit})",
            "Served by then (%)",
            [Curve(0.9), Curve(0.4), Curve(0.05)])
        {
            Caption = "A higher valuation is served sooner and more surely. What a curve lacks of 100% is never served, and pays nothing.",
            FromZero = true,
        };
        return [figure];
    }

    private Figure MenuSizes() => OptionFigures.ProfitByMenuSize(
        [2, 3, 4, 5, 6, 7, 8],
        size => solution.Menu(size).Profit,
        solution.Optimal.Profit,
        solution.Hybrid is { } hybrid ? [("Two posted prices", hybrid.Profit)] : [],
        "Each menu also has service at once, where anybody would take it.");
}
