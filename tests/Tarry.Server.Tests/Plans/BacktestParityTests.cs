using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Mechanisms;
using Tarry.Planning;
using Tarry.Planning.Replaying;
using Tarry.Planning.Stored;

namespace Tarry.Server.Tests.Plans;

public sealed class BacktestParityTests(TestService service) : IClassFixture<TestService>
{
    private const double Cent = 0.01;
    private readonly Dictionary<long, JsonNode> quotes = [];
    private readonly Dictionary<long, JsonNode> orders = [];

    private Client Client => service.Client;

    [Fact]
    public async Task ADayOfTheBacktest_WithMenus_GetsTheSameOffersDecisionsAndPaymentsOverHttp()
    {
        (PlanDocument plan, DateOnly day, IReadOnlyList<ReplayStep> steps) = Trace();
        using var text = new StringWriter();
        PlanFile.Write(plan, text);
        DateTime midnight = day.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);
        service.Clock.Now = midnight;
        string market = await Client.Open(text.ToString());

        foreach (ReplayStep step in steps)
        {
            service.Clock.Now = midnight.AddTicks(TimeSpan.TicksPerMicrosecond * (long)Math.Ceiling(step.Event.Time * 3.6e9));
            await Send(market, step);
        }

        Dictionary<string, double> paid = [];
        ILookup<long, Decision> decided = steps.SelectMany(step => step.Decisions).ToLookup(decision => decision.Party);
        foreach ((long party, JsonNode placed) in orders)
        {
            JsonNode order = await Client.Reread(placed);
            Decision[] served = [.. decided[party].Where(decision => decision.Kind is DecisionKind.Serve or DecisionKind.Charge)];
            Assert.Equal(served.Length > 0 ? $"p{served[0].Provider}" : null, (string)order["provider"]);
            Assert.NotEqual("waiting", (string)order["status"]);
            if (served.Length > 0)
            {
                Assert.Equal(served[1].Amount, (double)order["charge"], Cent);
                paid[(string)order["provider"]] = paid.GetValueOrDefault((string)order["provider"]) + (double)order["pay"];
            }
        }

        Decision[] payments = [.. steps.SelectMany(step => step.Decisions).Where(decision => decision.Kind == DecisionKind.Pay)];
        Assert.All(payments, payment => Assert.Equal(payment.Amount, paid[$"p{payment.Party}"], Cent));
        Assert.InRange(payments.Length, 800, orders.Count - 20);
        Assert.Superset(new HashSet<string> { "standard", "rush", "wait", "shared-wait-1" }, orders.Values.Select(order => (string)order["option"]).ToHashSet());
    }

    // With a queue for each zone, the plan has both kinds of menu.
    private static (PlanDocument Plan, DateOnly Day, IReadOnlyList<ReplayStep> Steps) Trace()
    {
        using var folder = new TemporaryFolder();
        using var log = new StringWriter();
        new SyntheticLog { Zones = 3 }.WriteCsv(log);
        PlanSettings settings = PlanSettings.Default.With("fleet=per-zone").With("menus.menuCells=12").With("menus.rushShare=0.2");
        return new PlanMaker(new PlanRequest(TripLog.Open([folder.Write("trips.csv", log.ToString())]), settings.Options)).Trace();
    }

    private async Task Send(string market, ReplayStep step)
    {
        long party = step.Event.Party;
        switch (step.Event.Kind)
        {
            case EventKind.Ask:
                var request = new JsonObject { ["zone"] = step.Zone, ["distance"] = step.Request.Distance, ["waitAndSave"] = step.Request.WaitAndSave };
                request["destination"] = step.Request.Destination;
                quotes[party] = await Client.Quote(market, request.ToJsonString());
                JsonArray options = quotes[party]["options"].AsArray();
                Assert.Equal(step.Decisions[^1].Options.Select(option => option.Id), options.Select(option => (string)option["id"]));
                Assert.All(step.Decisions[^1].Options.Zip(options), pair => Assert.Equal(pair.First.Price, (double)pair.Second["price"], Cent));
                break;
            case EventKind.Accept:
                orders[party] = (await Client.Accept(quotes[party], step.Event.Option.Id)).Is(201);
                break;
            case EventKind.Cancel:
                (await Client.Cancel(orders[party])).Is(200);
                break;
            case EventKind.ProviderArrives:
                (await Client.Provider(market, new JsonObject { ["id"] = $"p{party}", ["zone"] = step.Zone }.ToJsonString())).Is(201);
                break;
        }
    }
}
