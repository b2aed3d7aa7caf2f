using System.Text.Json.Nodes;
using Tarry.Matching;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Pooling;
using Tarry.Scenarios;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Pricings;
using Tarry.Stock;
using Tarry.Timing;
using Tarry.Workforce;

namespace Tarry.Server.Workbench.Demo;

/// <summary>One example of each model, sped up, with customers drawn from the example's own distributions.</summary>
internal static class DemoMarkets
{
    public static IReadOnlyList<DemoMarket> All() => [SharedRides(), Rides(), RushAndSave(), BuyersAndSellers(), Seats()];

    private static DemoMarket SharedRides()
    {
        DemoMarket demo = FromExample("demo-airport-shares", "pooling", unitSeconds: 2);

        // With no limit on seats, it is always the threshold that sets a trip off.
        demo = demo with { Scenario = demo.Scenario.With("seats", null) };
        PoolingMarket market = PoolingModel.ReadMarket(demo.Scenario.Input);
        VisitorStream riders = Steady(market.ArrivalRate, random =>
        {
            double value = market.Valuation.Sample(random);

            // The charge decays with the wait just as the ride's worth does, so its average tells what is left of both.
            return new Visitor(QuoteRequest.Plain, option => Charge(option) / (double)option.Price * (value - (double)option.Price));
        });
        return demo with { VisitorStreams = [riders], ProviderRate = market.SupplierRate, ProviderStay = 4 / market.SupplierRate };
    }

    private static DemoMarket Rides()
    {
        DemoMarket demo = FromExample("demo-evening-rides", "workforce", unitSeconds: 90);
        WorkforceMarket market = WorkforceModel.ReadMarket(demo.Scenario.Input);
        VisitorStream riders = Steady(market.DemandRate, random =>
            Buyer(market.UnitsPerJob * market.Valuation.Sample(random), market.WaitingCost));
        return demo with
        {
            VisitorStreams = [riders],
            Fleet = cancellation => (int)Math.Ceiling((double)WorkforceSolver.Solve(market, cancellation).ActiveProviders),
            JobLength = market.UnitsPerJob / market.Speed,
        };
    }

    private static DemoMarket RushAndSave()
    {
        // A sixteenth of the example's size, so that single orders can be followed.
        const double Scale = 1.0 / 16;
        DemoMarket demo = FromExample("demo-rush-or-save", "timing", unitSeconds: 12);
        string[] sizes = ["capacity", "highDemand", "lowDemand"];
        Scenario small = sizes.Aggregate(demo.Scenario, (sofar, key) => sofar.With(key, Scale * sofar.Input.Number(key)));
        TimingMarket market = TimingModel.Read(small);
        double[] chances = [.. market.DemandLevels.Select(level => level.Probability)];
        Visitor Draw(RandomSource random, double demand) =>
            new(new QuoteRequest(Demand: demand), random.Uniform() < market.RushShare
                ? option => option.ExpectedWait == 0 ? market.RushValue - Charge(option) : -1
                : option => option.ExpectedWait == 0 ? market.TimelyValue - Charge(option) : 0);
        return demo with { Scenario = small, VisitorStreams = [new VisitorStream(random => market.DemandLevels[random.Pick(chances)].Demand, Draw)] };
    }

    private static DemoMarket BuyersAndSellers()
    {
        DemoMarket demo = FromExample("demo-two-sided", "matching", unitSeconds: 2);
        MatchingMarket market = MatchingModel.Read(demo.Scenario);
        VisitorStream buyers = Steady(market.BuyerRate, random => Buyer(market.Valuation.Sample(random), market.BuyerWaitingCost));
        VisitorStream sellers = Steady(market.SellerRate, random =>
        {
            double cost = market.SellerCost.Sample(random);
            return new Visitor(
                new QuoteRequest(MarketSide.Seller), option => (Chance(option) * (Charge(option) - cost)) - (market.SellerWaitingCost * Wait(option)));
        });
        return demo with { VisitorStreams = [buyers, sellers] };
    }

    private static DemoMarket Seats()
    {
        DemoMarket demo = FromExample("demo-front-row-seats", "stock", unitSeconds: 5);
        StockMarket market = StockModel.ReadMarket(demo.Scenario.Input);

        // Saying one's true value is best here, and is answered with the one option meant for it.
        VisitorStream buyers = Steady(market.Arrivals.ExpectedRate(0, 0), random => new Visitor(new QuoteRequest(Valuation: market.Valuation.Sample(random)), _ => 0));
        return demo with { VisitorStreams = [buyers], Life = 1.1 * (market.Deadline ?? double.PositiveInfinity) };
    }

    private static DemoMarket FromExample(string name, string example, double unitSeconds)
    {
        Scenario scenario = Examples.Load(example);
        JsonObject fast = scenario.ToJson();
        fast.Remove("at");
        (fast["timeUnit"], fast["name"]) = ($"{Format.Exact(unitSeconds)} seconds", $"{scenario.Title} (simulated)");
        return new DemoMarket(name, new Scenario(fast), Pricing.SecondsIn(scenario.Units) / unitSeconds, []);
    }

    private static VisitorStream Steady(double rate, Func<RandomSource, Visitor> draw) => new(_ => rate, (random, _) => draw(random));

    private static Visitor Buyer(double value, double waitingCost) =>
        new(QuoteRequest.Plain, option => (Chance(option) * (value - Charge(option))) - (waitingCost * Wait(option)));

    private static double Charge(QuoteOption option) => (double)(option.ExpectedCharge ?? option.Price);

    private static double Chance(QuoteOption option) => option.ServiceProbability ?? 1;

    private static double Wait(QuoteOption option) => option.ExpectedWait ?? 0;
}
