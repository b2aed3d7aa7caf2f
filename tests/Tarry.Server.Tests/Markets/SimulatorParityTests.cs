using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Server.Tests.Markets;

/// <summary>
/// A simulated run is played again over HTTP, event by event and across restarts. Every offer, service, charge and pay must be the
/// simulator's.
/// </summary>
public sealed class SimulatorParityTests : IAsyncLifetime
{
    private const int Steps = 500;

    // Half a cent of rounding, and a little for a clock that counts in microseconds.
    private const double MoneyTolerance = 0.00501;
    private readonly TestService service = new() { Options = new() { QuoteLife = TimeSpan.FromDays(3650) } };
    private readonly Dictionary<long, JsonNode> quotes = [];
    private readonly Dictionary<long, string> names = [];

    private Client Client => service.Client;

    public ValueTask InitializeAsync() => service.InitializeAsync();

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Theory]
    [InlineData("workforce")]
    [InlineData("pooling")]
    [InlineData("pooling", "longestWait=8")]
    [InlineData("pooling-pair")]
    [InlineData("timing", "capacity=12", "highDemand=19.2", "lowDemand=4.8", "at=null")]
    [InlineData("matching", "askRule=trueQueue", "minimumAsk=0", "samples=2")]
    [InlineData("stock")]
    [InlineData("learn-then-sell")]
    public async Task Market_GivenTheSimulatorsEvents_MakesItsDecisionsAndPayments(string example, params string[] changes)
    {
        string text = Examples.Text(example).With(changes);
        SolvedScenario solved = Scenario.Parse(text).Solved();
        TraceStep[] steps = example == "timing" ? Redrive(Simulate(solved), solved) : Simulate(solved);
        string market = await Client.Open(text);
        DateTime opened = service.Clock.Now;
        DateTime At(double time) => opened.AddMicroseconds(Math.Round(time * solved.Units.Seconds.Value * 1e6));

        for (int step = 0; step < steps.Length; step++)
        {
            service.Clock.Now = At(steps[step].Event.Time);
            await Play(market, steps[step]);
            if (step == steps.Length / 3 || step == 2 * steps.Length / 3)
            {
                await service.Restart();
            }
        }

        Decision[] expected = [.. steps.SelectMany(step => step.Decisions).Where(decision => decision.Kind is not (DecisionKind.Offer or DecisionKind.Refuse))];
        JsonNode[] actual = [.. (await Books.Balance(Client, market)).Where(happening => KindOf(happening) is not null)];
        Assert.Contains(expected, decision => decision.Kind == DecisionKind.Charge);
        Assert.Equal(
            expected.Select(decision => (decision.Kind, names.GetValueOrDefault(decision.Party), names.GetValueOrDefault(decision.Provider))),
            actual.Select(made => (KindOf(made).Value, (string)(made["order"] ?? made["provider"]), KindOf(made) == DecisionKind.Serve ? (string)made["provider"] : null)));
        Assert.All(expected.Zip(actual), pair =>
        {
            Assert.Equal(pair.First.Amount, (double?)pair.Second["amount"] ?? 0, MoneyTolerance);
            Assert.Equal(At(pair.First.Time), (DateTime)pair.Second["time"], TimeSpan.FromMilliseconds(1));
        });
    }

    private static DecisionKind? KindOf(JsonNode happening) => (string)happening["type"] switch
    {
        "served" => DecisionKind.Serve,
        "charged" => DecisionKind.Charge,
        "paid" => DecisionKind.Pay,
        "released" or "cancelled" => DecisionKind.Release,
        _ => null,
    };

    /// <summary>The start of the first run in which anybody is charged. Customers give up after a while, so that there are cancellations too.</summary>
    private static TraceStep[] Simulate(SolvedScenario solved)
    {
        ISimulation simulation = solved.CreateSimulation(
            new SimulationOptions { Patience = solved.Scenario.Model.Name is "pooling" or "matching" ? 6 : double.PositiveInfinity });
        return Enumerable.Range(1, 50).Select(seed =>
        {
            var trace = new Trace();
            simulation.Run(policy: 0, new RandomSource(seed), new RunOutcome(), trace);
            return trace.Steps.Take(Steps).ToArray();
        }).First(steps => steps.Any(step => step.Decisions.Any(decision => decision.Kind == DecisionKind.Charge)));
    }

    /// <summary>The timing simulation rescales its market and starts it at a random point, so its events are given to the mechanism as it goes live.</summary>
    private static TraceStep[] Redrive(TraceStep[] steps, SolvedScenario solved)
    {
        var trace = new Trace();
        var driver = new MarketDriver(solved.CreateMechanism(), trace);
        IReadOnlyList<MenuOption> menu = [];
        foreach (MarketEvent happening in steps.Select(step => step.Event))
        {
            if (happening.Kind == EventKind.Ask)
            {
                menu = driver.Apply(happening)[^1].Options;
            }
            else if (menu.FirstOrDefault(offered => offered.Id == happening.Option?.Id) is var option && (option is not null || happening.Kind != EventKind.Accept))
            {
                driver.Apply(happening with { Option = option });
            }
        }

        return [.. trace.Steps];
    }

    private async Task Play(string market, TraceStep step)
    {
        (EventKind kind, _, long party) = step.Event;
        switch (kind)
        {
            case EventKind.Ask:
                await Ask(market, party, step);
                break;
            case EventKind.Accept:
                bool refused = step.Decisions.Any(decision => decision.Kind == DecisionKind.Refuse);
                names[party] = (string)(await Client.Accept(quotes[party], step.Event.Option.Id)).Is(refused ? 409 : 201)["id"];
                break;
            case EventKind.Cancel when names.ContainsKey(party):
                await Client.Send("DELETE", $"/v1/orders/{names[party]}");
                break;
            case EventKind.ProviderArrives:
                (await Client.Provider(market, $$"""{"id": "{{names[party] = $"driver-{party}"}}"}""")).Is(201);
                break;
            case EventKind.ProviderLeaves:
                await Client.Send("DELETE", $"/v1/markets/{market}/providers/{names[party]}");
                break;
        }
    }

    private async Task Ask(string market, long party, TraceStep step)
    {
        Request request = step.Event.Request;
        var body = new JsonObject
        {
            ["side"] = request.Side == Side.Seller ? "seller" : "buyer",
            ["units"] = request.Units,
            ["valuation"] = request.Valuation,
            ["bid"] = request.Bid,
            ["demand"] = request.Demand,
        };
        JsonArray options = (quotes[party] = await Client.Quote(market, body.ToJsonString()))["options"].AsArray();
        IReadOnlyList<MenuOption> menu = step.Decisions.Single(decision => decision.Kind == DecisionKind.Offer).Options;
        Assert.Equal(menu.Select(option => option.Id), options.Select(option => (string)option["id"]));
        Assert.All(menu.Zip(options), pair =>
        {
            Assert.Equal(pair.First.Price, (double)pair.Second["price"], MoneyTolerance);
            Assert.Equal(pair.First.ExpectedWait ?? -1, (double?)pair.Second["expectedWait"] ?? -1, 1e-4);
        });
    }
}
