using Tarry.Matching.Solving;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Matching.Evidence;

/// <summary>One horizon of buyers and sellers, each of whom orders if the quoted price, chance and wait leave her no worse off.</summary>
internal sealed class MatchingSimulation : ISimulation
{
    public const string Adjusted = "waitingAdjusted";
    public const string FluidPosted = "posted";
    public const string BestPosted = "bestPosted";

    private const double ArrivalsPerBatch = 40_000;
    private const double LongShot = 0.02;
    private const double Indifference = 1e-10;

    private readonly MatchingSolution adjusted;
    private readonly PostedEquilibrium?[] posted;
    private readonly MatchingMarket market;
    private readonly MatchingMarket actual;
    private readonly double minimumAsk;
    private readonly double patience;
    private readonly bool booksLongShots;

    // Those who would order under none of the policies are counted, but not followed one by one.
    private readonly double leastValue;
    private readonly double mostCost;
    private readonly double buyerShare;
    private readonly double sellerShare;

    public MatchingSimulation(MatchingSolution solution, double minimumAsk, SimulationOptions options, Units units)
    {
        market = solution.Market;
        actual = options.Actual is null ? market : MatchingModel.ReadMarket(options.Actual.Input);
        MatchingSolver.RequireSize(actual);
        Input.Require.That(
            actual.Horizon == market.Horizon,
            "horizon",
            "The true world cannot have another horizon.",
            "Change rates, distributions or waiting costs.");
        this.minimumAsk = minimumAsk;
        patience = options.Patience;

        adjusted = solution.IsPosted ? solution.With(BasePrices.Optimized) : solution;
        Policy compensating = new(Adjusted, "Waiting-adjusted prices");
        Policy best = new(BestPosted, "Best posted prices");
        Policy fluid = new(FluidPosted, "Posted fluid prices");
        Policies = solution.IsPosted ? [best, compensating, fluid] : [compensating, fluid, best];
        posted = solution.IsPosted ? [solution.BestPosted, null, solution.FluidPosted] : [null, solution.FluidPosted, solution.BestPosted];

        // Somebody who minds waiting less than was assumed may order for the compensation alone.
        PricePair[] prices = [adjusted.Prices, solution.Fluid, solution.Posted];
        leastValue = actual.BuyerWaitingCost < market.BuyerWaitingCost ? 0 : prices.Min(pair => pair.Ask) * (1 - 1e-9);
        mostCost = actual.SellerWaitingCost < market.SellerWaitingCost
            ? double.PositiveInfinity
            : prices.Max(pair => pair.Bid) * (1 + 1e-9);
        buyerShare = actual.Valuation.Survival(leastValue);
        sellerShare = actual.SellerCost.Cdf(mostCost);

        // Only where the model holds is a quoted chance the true one.
        booksLongShots = market.AskRule == AskRule.TrueQueue && options.Actual is null && patience >= market.Horizon;
        Basis = $"per horizon of {units.Time(market.Horizon)}";
        RunsPerBatch = (int)Math.Max(ArrivalsPerBatch / ((FollowedRate * actual.Horizon) + 3), 1);
    }

    public IReadOnlyList<Policy> Policies { get; }

    public string Basis { get; }

    public string Method =>
        "A run is one horizon from an empty market. People weigh the quoted price, chance and wait, which are each policy's own."
        + (booksLongShots
            ? $" A discount with under a {Format.Percent(LongShot, 0)} chance of being paid is too rare to sample, "
                + "and is booked at its expected cost."
            : "");

    public int RunsPerBatch { get; }

    private double FollowedRate => (actual.BuyerRate * buyerShare) + (actual.SellerRate * sellerShare);

    public void Run(int policy, RandomSource random, RunOutcome outcome, Trace? trace)
    {
        PostedEquilibrium? equilibrium = posted[policy];
        var mechanism = new MatchingMechanism(adjusted)
        {
            Posted = equilibrium,
            MinimumAsk = policy == 0 ? minimumAsk : double.NegativeInfinity,
        };
        var round = new TradingRound(new MarketDriver(mechanism, trace), actual, outcome);
        outcome.Customers += (long)((actual.BuyerRate * (1 - buyerShare) * actual.Horizon) + random.Uniform());
        double rate = FollowedRate;
        long party = 0;
        for (double time = random.Exponential(rate); time < actual.Horizon; time += random.Exponential(rate))
        {
            round.CancelOlderThan(patience, time);
            bool isBuyer = random.Uniform() * rate < actual.BuyerRate * buyerShare;
            double amount = isBuyer
                ? actual.Valuation.SampleFrom(leastValue, buyerShare, random)
                : actual.SellerCost.SampleUpTo(mostCost, sellerShare, random);
            var trader = new Trader(++party, time, amount, isBuyer, Booked: 0);
            double lot = random.Uniform();
            outcome.Customers += isBuyer ? 1 : 0;
            if (round.Ask(time, party, isBuyer ? Side.Buyer : Side.Seller) is not { ServiceProbability: { } chance } option)
            {
                continue;
            }

            double stayPerMatch = (option.ExpectedWait ?? 0) / chance;
            bool orders = equilibrium switch
            {
                null => Gains(trader, option.Price, stayPerMatch, lot),
                _ when option.Id == MatchingMechanism.Now => amount >= option.Price,
                _ => IsAmongThoseWhoOrder(trader, equilibrium, mechanism, stayPerMatch, lot),
            };
            if (orders)
            {
                bool isLongShot = booksLongShots && equilibrium is null && isBuyer && chance < LongShot;
                double discount = isLongShot ? adjusted.Prices.Ask - option.Price : 0;
                outcome.Takings -= chance * discount;
                outcome.ConsumerSurplus += chance * discount;
                round.Order(trader with { Booked = discount }, option);
            }
        }

        round.CancelOlderThan(patience, actual.Horizon);
        round.Close();
    }

    private bool Gains(Trader trader, double price, double stayPerMatch, double lot)
    {
        double perMatch = trader.IsBuyer
            ? trader.Amount - price - (actual.BuyerWaitingCost * stayPerMatch)
            : price - trader.Amount - (actual.SellerWaitingCost * stayPerMatch);
        bool isTied = Math.Abs(perMatch) <= Indifference * adjusted.Prices.Ask;
        return isTied ? lot < ShareOfTied(market, adjusted.Prices, trader.IsBuyer) : perMatch > 0;
    }

    // Those who gain are the keenest so many. Going by rank also splits a group that is indifferent, as the equilibrium does.
    private bool IsAmongThoseWhoOrder(
        Trader trader, PostedEquilibrium equilibrium, MatchingMechanism mechanism, double stayPerMatch, double lot)
    {
        if (trader.IsBuyer)
        {
            double value = trader.Amount - ((actual.BuyerWaitingCost - market.BuyerWaitingCost) * stayPerMatch);
            double keener = market.Valuation.Survival(Math.BitIncrement(value));
            double rank = double.Lerp(keener, market.Valuation.Survival(value), lot);
            return value >= equilibrium.Prices.Ask && rank < equilibrium.BuyerShare(trader.Arrival, mechanism.Waiting(Side.Buyer));
        }

        double cost = trader.Amount + ((actual.SellerWaitingCost - market.SellerWaitingCost) * stayPerMatch);
        double cheaper = market.SellerCost.Cdf(Math.BitDecrement(cost));
        return cost <= equilibrium.Prices.Bid
            && double.Lerp(cheaper, market.SellerCost.Cdf(cost), lot) < equilibrium.SellerShare(trader.Arrival);
    }

    // Where samples tie at a base price, those who sit there are indifferent, and the prices are meant for only some of them.
    private static double ShareOfTied(MatchingMarket market, PricePair prices, bool isBuyer)
    {
        double near = Indifference * prices.Ask;
        (double wanted, double without, double with) = isBuyer
            ? (prices.Buyers / market.BuyerRate, market.Valuation.Survival(prices.Ask + near), market.Valuation.Survival(prices.Ask - near))
            : (prices.Sellers / market.SellerRate, market.SellerCost.Cdf(prices.Bid - near), market.SellerCost.Cdf(prices.Bid + near));
        return with > without ? ((wanted / market.Horizon) - without) / (with - without) : 1;
    }

    /// <param name="Party">Her number.</param>
    /// <param name="Arrival">When she ordered.</param>
    /// <param name="Amount">Her valuation, or a seller's cost.</param>
    /// <param name="IsBuyer">Her side.</param>
    /// <param name="Booked">The part of her discount that is already in the books.</param>
    private readonly record struct Trader(long Party, double Arrival, double Amount, bool IsBuyer, double Booked);

    private sealed class TradingRound(MarketDriver driver, MatchingMarket actual, RunOutcome outcome)
    {
        private readonly Dictionary<long, Trader> waiting = [];
        private readonly Queue<long> oldestFirst = [];

        public MenuOption? Ask(double time, long party, Side side) =>
            driver.Ask(time, party, new Request { Side = side })[^1].Options is [var option]
            ? option
            : null;

        public void Order(Trader person, MenuOption option)
        {
            waiting[person.Party] = person;
            oldestFirst.Enqueue(person.Party);
            Book(driver.Accept(person.Arrival, person.Party, option));
        }

        public void CancelOlderThan(double patience, double time)
        {
            while (oldestFirst.TryPeek(out long party)
                && (!waiting.TryGetValue(party, out Trader person) || person.Arrival + patience < time))
            {
                if (oldestFirst.Dequeue() == person.Party)
                {
                    Book(driver.Cancel(person.Arrival + patience, party));
                }
            }
        }

        public void Close() => Book(driver.AdvanceTo(actual.Horizon));

        private void Book(ReadOnlySpan<Decision> decisions)
        {
            foreach (ref readonly Decision decision in decisions)
            {
                if (decision.Kind == DecisionKind.Serve || !waiting.Remove(decision.Party, out Trader person))
                {
                    continue;
                }

                double wait = decision.Time - person.Arrival;
                outcome.ConsumerSurplus -= person.IsBuyer ? actual.BuyerWaitingCost * wait : 0;
                outcome.ProviderSurplus -= person.IsBuyer ? 0 : actual.SellerWaitingCost * wait;
                if (decision.Kind == DecisionKind.Charge)
                {
                    outcome.Takings += decision.Amount + person.Booked;
                    outcome.ConsumerSurplus += person.Amount - decision.Amount - person.Booked;
                    outcome.Waits.Add(wait);
                }
                else if (decision.Kind == DecisionKind.Pay)
                {
                    outcome.Pay += decision.Amount;
                    outcome.ProviderSurplus += decision.Amount - person.Amount;
                }
            }
        }
    }
}
