using Tarry.Input;
using Tarry.Scenarios;

namespace Tarry.Stock;

/// <summary>The keys that both stock models have.</summary>
internal static class StockFields
{
    public const string Source =
        "Gershkov, Moldovanu and Strack, “Revenue Maximizing Mechanisms with Strategic Customers and Unknown, Markovian Demand”";

    public static ModelFamily Family { get; } = new("stock", "Seats and editions", "How do I sell a fixed stock?");

    public static Field Units { get; } =
        new(
            "units",
            FieldKind.WholeNumber,
            "Units for sale",
            "The whole stock. Each buyer wants one unit.")
        {
            Minimum = 1,
            Maximum = StockMarket.MostUnits,
        };

    public static Field DiscountRate { get; } =
        Field.Number(
            "discountRate",
            "Discount rate",
            "The share of its value that a sale loses per time unit of delay, for seller and buyers alike.",
            "per {time}")
            with
        { Minimum = 0 };

    public static Field Valuation { get; } = Field.Distribution("valuation", "What buyers would pay", "What a unit is worth to a buyer.");

    public static Field Poisson { get; } = Field.Group(
        "poisson",
        "Known rate",
        "Buyers come at a known rate.",
        Field.Number("rate", "Rate", "Buyers per time unit.", "per {time}") with { Minimum = 0 });

    public static Field Mixture { get; } = Field.Group(
        "mixture",
        "One of several rates",
        "Buyers come at one of these rates, and the seller learns which.",
        new Field("rates", FieldKind.Numbers, "Rates", "Buyers per time unit in each case.") { Unit = "per {time}" },
        new Field("weights", FieldKind.Numbers, "Chances", "How likely each rate is."));

    public static Field Gamma { get; } = Field.Group(
        "gamma",
        "Uncertain rate",
        "A gamma prior on the rate, whose mean is shape over rate.",
        Field.Number("shape", "Buyers' worth of evidence", "The prior is as firm as having seen this many buyers.") with { Minimum = 0 },
        Field.Number("rate", "Time's worth of evidence", "The time in which they would have come.", "{time}") with { Minimum = 0 });

    public static Field Curve { get; } =
        new("curve", FieldKind.Groups, "Booking curve", "Weights that multiply the rate, each from its time on; 1 before the first.")
        {
            Optional = true,
            Fields =
            [
                Field.Number("from", "From", "When this weight starts.", "{time}") with { Minimum = 0 },
                Field.Number("weight", "Weight", "What the rate is multiplied by.") with { Minimum = 0 },
            ],
        };

    public static Field WithCurve(Field kind) => kind with { Fields = [.. kind.Fields, Curve] };

    public static Field Arrivals(params IReadOnlyList<Field> kinds) =>
        new(
            "arrivals",
            FieldKind.Variant,
            "Arrivals",
            "What is known about the rate at which buyers come, whether or not they buy.")
        {
            Fields = kinds,
        };

    public static Arrivals ReadArrivals(InputObject input) => input.Variant("arrivals", (kind, belief) =>
    {
        Arrivals prior = kind switch
        {
            "poisson" => Stock.Arrivals.Poisson(belief.Number("rate")),
            "mixture" => Stock.Arrivals.Mixture(belief.Numbers("rates"), belief.Numbers("weights")),
            _ => Stock.Arrivals.Gamma(belief.Number("shape"), belief.Number("rate")),
        };
        (double, double)[] steps = belief.Groups("curve", step => (step.Number("from"), step.Number("weight")));
        return steps.Length == 0 ? prior : prior.WithCurve(steps);
    });
}
