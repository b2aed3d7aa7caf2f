using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Pooling.Evidence;
using Tarry.Simulation;

namespace Tarry.Pooling.Pair.Evidence;

/// <summary>One customer of a pair.</summary>
/// <param name="Time">When she arrives, from which her valuation decays.</param>
/// <param name="Valuation">Her valuation then.</param>
/// <param name="Move">What she does; null takes what is best for her on the short menu.</param>
internal readonly record struct PairArrival(double Time, double Valuation, RiderMove? Move);

/// <summary>The chance in one market of two customers.</summary>
internal readonly record struct PairDraw(double First, double Second, double Gap, double SupplierGap)
{
    public static PairDraw From(PairMarket world, RandomSource random) =>
        new(
            world.Valuation.Sample(random),
            world.Valuation.Sample(random),
            random.Exponential(world.ArrivalRate),
            random.Exponential(world.SupplierRate));
}

/// <summary>Drives a mechanism through two customers and their suppliers, to the end.</summary>
internal sealed class PairDriver(
    MarketDriver driver, PairMarket world, PairArrival first, PairArrival second, double patience = double.PositiveInfinity)
{
    private const long FirstSupplier = 3;
    private const long SecondSupplier = 4;
    private readonly PairArrival[] visits = [first, second];
    private readonly double[] asks = [first.Time + (first.Move?.Delay ?? 0), second.Time + (second.Move?.Delay ?? 0)];
    private readonly double[] givesUp = [double.PositiveInfinity, double.PositiveInfinity];

    public RiderOutcome[] Outcomes { get; } = new RiderOutcome[2];

    /// <summary>When each was served; null if she was not.</summary>
    public double?[] Served { get; } = new double?[2];

    /// <summary>Discounted to time 0.</summary>
    public double Pay { get; private set; }

    /// <summary>At one instant deadlines come first, then the supplier, then the customers in their order, then giving up.</summary>
    public PairDriver Run(double supplierTime)
    {
        if (driver.Mechanism.NeedsProviders)
        {
            driver.ProviderArrives(0, FirstSupplier);
        }
        else
        {
            supplierTime = double.PositiveInfinity;
        }

        while (true)
        {
            double due = driver.Mechanism.NextDue;
            double ask = Math.Min(asks[0], asks[1]);
            double loss = Math.Min(givesUp[0], givesUp[1]);
            double now = Math.Min(Math.Min(due, supplierTime), Math.Min(ask, loss));
            if (double.IsInfinity(now))
            {
                return this;
            }

            if (now == due)
            {
                Record(driver.AdvanceTo(now));
            }
            else if (now == supplierTime)
            {
                Record(driver.ProviderArrives(now, SecondSupplier));
                supplierTime = double.PositiveInfinity;
            }
            else if (now == ask)
            {
                Ask(now, now == asks[0] ? 0 : 1);
            }
            else
            {
                Record(driver.Cancel(now, now == givesUp[0] ? 1 : 2));
            }
        }
    }

    private void Ask(double now, int who)
    {
        asks[who] = double.PositiveInfinity;
        (_, double valuation, RiderMove? move) = visits[who];
        ReadOnlySpan<Decision> decisions = driver.Ask(now, who + 1, new Request { Valuation = move?.Stated });
        IReadOnlyList<MenuOption> offer = decisions[^1].Options ?? [];
        Record(decisions);
        if ((move is { } chosen ? chosen.From(offer) : Quoted.Best(offer, valuation)) is { } option)
        {
            givesUp[who] = now + patience;
            Record(driver.Accept(now, who + 1, option));
        }
        else if (offer.Count > 0)
        {
            Record(driver.Cancel(now, who + 1));
        }
    }

    private void Record(ReadOnlySpan<Decision> decisions)
    {
        for (int i = 0; i < decisions.Length; i++)
        {
            (DecisionKind kind, double time, long party) = decisions[i];
            if (kind == DecisionKind.Pay)
            {
                Pay += Math.Exp(-world.DiscountRate * time) * decisions[i].Amount;
            }
            else if (kind is DecisionKind.Charge or DecisionKind.Release or DecisionKind.Refuse)
            {
                givesUp[party - 1] = double.PositiveInfinity;
            }

            if (kind == DecisionKind.Charge)
            {
                // A service is Serve and Charge for each rider, then Pay.
                bool isShared = decisions[i + 1].Kind == DecisionKind.Serve || (i >= 2 && decisions[i - 2].Kind == DecisionKind.Charge);
                (double since, double valuation, _) = visits[party - 1];
                double worth = valuation * Math.Exp(-world.DecayRate * (time - since)) * (isShared ? world.SharingUtility : 1);
                Outcomes[party - 1] = new RiderOutcome(worth, decisions[i].Amount, Math.Exp(-world.DiscountRate * (time - since)));
                Served[party - 1] = time;
            }
        }
    }
}
