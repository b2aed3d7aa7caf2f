using Tarry.Distributions;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;
using Tarry.Stock.Selling;

namespace Tarry.Stock.Evidence;

/// <summary>
/// Deviations from both stock models. A buyer comes to a sale in a state that it really reached. She knows that state and that she
/// herself has come, so her futures are drawn from the belief with her counted, whether or not she has shown herself.
/// </summary>
/// <param name="market">The buyers, the deadline and the discount rate.</param>
/// <param name="open">Opens the sale under audit.</param>
/// <param name="units">Names for money and time.</param>
internal sealed class SaleAudit(StockMarket market, Func<Sale> open, Units units)
{
    private const double BuyersInAll = 2e6;
    private const int HistoriesTried = 12;
    private static readonly double[] SharesAbove = [0.8, 0.45, 0.08];
    private static readonly double[] Misreports = [0.8, 0.93, 1.07, 1.3];
    private static readonly double[] Delays = [0.03, 0.25, 0.98];
    private readonly SaleScale scale = SaleScale.Of(market).Simulable();

    /// <summary>The opening, and early, halfway and late in the sale.</summary>
    public IReadOnlyList<double> UsualTimes => [0, 0.1 * scale.Duration, 0.5 * scale.Duration, 0.9 * scale.Duration];

    /// <param name="times">When buyers come who might deviate.</param>
    /// <param name="precision">The error of the prices, as a share of the lowest price for buying now.</param>
    /// <param name="turningPoint">A time at which prices change, and that a buyer might wait for.</param>
    public AuditPlan Create(IEnumerable<double> times, double precision, double turningPoint = 0)
    {
        AuditedSale[] scenes = [.. times.Distinct().Select(Reach).OfType<AuditedSale>()];
        List<Deviation> deviations =
        [
            new(DeviationKind.Overpay, "a buyer anywhere in a sale is charged more than the unit is worth to her", WorstOverpayment),
            .. scenes.SelectMany(scene => Valuations(scene).SelectMany(valuation => Deviations(scene, valuation, turningPoint))),
        ];

        // The auditor's rounds take about this many futures for each sample, and a future has up to all the buyers.
        double futures = 2 * ((3 * deviations.Count) + 300);

        // A pivot price can be next to nothing, while its error stays on the scale of the valuations.
        double price = Math.Max(scenes.Select(scene => scene.Menu[0].Price).DefaultIfEmpty(0).Min(), market.Valuation.Mean / 10);
        return new AuditPlan(deviations, precision * price)
        {
            Samples = (int)Math.Clamp(BuyersInAll / futures / (2 + (scale.Buyers / 2)), 4, 400),
        };
    }

    private static MenuOption? First(IReadOnlyList<MenuOption> options) => options[0];

    // Of a few histories, the first with the fullest menu among those in which somebody waits.
    private AuditedSale? Reach(double time) => Enumerable.Range(0, HistoriesTried).Select(history =>
    {
        var random = new RandomSource(history);
        Sale sale = open();
        var crowd = new BuyerStream(sale, market, market.Arrivals.DrawRate(random), start: 0, random);
        crowd.RunUntil(time);
        IReadOnlyList<MenuOption> menu = new MarketDriver(sale.Copy()).Ask(time, sale.Arrivals + 1)[^1].Options ?? [];
        return new AuditedSale(
            time, sale, crowd.Buyers.Count(buyer => buyer.IsWaiting), menu, market.Arrivals.After(time, sale.Arrivals + 1));
    }).Where(scene => scene.Menu.Count > 0).MaxBy(scene => (scene.Waiting > 0, scene.Menu.Count));

    // Around the prices on offer, and well above them.
    private IEnumerable<double> Valuations(AuditedSale scene)
    {
        Distribution people = market.ValuationIn(market.PhaseAt(scene.Time));
        double now = scene.Menu[0].Price;
        double accepting = people.Survival(now);
        double bidder = Math.Max(people.Min, 0.99 * (scene.Menu[^1].Price + now) / 2);
        return SharesAbove.Select(share => people.UpperQuantile(share * accepting)).Prepend(bidder).Where(double.IsFinite).Distinct();
    }

    private IEnumerable<Deviation> Deviations(AuditedSale scene, double valuation, double turningPoint)
    {
        string who = $"a buyer of value {units.Money(valuation)} who comes after {units.Time(scene.Time)} to {scene.Sale.UnitsLeft} left "
            + $"and {scene.Waiting} waiting";
        var truth = new Request { Valuation = valuation };
        var straight = new BuyerPlan(truth, First);
        Deviation Try(DeviationKind kind, string what, BuyerPlan? plan) => new(
            kind,
            $"{who} {what}",
            random => (plan is null ? 0 : Utility(scene, valuation, plan, random.Copy())) - Utility(scene, valuation, straight, random));

        yield return Try(DeviationKind.StayAway, "stays away", plan: null);
        foreach (double stated in Misreports.Select(factor => factor * valuation))
        {
            yield return Try(
                DeviationKind.Misreport,
                $"states a value of {units.Money(stated)}",
                new BuyerPlan(new Request { Valuation = stated }, First));
        }

        double bid = 0.97 * Math.Min(valuation, scene.Menu[0].Price);
        yield return Try(DeviationKind.Misreport, $"names a price of {units.Money(bid)}", new BuyerPlan(new Request { Bid = bid }, First));
        foreach (MenuOption option in scene.Menu)
        {
            yield return Try(
                DeviationKind.OtherOption, $"takes \"{option.Id}\" at {units.Money(option.Price)}", new BuyerPlan(default, _ => option));
        }

        // Having waited, she is free to walk away.
        BuyerPlan late = straight with { Choose = options => options[0].Price <= valuation ? options[0] : null };
        double left = (market.Deadline - scene.Time) ?? scale.Duration;
        foreach (double time in Delays.Select(share => scene.Time + (share * left)).Append(turningPoint).Where(time => time > scene.Time))
        {
            yield return Try(DeviationKind.ArriveLate, $"stays hidden for {units.Time(time - scene.Time)}", late with { Time = _ => time });
        }

        yield return Try(
            DeviationKind.ArriveLate, "stays hidden until the next buyer has come", late with { Time = crowd => crowd.NextArrival });
    }

    private double Utility(AuditedSale scene, double valuation, BuyerPlan plan, RandomSource random)
    {
        var crowd = new BuyerStream(scene.Sale.Copy(), market, scene.Belief.DrawRate(random), scene.Time, random);
        var buyer = new Buyer(Math.Min(plan.Time?.Invoke(crowd) ?? scene.Time, crowd.End), valuation);
        crowd.RunUntil(buyer.Arrival);
        crowd.Enter(buyer, plan.Request, plan.Choose);
        crowd.RunUntil(crowd.End, watched: buyer);
        return buyer.Utility(market.DiscountRate, scene.Time);
    }

    private double WorstOverpayment(RandomSource random)
    {
        var crowd = new BuyerStream(open(), market, market.Arrivals.DrawRate(random), start: 0, random) { Trusting = true };
        crowd.RunUntil(crowd.End);
        return crowd.Buyers.Max(buyer => buyer.Purchase?.Charge - buyer.Valuation) ?? -market.Valuation.Mean;
    }

    private sealed record AuditedSale(double Time, Sale Sale, int Waiting, IReadOnlyList<MenuOption> Menu, Arrivals Belief);

    /// <summary>What a buyer says and takes, and when if not at once.</summary>
    private sealed record BuyerPlan(
        Request Request, Func<IReadOnlyList<MenuOption>, MenuOption?> Choose, Func<BuyerStream, double>? Time = null);
}
