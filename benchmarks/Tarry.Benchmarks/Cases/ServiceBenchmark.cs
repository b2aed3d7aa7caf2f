using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Tarry.Benchmarks.Peers;
using Tarry.Scenarios;

namespace Tarry.Benchmarks.Cases;

/// <summary>
/// The installed service on loopback, with wrk on the same cores. Every reply that wrk counts must be in the market's own totals.
/// </summary>
internal sealed class ServiceBenchmark : IBenchmark
{
    private const int Clients = 64, WarmUpSeconds = 10, QuoteSeconds = 10, OrderSeconds = 4, QuotesPerRun = 150_000;
    private const string RisingKeys = "rising", RandomKeys = "random", MarketName = "pooling";

    public string Name => "service";

    public IEnumerable<Comparison> Compare()
    {
        Load bare;
        using (var kestrel = new Server(Child.OfSelf("child", "kestrel")))
        {
            Wrk(kestrel.Url, Clients, WarmUpSeconds);
            bare = Wrk(kestrel.Url, Clients, QuoteSeconds);
        }

        (Load quotes, bool journalled, _) = Quotes(Clients);
        yield return Comparison.Rate(
            "Journalled pooling quotes, 64 clients",
            quotes.Rate,
            "A bare Kestrel JSON route",
            bare.Rate,
            0.5,
            journalled && bare.Failed == 0);
        yield return Comparison.NoLonger(
            "Their 99th percentile", new Cost(quotes.Slowest), "The same", new Cost(bare.Slowest), 5, journalled);

        (Load changing, bool allJournalled) = ChangingPlan();
        yield return Comparison.Rate(
            "A plan under live prices, each request another", changing.Rate, "The same", bare.Rate, 0.5, allJournalled);
        yield return UnderExperiment();

        using Server service = ServeOrders();
        bool kept = true;
        double Rate(string keys)
        {
            (Load orders, bool agrees, _) = Orders(service, Clients, keys);
            kept &= agrees;
            return orders.Rate;
        }

        double[] rates = Turns.Medians(
            3,
            rate => rate,
            () => SingleCommits.PerSecond(Workspace.Cleared("single"), TimeSpan.FromSeconds(OrderSeconds)),
            () => Rate(RisingKeys));
        yield return Comparison.Rate("Durable orders over HTTP, 64 clients", rates[1], "Single SQLite commits", rates[0], 2, kept);
        yield return Comparison.Rate("The same with random idempotency keys", Rate(RandomKeys), "The same", rates[0], 2, kept);
    }

    public IEnumerable<Growth> Grow()
    {
        static Cost PerThousand((Load Load, bool Agrees, long Bytes) run) =>
            run.Agrees
                ? new Cost(1000 / run.Load.Rate, run.Bytes)
                : throw new InvalidOperationException("Requests failed or went missing.");
        yield return new Growth("A thousand quotes, 64 to 640 clients", PerThousand(Quotes(Clients)), PerThousand(Quotes(10 * Clients)));
        using Server service = ServeOrders();
        yield return new Growth(
            "A thousand orders, 64 to 640 clients",
            PerThousand(Orders(service, Clients, RisingKeys)),
            PerThousand(Orders(service, 10 * Clients, RisingKeys)));
    }

    private static (Load Load, bool Agrees, long Bytes) Quotes(int clients)
    {
        using Server service = Serve(Examples.Load("pooling"));
        service.Send(HttpMethod.Post, "providers");
        Wrk($"{service.Market}/quotes", clients, WarmUpSeconds);
        return Counted(service, "quotes", clients, () => Wrk($"{service.Market}/quotes", clients, QuoteSeconds));
    }

    private static Server ServePlan()
    {
        string plan = Path.Combine(Workspace.Checkout, "tests", "Tarry.Server.Tests", "Fixtures", "version-1", "plan.json");
        return new Server(Workspace.Tool(
            "serve",
            plan,
            "--market",
            MarketName,
            "--live-prices",
            "--data",
            Workspace.Cleared("data"),
            "--urls",
            "http://127.0.0.1:0",
            "--max-rate",
            "100000000"));
    }

    private static Comparison UnderExperiment()
    {
        string folder = Workspace.Cleared("experiment");
        string history = Path.Combine(Workspace.Checkout, "examples", "synthetic-trips.csv");
        string yesterday = DateTime.UtcNow.AddDays(-1).ToString("yyyy-MM-dd", System.Globalization.CultureInfo.InvariantCulture);
        Child.Run(Workspace.Tool("experiment", "design", history, "--from", yesterday, "--days", "14", "--price", "10%", "--out", folder));
        using Server service = ServePlan();
        Load Run() => Wrk("plan-requests.lua", service.Market, Clients, OrderSeconds, []);
        Load RunTested()
        {
            service.Send(HttpMethod.Put, "experiment", File.ReadAllText(Path.Combine(folder, "experiment.json")));
            Load load = Run();
            service.Send(HttpMethod.Delete, "experiment");
            return load;
        }

        Load[] loads = Turns.Medians(7, load => load.Rate, RunTested, Run);
        bool answered = loads.All(load => load.Failed == 0);
        return Comparison.Rate("The same under an experiment", loads[0].Rate, "Without one", loads[1].Rate, 1 / 1.1, answered);
    }

    // Nine requests in ten are quotes, and the others move a provider.
    private static (Load Load, bool Agrees) ChangingPlan()
    {
        using Server service = ServePlan();
        Wrk("plan-requests.lua", service.Market, Clients, WarmUpSeconds, []);
        long before = service.Total("quotes");
        Load load = Wrk("plan-requests.lua", service.Market, Clients, QuoteSeconds, []);
        return (
            load,
            load.Failed == 0 && Math.Abs(service.Total("quotes") - before - (0.9 * load.Requests)) < 0.001 * load.Requests + (2 * Clients));
    }

    // With unlimited supply every order is served and charged in the commit that accepts it. One round warms the service up.
    private static Server ServeOrders()
    {
        Server service = Serve(Examples.Load("pooling").With("supplierRate=infinity"));
        try
        {
            Orders(service, Clients, RisingKeys);
            return service;
        }
        catch
        {
            service.Dispose();
            throw;
        }
    }

    private static (Load Load, bool Agrees, long Bytes) Orders(Server service, int clients, string keys)
    {
        string[] quotes = new string[QuotesPerRun];
        Parallel.ForAsync(
            0,
            quotes.Length,
            new ParallelOptions { MaxDegreeOfParallelism = Clients },
            async (index, _) => quotes[index] = await service.Quote()).Wait();
        File.WriteAllLines(Workspace.PathOf("quotes.txt"), quotes);
        return Counted(
            service,
            "orders",
            clients,
            () => Wrk($"{service.Url}/v1/orders", clients, OrderSeconds, "--", Workspace.PathOf("quotes.txt"), "now", keys));
    }

    // Requests still under way when wrk stops are journalled but not counted.
    private static (Load Load, bool Agrees, long Bytes) Counted(Server service, string total, int clients, Func<Load> run)
    {
        long before = service.Total(total);
        Load load = run();
        long uncounted = service.Total(total) - before - load.Requests;
        return (load, load.Failed == 0 && uncounted >= 0 && uncounted <= 2 * clients, Child.PeakBytes(service.Process));
    }

    private static Server Serve(Scenario scenario)
    {
        File.WriteAllText(Workspace.PathOf("market.json"), scenario.ToJson().ToJsonString());
        return new Server(Workspace.Tool(
            "serve",
            Workspace.PathOf("market.json"),
            "--market",
            MarketName,
            "--data",
            Workspace.Cleared("data"),
            "--urls",
            "http://127.0.0.1:0",
            "--max-rate",
            "100000000",
            "--quote-seconds",
            "600"));
    }

    private static Load Wrk(string url, int clients, int seconds, params string[] rest) => Wrk("requests.lua", url, clients, seconds, rest);

    private static Load Wrk(string script, string url, int clients, int seconds, string[] rest)
    {
        string[] arguments = ["-t1", $"-c{clients}", $"-d{seconds}s", "-s", Workspace.Script(script), url, .. rest];
        double[] printed = Child.Numbers(Child.Run(Child.Of("wrk", arguments)).Output);
        return new Load((long)printed[0], (long)printed[1], printed[0] / printed[2], printed[3]);
    }

    private sealed record Load(long Requests, long Failed, double Rate, double Slowest);

    private sealed class Server : IDisposable
    {
        private const string Greeting = "Listening on ";
        private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });

        public Server(ProcessStartInfo start)
        {
            Process = Child.Start(start);
            Task<string> error = Process.StandardError.ReadToEndAsync();
            Url = Process.StandardOutput.ReadLine() is { } line && line.StartsWith(Greeting, StringComparison.Ordinal)
                ? line[Greeting.Length..]
                : throw new InvalidOperationException($"The server did not start: {error.Result}");
        }

        public Process Process { get; }

        public string Url { get; }

        public string Market => $"{Url}/v1/markets/{MarketName}";

        public void Send(HttpMethod method, string route, string body = "")
        {
            using var request = new HttpRequestMessage(method, $"{Market}/{route}") { Content = new StringContent(body) };
            client.Send(request).EnsureSuccessStatusCode().Dispose();
        }

        public long Total(string name) => (long?)client.GetFromJsonAsync<JsonNode>(Market).Result?["totals"]?[name] ?? 0;

        public async Task<string> Quote()
        {
            using HttpResponseMessage reply = await client.PostAsync($"{Market}/quotes", null);
            return (string?)(await reply.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())?["id"] ?? "";
        }

        public void Dispose()
        {
            client.Dispose();
            Process.Kill();
            Process.WaitForExit();
            Process.Dispose();
        }
    }
}
