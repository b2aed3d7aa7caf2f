using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Matching.Evidence;

/// <summary>One horizon of buyers and sellers, each of whom orders if the quoted price, chance and wait leave her no worse off.</summary>
internal sealed class MatchingSimulation : ISimulation
{
    private const double ArrivalsPerBatch = 40_000;
    private const double LongShot = 0.02;
    private const double Indifference = 1e-10;
    private readonly MatchingSolution[] solutions;
    private readonly MatchingMarket actual;
    private readonly double minimumAsk;
    private readonly double patience;
    private readonly bool booksLongShots;

    public MatchingSimulation(MatchingSolution solution, double minimumAsk, SimulationOptions options, Units units)
    {
        MatchingMarket market = solution.Market;
        MatchingSolution posted = market.BasePrices == BasePrices.Fluid
            ? solution
            : new MatchingSolution(market with { BasePrices = BasePrices.Fluid }, solution.Fluid, solution.Optimized);
        solutions = [solution, posted];
        actual = options.Actual is null ? market : MatchingModel.ReadMarket(options.Actual.Input);
        MatchingSolver.RequireSize(actual);
        Input.Require.That(
            actual.Horizon == market.Horizon,
            "horizon",
            "The true world cannot have another horizon.",
            "Change rates, distributions or waiting costs.");
        (this.minimumAsk, patience) = (minimumAsk, options.Patience);

        // Only where the model holds is a quoted chance the true one.
        booksLongShots = market.AskRule == AskRule.TrueQueue && options.Actual is null && patience >= market.Horizon;
        Basis = $"per horizon of {units.Time(market.Horizon)}";
        RunsPerBatch = (int)Math.Max(ArrivalsPerBatch / (MatchingSolver.Arrivals(actual) + 3), 1);
    }

    public IReadOnlyList<Policy> Policies { get; } = [new("waitingAdjusted", "Waiting-adjusted prices"), new("posted", "Posted fluid prices")];

    public string Basis { get; }

    public string Method =>
        "A run is one horizon from an empty market. "
        + "People weigh the quoted price, chance and wait; under posted prices they still believe the solver's odds."
        + (booksLongShots
            ? $" A discount with under a {Format.Percent(LongShot, 0)} chance of being paid is too rare to sample, and is booked at its expected cost."
            : "");

    public int RunsPerBatch { get; }

    public void Run(int policy, RandomSource random, Outcome outcome, Trace? trace)
    {
        PricePair prices = solutions[policy].Prices;
        var mechanism =
            new MatchingMechanism(solutions[policy]) { Compensates = policy == 0, MinimumAsk = policy == 0 ? minimumAsk : double.NegativeInfinity };
        var floor = new TradingRound(new MarketDriver(mechanism, trace), actual, outcome);
        double rate = actual.BuyerRate + actual.SellerRate;
        long party = 0;
        for (double time = random.Exponential(rate); time < actual.Horizon; time += random.Exponential(rate))
        {
            floor.CancelOlderThan(patience, time);
            bool isBuyer = random.Uniform() * rate < actual.BuyerRate;
            double amount = (isBuyer ? actual.Valuation : actual.SellerCost).Sample(random), lot = random.Uniform();
            outcome.Customers += isBuyer ? 1 : 0;
            if (floor.Ask(time, ++party, isBuyer ? Side.Buyer : Side.Seller) is not { ServiceProbability: { } chance, ExpectedWait: { } wait } option)
            {
                continue;
            }

            double perMatch = isBuyer
                ? amount - option.Price - (actual.BuyerWaitingCost * wait / chance)
                : option.Price - amount - (actual.SellerWaitingCost * wait / chance);
            if (Math.Abs(perMatch) <= Indifference * prices.Ask ? lot < ShareOfTied(solutions[policy].Market, prices, isBuyer) : perMatch > 0)
            {
                double discount = booksLongShots && isBuyer && chance < LongShot ? prices.Ask - option.Price : 0;
                outcome.Takings -= chance * discount;
                outcome.ConsumerSurplus += chance * discount;
                floor.Order(new Trader(party, time, amount, isBuyer, discount), option);
            }
        }

        floor.CancelOlderThan(patience, actual.Horizon);
        floor.Close();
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

    private sealed class TradingRound(MarketDriver driver, MatchingMarket actual, Outcome outcome)
    {
        private readonly Dictionary<long, Trader> waiting = [];
        private readonly Queue<long> oldestFirst = [];

        public MenuOption? Ask(double time, long party, Side side) => driver.Ask(time, party, new Request { Side = side })[^1].Options is [var option]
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
            while (oldestFirst.TryPeek(out long party) && (!waiting.TryGetValue(party, out Trader person) || person.Arrival + patience < time))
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
