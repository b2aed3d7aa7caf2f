using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Simulation;
using Tarry.Stock.Selling;

namespace Tarry.Stock.Evidence;

/// <summary>A simulated buyer, and what became of her.</summary>
internal sealed class Buyer(double arrival, double valuation)
{
    public double Arrival => arrival;

    public double Valuation => valuation;

    public bool IsWaiting { get; set; }

    /// <summary>When she was served and what she was charged; null if she was not.</summary>
    public (double Time, double Charge)? Purchase { get; set; }

    /// <summary>Her gain, discounted to <paramref name="time"/>.</summary>
    public double Utility(double discountRate, double time) =>
        Purchase is var (served, charge) ? Math.Exp(-discountRate * (served - time)) * (valuation - charge) : 0;
}

/// <summary>Buyers who come to a sale at random, state their valuations, and take what they are offered if it is worth its price.</summary>
internal sealed class BuyerStream
{
    /// <summary>A sale without a deadline is followed until money is discounted by e^−12.</summary>
    public const double DiscountedAway = 12;
    private readonly Sale sale;
    private readonly MarketDriver driver;
    private readonly StockMarket world;
    private readonly double rate;
    private readonly RandomSource random;
    private readonly int earlierBuyers;
    private readonly List<Buyer> buyers = [];
    private int firstPatient;

    /// <param name="sale">It may have had buyers before, who are not followed.</param>
    /// <param name="world">The true valuations and discount rate, and the deadline.</param>
    /// <param name="rate">The true arrival rate, before the booking curve.</param>
    /// <param name="start">When the crowd starts to come.</param>
    /// <param name="random">Spent on arrivals and valuations alone, so equal sources give equal crowds.</param>
    /// <param name="trace">Where to record events.</param>
    public BuyerStream(Sale sale, StockMarket world, double rate, double start, RandomSource random, Trace? trace = null)
    {
        this.sale = sale;
        this.world = world;
        this.rate = rate;
        this.random = random;
        earlierBuyers = sale.Arrivals;
        driver = new MarketDriver(sale, trace);
        End = world.Deadline ?? (start + (DiscountedAway / world.DiscountRate));
        NextArrival = ArrivalAfter(start);
    }

    public double End { get; }

    public double NextArrival { get; private set; }

    /// <summary>Buyers cancel a held bid after this long.</summary>
    public double Patience { get; init; } = double.PositiveInfinity;

    /// <summary>Makes buyers take any offer unread, so that only the mechanism stands between them and a loss.</summary>
    public bool Trusting { get; init; }

    public IReadOnlyList<Buyer> Buyers => buyers;

    /// <summary>Runs the sale up to a time or to its end. It stops early once <paramref name="watched"/> no longer waits.</summary>
    public void RunUntil(double time, Buyer? watched = null)
    {
        time = Math.Min(time, End);
        bool GoesOn() => watched is not { IsWaiting: false } && (sale.UnitsLeft > 0 || world.Deadline is not null);
        for (; NextArrival <= time && GoesOn(); NextArrival = ArrivalAfter(NextArrival))
        {
            LosePatience(NextArrival);
            double valuation = world.ValuationIn(world.PhaseAt(NextArrival)).Sample(random);
            Enter(
                new Buyer(NextArrival, valuation),
                new Request { Valuation = valuation },
                options => Trusting || options[0].Price <= valuation ? options[0] : null);
        }

        if (GoesOn())
        {
            LosePatience(time);
            Settle(driver.AdvanceTo(time));
        }
    }

    /// <summary>Lets a buyer ask, and choose from whatever is offered.</summary>
    public void Enter(Buyer buyer, Request request, Func<IReadOnlyList<MenuOption>, MenuOption?> choose)
    {
        buyers.Add(buyer);
        long party = earlierBuyers + buyers.Count;
        ReadOnlySpan<Decision> answer = driver.Ask(buyer.Arrival, party, request);
        Settle(answer);
        if (answer[^1].Options is { Count: > 0 } options && choose(options) is { } chosen)
        {
            buyer.IsWaiting = true;
            Settle(driver.Accept(buyer.Arrival, party, chosen));
        }
    }

    private double ArrivalAfter(double time)
    {
        BookingCurve curve = world.Arrivals.Curve;
        return Math.Max(time, curve.TimeOf(curve.Exposure(time) + random.Exponential(rate)));
    }

    private void LosePatience(double time)
    {
        for (; firstPatient < buyers.Count && buyers[firstPatient].Arrival + Patience < time; firstPatient++)
        {
            if (buyers[firstPatient].IsWaiting)
            {
                Settle(driver.Cancel(buyers[firstPatient].Arrival + Patience, earlierBuyers + firstPatient + 1));
            }
        }
    }

    private void Settle(ReadOnlySpan<Decision> decisions)
    {
        foreach (ref readonly Decision decision in decisions)
        {
            if (decision.Party > earlierBuyers && decision.Kind is DecisionKind.Charge or DecisionKind.Release or DecisionKind.Refuse)
            {
                Buyer buyer = buyers[(int)(decision.Party - earlierBuyers - 1)];
                buyer.IsWaiting = false;
                buyer.Purchase = decision.Kind == DecisionKind.Charge ? (decision.Time, decision.Amount) : null;
            }
        }
    }
}
