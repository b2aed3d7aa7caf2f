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
    private const int Clients = 64, WarmUpSeconds = 10, QuoteSeconds = 10, OrderSeconds = 2, QuotesPerRun = 75_000;

    // The machine's speed moves by more within seconds than some of these rates differ, so they take many short turns.
    private const int TurnSeconds = 1, QuoteRounds = 15, OrderRounds = 7;
    private const string RisingKeys = "rising", RandomKeys = "random", MarketName = "pooling";

    public string Name => "service";

    public IEnumerable<Comparison> Compare() => CompareQuotes().Concat(CompareOrders());

    public IEnumerable<Growth> Grow()
    {
        yield return new Growth("A thousand quotes, 64 to 640 clients", ThousandQuotes(Clients), ThousandQuotes(10 * Clients));
        using Server service = ServeOrders();
        yield return new Growth(
            "A thousand orders, 64 to 640 clients",
            PerThousand(service, Orders(service, Clients, RisingKeys)),
            PerThousand(service, Orders(service, 10 * Clients, RisingKeys)));
    }

    private static IEnumerable<Comparison> CompareQuotes()
    {
        string experiment = DesignExperiment();
        using var kestrel = new Server(Child.OfSelf("child", "kestrel"));
        using Server pooling = Serve(Examples.Load("pooling"));
        using Server plan = ServePlan();
        pooling.Send(HttpMethod.Post, "providers");
        Wrk(kestrel.Url, Clients, WarmUpSeconds);
        PoolingQuotes(pooling, Clients, WarmUpSeconds);
        PlanQuotes(plan, WarmUpSeconds);

        bool agree = true;
        Load Checked(Load load)
        {
            agree &= load.Agrees;
            return load;
        }

        Load[] loads = Turns.Medians(
            QuoteRounds,
            load => load.Rate,
            () => Checked(PoolingQuotes(pooling, Clients, TurnSeconds)),
            () => Checked(Wrk(kestrel.Url, Clients, TurnSeconds)),
            () => Checked(PlanQuotes(plan, TurnSeconds)),
            () => Checked(UnderExperiment(plan, experiment)));
        Load pooled = loads[0], bare = loads[1], planned = loads[2], tested = loads[3];
        yield return Comparison.Rate(
            "Journalled pooling quotes, 64 clients", pooled.Rate, "A bare Kestrel JSON route", bare.Rate, 0.5, agree);
        yield return Comparison.NoLonger("Their 99th percentile", new Cost(pooled.Slowest), "The same", new Cost(bare.Slowest), 5, agree);
        yield return Comparison.Rate("A plan under live prices, each request another", planned.Rate, "The same", bare.Rate, 0.5, agree);
        yield return Comparison.Rate("The same under an experiment", tested.Rate, "Without one", planned.Rate, 1 / 1.1, agree);
    }

    private static IEnumerable<Comparison> CompareOrders()
    {
        using Server service = ServeOrders();
        bool kept = true;
        double Rate(string keys)
        {
            Load orders = Orders(service, Clients, keys);
            kept &= orders.Agrees;
            return orders.Rate;
        }

        double[] rates = Turns.Medians(
            OrderRounds,
            rate => rate,
            () => Rate(RisingKeys),
            () => SingleCommits.PerSecond(Workspace.Cleared("single"), TimeSpan.FromSeconds(OrderSeconds)),
            () => Rate(RandomKeys));
        yield return Comparison.Rate("Durable orders over HTTP, 64 clients", rates[0], "Single SQLite commits", rates[1], 2, kept);
        yield return Comparison.Rate("The same with random idempotency keys", rates[2], "The same", rates[1], 2, kept);
    }

    private static Cost ThousandQuotes(int clients)
    {
        using Server service = Serve(Examples.Load("pooling"));
        service.Send(HttpMethod.Post, "providers");
        PoolingQuotes(service, clients, WarmUpSeconds);
        return PerThousand(service, PoolingQuotes(service, clients, QuoteSeconds));
    }

    private static Cost PerThousand(Server service, Load load) => load.Agrees
        ? new Cost(1000 / load.Rate, Child.PeakBytes(service.Process))
        : throw new InvalidOperationException("Requests failed or went missing.");

    private static Load PoolingQuotes(Server service, int clients, int seconds) =>
        Counted(service, "quotes", clients, () => Wrk($"{service.Market}/quotes", clients, seconds));

    private static Server ServePlan()
    {
        string plan = Path.Combine(Workspace.Checkout, "tests", "Tarry.Server.Tests", "Fixtures", "version-1", "plan.json");
        return new Server(Workspace.Service(
            "serve",
            plan,
            "--market",
            MarketName,
            "--live-prices",
            "--data",
            Workspace.Cleared("plan-data"),
            "--urls",
            "http://127.0.0.1:0",
            "--max-rate",
            "100000000"));
    }

    private static string DesignExperiment()
    {
        string folder = Workspace.Cleared("experiment");
        string history = Path.Combine(Workspace.Checkout, "examples", "synthetic-trips.csv");
        string yesterday = DateTime.UtcNow.AddDays(-1).ToString("yyyy-MM-dd", System.Globalization.CultureInfo.InvariantCulture);
        Child.Run(Workspace.Tool("experiment", "design", history, "--from", yesterday, "--days", "14", "--price", "10%", "--out", folder));
        return File.ReadAllText(Path.Combine(folder, "experiment.json"));
    }

    private static Load UnderExperiment(Server service, string experiment)
    {
        service.Send(HttpMethod.Put, "experiment", experiment);
        Load load = PlanQuotes(service, TurnSeconds);
        service.Send(HttpMethod.Delete, "experiment");
        return load;
    }

    // Nine requests in ten are quotes, and the others move a provider.
    private static Load PlanQuotes(Server service, int seconds)
    {
        long before = service.Total("quotes");
        Load load = Wrk("plan-requests.lua", service.Market, Clients, seconds, []);
        double uncounted = service.Total("quotes") - before - (0.9 * load.Requests);
        return load with { Agrees = load.Agrees && Math.Abs(uncounted) < (0.001 * load.Requests) + (2 * Clients) };
    }

    // With unlimited supply every order is served and charged in the commit that accepts it. Two rounds warm the service up.
    private static Server ServeOrders()
    {
        Server service = Serve(Examples.Load("pooling").With("supplierRate=infinity"));
        try
        {
            Orders(service, Clients, RisingKeys);
            Orders(service, Clients, RisingKeys);
            return service;
        }
        catch
        {
            service.Dispose();
            throw;
        }
    }

    private static Load Orders(Server service, int clients, string keys)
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
    private static Load Counted(Server service, string total, int clients, Func<Load> run)
    {
        long before = service.Total(total);
        Load load = run();
        long uncounted = service.Total(total) - before - load.Requests;
        return load with { Agrees = load.Agrees && uncounted >= 0 && uncounted <= 2 * clients };
    }

    private static Server Serve(Scenario scenario)
    {
        File.WriteAllText(Workspace.PathOf("market.json"), scenario.ToJson().ToJsonString());
        return new Server(Workspace.Service(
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
        return new Load((long)printed[0], Agrees: printed[1] == 0, printed[0] / printed[2], printed[3]);
    }

    /// <summary>It agrees if no request failed, and the market counted what wrk did.</summary>
    private sealed record Load(long Requests, bool Agrees, double Rate, double Slowest);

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
