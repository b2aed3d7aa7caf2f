using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Planning;

namespace Tarry.Server.Tests.Experiments;

/// <summary>Every step is a process of the real tool. Customers are the unit, so that the test need not wait for blocks of time.</summary>
public sealed class WholeLoopTests : IDisposable
{
    private const double TrueElasticity = -1.4;
    private const int Customers = 3000;
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Plan_Design_Serve_Export_Analyze_Plan_CarriesTheCustomersElasticityRound()
    {
        string history = folder.PathOf("history.csv");
        using (StreamWriter writer = File.CreateText(history))
        {
            new SyntheticLog { Zones = 2, TripsPerDay = 600 }.WriteCsv(writer);
        }

        string[] plan = ["plan", history, "--time-zone", "UTC", "--no-menus", "--no-backtest"];
        JsonNode Plan(string name, params string[] flags) =>
            Tool.Run([.. plan, "--out", folder.PathOf(name), "--json", .. flags]).Json();
        JsonNode before = Plan("before");
        string today = DateTime.UtcNow.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        string[] question = ["--from", today, "--days", "2", "--price", "15%", "--unit", "customer"];
        Tool.Run(["experiment", "design", history, .. question, "--out", folder.Root, "--json"]).Json();

        using (ServerProcess server = await ServerProcess.Start("--data", folder.PathOf("data")))
        {
            (await server.Client.Send("PUT", "/v1/markets/city/plan", before.ToJsonString())).Is(201);
            (await server.Client.Send("PUT", Designs.PathOf("city"), await File.ReadAllTextAsync(folder.PathOf("experiment.json"))))
                .Is(201);
            await Trade(server.Client);
            Tool.Run("export", "--data", folder.PathOf("data"), "--out", folder.Root, "--json").Json();
        }

        string[] analyze = ["experiment", "analyze", folder.PathOf("experiment.json"), folder.PathOf("orders.csv"), "--json"];
        JsonNode results = Tool.Run([.. analyze, "--offers", folder.PathOf("offers.csv"), "--out", folder.Root]).Json();
        JsonNode measured = results["demandElasticity"];
        Assert.Equal("followed", (string)results["comparisons"][0]["prices"]["compliance"]);

        // The day sets the salt, so the draw differs from day to day. Five standard errors are never reached by chance.
        Assert.InRange((double)measured["standardError"], 0.05, 0.2);
        Assert.Equal(TrueElasticity, (double)measured["estimate"], 5 * (double)measured["standardError"]);
        JsonNode fromOrders = Tool.Run([.. analyze, "--out", folder.PathOf("orders-only")]).Json()["demandElasticity"];
        Assert.Equal(TrueElasticity, (double)fromOrders["estimate"], 5 * (double)fromOrders["standardError"]);

        JsonNode assumed = before["assumptions"]["demandElasticity"];
        JsonNode used = Plan("after", "--experiment", folder.PathOf("results.json"))["assumptions"]["demandElasticity"];
        Assert.Equal(("assumed", "measured"), ((string)assumed["source"], (string)used["source"]));
        Assert.Equal((double)measured["estimate"], (double)used["value"], 1e-6);
    }

    // Half order at the plan's own price, and the share goes as the price to the power of the elasticity.
    private static async Task Trade(Client client)
    {
        double usual = await Designs.Price(client, "city");
        var random = new Random(1);
        double[] draws = [.. Enumerable.Range(0, Customers).Select(_ => random.NextDouble())];
        await Parallel.ForAsync(0, Customers, new ParallelOptions { MaxDegreeOfParallelism = 32 }, async (customer, _) =>
        {
            JsonNode quote = await client.Quote("city", Designs.TripOf($"customer-{customer}"));
            if (draws[customer] < 0.5 * Math.Pow((double)quote["options"][0]["price"] / usual, TrueElasticity))
            {
                await client.Provider("city", """{"zone": "Old Town"}""");
                (await client.Accept(quote)).Is(201);
            }
        });
    }
}
