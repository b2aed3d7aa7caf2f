using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Pooling.Reporting;

/// <summary>The paper's pictures of the endless stream, for the user's own numbers.</summary>
internal sealed class StreamFigures(PoolingSolution solution, Units units)
{
    private const double ChartTolerance = 1e-3;
    private const int MostCurves = 5;
    private readonly PoolingMarket market = solution.Market;
    private readonly double[] valuations =
        OptionFigures.Valuations(solution.Market.Valuation, solution.Table.At(solution.Threshold(1)).Valuation);

    // A half-full vehicle, or one with room for the newcomer where it is small.
    private int Waiting => Math.Max(1, (solution.Policy.Seats ?? 2) / 2);

    private double MostValue =>
        solution.Policy.Seats is null ? double.PositiveInfinity : solution.Policy.MostValue(solution.Table, Waiting);

    private string WithoutLimit => market.LongestWait is null ? "" : " These figures are without the longest wait.";

    private string Supply => market.HasUnlimitedSupply ? "" : " and one provider";

    public IReadOnlyList<Figure> All(CancellationToken cancellation)
    {
        if (!solution.Serves)
        {
            return [Seats(cancellation)];
        }

        Figure?[] figures =
            [Regions(), Payments(), Waits(), market.HasUnlimitedSupply ? null : Thresholds(), MenuSizes(cancellation), Seats(cancellation)];
        return [.. figures.OfType<Figure>()];
    }

    private Figure? Regions()
    {
        double reach = Math.Min(solution.Threshold(1, Waiting), MostValue);
        if (reach == 0)
        {
            return null;
        }

        double[] values = Grid.Even(0, reach, 120);
        double Edge(double level) => Math.Clamp(solution.Table.At(level).Valuation, valuations[0], valuations[^1]);
        double Admitted(double value) => Edge(solution.Policy.Cutoffs(1, Waiting, value).Admitted);
        double AtOnce(double value) => Edge(solution.Policy.Cutoffs(1, Waiting, value).AtOnce);
        return new Figure(
            "Who is served, and when",
            $"Collective value of those who wait ({units.Currency})",
            $"Newcomer's valuation ({units.Currency})",
            [
                OptionFigures.Between("Leaves at once", values, AtOnce, _ => valuations[^1]),
                OptionFigures.Between("Joins and waits", values, Admitted, AtOnce),
                OptionFigures.Between("Is not served", values, _ => valuations[0], Admitted),
            ])
        {
            Caption = $"With {(solution.Policy.Seats is null ? "others" : Format.Count(Waiting, "rider"))} waiting{Supply}. "
                + "The more they are worth, the less a newcomer needs to set the trip off.",
        };
    }

    private IEnumerable<(string Name, PoolingState State)> States()
    {
        yield return ("Nobody waiting", new PoolingState { Suppliers = 1 });
        double typical = solution.Policy.Seats is null ? double.PositiveInfinity : Math.Min(Waiting * solution.Table.Scale, MostValue);
        if (Math.Min(0.7 * solution.Threshold(1, Waiting), typical) is > 0 and double value)
        {
            string who = solution.Policy.Seats is null ? "Others" : Format.Number(Waiting);
            var state = new PoolingState { Suppliers = 1, Waiting = Waiting, CollectiveValue = value };
            yield return ($"{who} waiting, worth {units.Money(value)}", state);
        }

        if (!market.HasUnlimitedSupply)
        {
            yield return ("No provider", default);
        }
    }

    private Figure Payments() => new(
        "Payment against valuation",
        $"Valuation ({units.Currency})",
        $"Expected payment ({units.Currency})",
        [
            .. States().Select(
                one => Series.Of(
                    one.Name, valuations, valuation => solution.WithoutLongestWait.Offer(one.State, valuation)?.ExpectedPayment ?? 0)),
            OptionFigures.MenuSteps("Short menu, nobody waiting", valuations, solution.Menu(new PoolingState { Suppliers = 1 }))
                with { Color = 0 },
        ])
    {
        Caption = "Those who value the trip more pay more, and leave sooner. The payment is level once they leave at once.",
        FromZero = true,
    };

    private Figure Waits() => new(
        "Wait against valuation",
        $"Valuation ({units.Currency})",
        $"Expected wait ({units.TimeUnit})",
        [.. States()
            .Select(
                one => Series.Of(
                    one.Name, valuations, valuation => solution.Offer(one.State, valuation)?.ExpectedWait ?? double.PositiveInfinity))])
    {
        Caption = "The curves start at the lowest valuation that is served.",
        FromZero = true,
    };

    private Figure? Thresholds()
    {
        double[] suppliers = Grid.Even(1, PoolingSolver.UsualSuppliers, PoolingSolver.UsualSuppliers);
        int[] counts =
        [
            .. Enumerable.Range(1, (solution.Policy.Seats ?? 2) - 1)
                .Where(waiting => PoolingTables.Reachable(solution, PoolingSolver.UsualSuppliers, waiting) is not null),
        ];
        if (counts.Length == 0)
        {
            return null;
        }

        Series Curve(int waiting) => Series.Of(
            solution.Policy.Seats is null ? "Threshold" : $"{Format.Number(waiting)} waiting",
            suppliers,
            count => PoolingTables.Reachable(solution, (int)count, waiting) ?? double.PositiveInfinity);
        return new Figure(
            "Thresholds against providers",
            "Providers at hand",
            $"Collective value needed to leave ({units.Currency})",
            [.. Grid.Whole(0, counts.Length - 1, MostCurves).Select(place => Curve(counts[place]))])
        {
            Caption = "A trip uses up a provider, so the fewer there are, the more it must be worth."
                + (market.Seats is null ? "" : " A full vehicle leaves at once."),
        };
    }

    private Figure MenuSizes(CancellationToken cancellation)
    {
        double[] profits = Cores.Map(6, index => solution.With(index + 1, longestWait: null).Averages.Profit, cancellation);
        return OptionFigures.ProfitByMenuSize(
            [1, 2, 3, 4, 5, 6],
            size => profits[size - 1],
            solution.IdealRate,
            [("One shared price", solution.WithoutLongestWait.SharedPostedPrice.ProfitRate)],
            "Each menu also has service at once, where anybody would take it." + WithoutLimit);
    }

    private Figure Seats(CancellationToken cancellation)
    {
        int?[] limits = market.Seats is > 8 and int own ? [own / 4, own / 2, own, null] : [1, 2, 3, 4, 6, 8, null];
        PoolingSolution SolveWith(int? seats) =>
            seats == market.Seats
                ? solution
                : PoolingSolver.Solve(market with { Seats = seats }, ChartTolerance, suppliers: 1, cancellation);
        PoolingSolution[] solved = Cores.Map(limits.Length, i => SolveWith(limits[i]), cancellation);
        double[] places = Grid.Even(0, limits.Length - 1, limits.Length);
        return new Figure(
            "Profit against seats",
            "Seats",
            $"Profit ({units.Currency} per {units.TimeUnit})",
            [
                new Series("Pooling", places, [.. solved.Select(one => one.Accuracy.Converged ? one.IdealRate : double.PositiveInfinity)])
                    { Style = SeriesStyle.Bars },
                Series.Of("Posted price, no sharing", places, _ => solution.PostedPriceRate, SeriesStyle.Dashed),
            ])
        {
            Categories = [.. limits.Select(limit => limit is { } seats ? Format.Number(seats) : "No limit")],
            Caption = "Each bar is the best mechanism for that many seats, at the same cost of a trip." + WithoutLimit,
            FromZero = true,
        };
    }
}
