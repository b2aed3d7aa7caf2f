using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Support;

/// <summary>Checks of what a service has kept, made from the outside.</summary>
internal static class Books
{
    private const int Rereads = 300;

    /// <summary>The events have no gap, nobody is served or dispatched twice or charged above the quote, and the totals are the events' to the cent.</summary>
    public static async Task<List<JsonNode>> Balance(Client client, string market)
    {
        JsonNode state = await client.Market(market), totals = state["totals"];
        List<JsonNode> events = [.. (await client.Events(market)).Take((int)state["sequence"])];
        ILookup<string, JsonNode> ofType = events.ToLookup(happening => (string)happening["type"]);
        Assert.Equal(Enumerable.Range(1, (int)state["sequence"]), events.Select(happening => (int)happening["sequence"]));
        Assert.All(
            events.Zip(events.Skip(1)),
            pair => Assert.True((DateTime)pair.First["time"] <= (DateTime)pair.Second["time"] || (string)pair.Second["type"] == "clockSetBack"));

        // Corrections after a completed trip have a reason.
        JsonNode[] First(string type) => [.. ofType[type].Where(happening => happening["reason"] is null)];
        var quoted = ofType["ordered"].ToDictionary(order => (string)order["order"], order => (decimal)order["price"]);
        IEnumerable<JsonNode> ends = [.. ofType["served"], .. ofType["cancelled"], .. ofType["released"], .. First("paid")];
        string[] ended = [.. ends.Select(end => (string)end["order"]).OfType<string>()];
        Assert.Equal(ended.Length, ended.Intersect(quoted.Keys).Count());
        Assert.Equal(ofType["served"].Select(served => (string)served["order"]), First("charged").Select(charged => (string)charged["order"]));
        Assert.All(First("charged"), charged => Assert.InRange((decimal)charged["amount"], 0, quoted[(string)charged["order"]]));

        // Providers who were never posted are the caller's own.
        HashSet<string> free = [], posted = [.. Field(events, "providerArrived", "provider")];
        foreach (JsonNode happening in events.Where(happening => posted.Contains((string)happening["provider"])))
        {
            string provider = (string)happening["provider"];
            bool holds = (string)happening["type"] switch
            {
                "providerArrived" => free.Add(provider),
                "served" => free.Contains(provider),
                "providerLeft" => free.Remove(provider),
                "paid" when happening["reason"] is null => free.Remove(provider),
                _ => true,
            };
            Assert.True(holds, $"{happening}");
        }

        decimal Sum(string type) => ofType[type].Sum(happening => (decimal)happening["amount"]);
        decimal takings = Sum("charged") - Sum("refunded");
        decimal pay = Sum("paid");
        Assert.Equal((takings, pay, takings - pay), ((decimal)totals["takings"], (decimal)totals["pay"], (decimal)totals["margin"]));
        Assert.Equal((quoted.Count, quoted.Count - ended.Length, free.Count), ((int)totals["orders"], (int)state["waiting"], (int)state["freeProviders"]));
        return events;
    }

    /// <summary>The markets hold exactly the orders and providers that were acknowledged, each once and on its terms.</summary>
    public static async Task Match(Client client, BusyCallers crowd)
    {
        List<JsonNode> events = [];
        foreach (string market in crowd.Markets)
        {
            List<JsonNode> own = await Balance(client, market);
            Assert.Equal(
                crowd.Providers.Where(provider => provider.Market == market).Select(provider => provider.Id).Order(),
                Field(own, "providerArrived", "provider").Order());
            events.AddRange(own);
        }

        static (string, string, decimal, DateTime) Terms(JsonNode order, string id, string time) =>
            ((string)order[id], (string)order["option"], (decimal)order["price"], (DateTime)order[time]);
        JsonNode[] acknowledged = [.. crowd.Orders.Select(order => JsonNode.Parse(order.Reply))];
        Assert.Equal(
            acknowledged.Select(order => Terms(order, "id", "placedAt")).Order(),
            events.Where(happening => (string)happening["type"] == "ordered").Select(order => Terms(order, "order", "time")).Order());
        Assert.Equal(crowd.Cancelled.Order(), Field(events, "cancelled", "order").Order());

        var charges = events.Where(happening => (string)happening["type"] == "charged").ToDictionary(
            charged => (string)charged["order"], charged => (decimal?)charged["amount"]);
        await Parallel.ForEachAsync(acknowledged, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (order, _) =>
        {
            JsonNode now = await client.Reread(order);
            Assert.Equal(Terms(order, "id", "placedAt"), Terms(now, "id", "placedAt"));
            Assert.Equal(charges.GetValueOrDefault((string)order["id"]), (decimal?)now["charge"]);
            Assert.True((string)order["status"] == "waiting" || JsonNode.DeepEquals(order, now), $"{order} became {now}");
        });
        foreach ((string key, string request, string reply) in crowd.Orders.Where((_, index) => index % (1 + (crowd.Orders.Count / Rereads)) == 0))
        {
            Assert.Equal(reply, (await client.Send("POST", "/v1/orders", request, ("Idempotency-Key", key))).Text);
        }
    }

    public static IEnumerable<string> Field(IEnumerable<JsonNode> events, string type, string name) =>
        events.Where(happening => (string)happening["type"] == type).Select(happening => (string)happening[name]);
}
