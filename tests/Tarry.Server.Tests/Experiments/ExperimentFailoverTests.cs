using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Server.Tests.Experiments;

[Collection(nameof(WithPostgres))]
public sealed class ExperimentFailoverTests(PostgresInstance postgres)
{
    [Fact]
    public async Task Arms_AreTheSameOnBothNodes_AndAfterTheFirstIsKilled()
    {
        string database = postgres.NewDatabase();
        using ServerProcess first = await ServerProcess.Start("--postgres", database);
        DateOnly yesterday = DateOnly.FromDateTime(DateTime.UtcNow).AddDays(-1);
        Experiment experiment = Designs.Of(Designs.Prices with { From = yesterday, Unit = AssignmentUnit.Customer });
        await Designs.Publish(first.Client, "city");
        (await first.Client.Send("PUT", Designs.PathOf("city"), experiment.ToJson())).Is(201);

        // The market is at home on the first node, so the second must pass requests on to it, and later take it over.
        using ServerProcess second = await ServerProcess.Start("--postgres", database);
        string[] customers = [.. Enumerable.Range(0, 12).Select(number => $"customer-{number}")];
        async Task CheckArms(Client client)
        {
            const string Fixed = """ "zone": "Old Town", "distance": 4, "time": "2026-03-03T08:30" """;
            double plain = await Designs.Price(client, "city", $"{{{Fixed}}}");
            foreach (string customer in customers)
            {
                double price = await Designs.Price(client, "city", $$"""{{{Fixed}}, "customer": "{{customer}}"}""");
                Assert.Equal(experiment.ToSchedule().Factors[0].OfCustomer(customer).Treated ? 1.1 : 0.9, price / plain, 0.002);
            }
        }

        await CheckArms(first.Client);
        await CheckArms(second.Client);
        first.Kill();
        await Shell.Until(async () => (await second.Client.Get(Designs.PathOf("city"))).Status == 200, "the second node has the market");
        await CheckArms(second.Client);
        var arms = (await second.Client.Get(Designs.PathOf("city"))).Is(200)["arms"].AsArray();
        Assert.Equal(3 * customers.Length, arms.Sum(arm => (int)arm["quotes"]));
    }
}
