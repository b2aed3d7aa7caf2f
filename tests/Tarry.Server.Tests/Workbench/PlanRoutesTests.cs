using System.IO.Compression;
using System.Text.Json.Nodes;
using Tarry.Planning;
using Tarry.Planning.Fitting;

namespace Tarry.Server.Tests.Workbench;

public class PlanRoutesTests(TestService service) : IClassFixture<TestService>
{
    private const string Quick = """ "menus": { "include": false }, "backtest": { "include": false } """;
    private static readonly string Trips = Text(new SyntheticLog { Zones = 2, Days = 7, TripsPerDay = 300 }.WriteCsv);

    private Client Client => service.Client;

    [Fact]
    public async Task Inspect_ShowsColumnsFirstValuesAndRowsLeftOut_WithZoneNames()
    {
        string draft = await Draft(
            ("März.csv", "Pickup time;Zone;Fare\n13.03.2025 08:15;7;12,50\n13.03.2025 09:00;7;9,50\n14.03.2025 10:00;8;11,00\nsoon;8;5,00\n"),
            ("zones.csv", "id,name\n7,Harbour\n8,Hill\n"));
        JsonObject updates = await Client.Job($"{draft}/inspect", """{ "logs": ["März.csv"], "zones": "zones.csv" }""");

        Assert.Equal(["Pickup time", "Zone", "Fare"], updates["header"].AsArray().GetValues<string>());
        Assert.Equal("13 Mar 2025 08:15", (string)updates["columns"]["pickupTime"]["examples"][0]);
        Assert.Equal(["7", "8"], updates["columns"]["zone"]["examples"].AsArray().GetValues<string>());
        JsonNode summary = updates["summary"];
        Assert.Equal(["3", "2", "2", "11"], summary["headlines"].AsArray().Select(headline => (string)headline["value"]));
        Assert.Equal("Harbour (7)", (string)summary["tables"].AsArray()[^1]["rows"][0][0]);
        Assert.StartsWith("März.csv: line 5", (string)summary["warnings"][0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Inspect_WithNoKnownColumn_StillSendsTheHeader_AndThenTheProblem()
    {
        JsonObject updates = await Client.Job($"{await Draft(("odd.csv", "a,b\n1,2\n"))}/inspect", """{ "logs": ["odd.csv"] }""");
        Assert.Equal(["header", "problem"], updates.Select(update => update.Key));
        Assert.StartsWith("odd.csv: No column holds the time", (string)updates["problem"]["detail"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "logs": [PATH] }""", "No file named")]
    [InlineData("""{ "logs": ["../trips.csv"] }""", "No file named")]
    [InlineData("""{ "logs": ["trips.csv"], "zones": PATH }""", "No file named")]
    [InlineData("""{ "logs": ["trips.csv"], "offers": [PATH] }""", "No file named")]
    [InlineData("""{ "logs": ["trips.csv"], "settings": { "log": { "zones": PATH } } }""", "may not name a file")]
    [InlineData("""{ "logs": ["trips.csv"], "experiment": [PATH] }""", "No file named")]
    [InlineData("""{ "logs": 5 }""", "No log has been added")]
    public async Task Request_ThatNamesAnythingButItsOwnUploads_IsRefused(string body, string cause)
    {
        using var folder = new TemporaryFolder();
        string path = JsonValue.Create(folder.Write("private.csv", Trips)).ToJsonString(), draft = await Draft(("trips.csv", Trips));
        foreach (string job in new[] { "inspect", "plan" })
        {
            Answer answer = await Client.Send("POST", $"{draft}/{job}", body.Replace("PATH", path, StringComparison.Ordinal));
            Assert.Contains(cause, answer.IsProblem(422, "bad-input"), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task SettingsFile_LosesItsPath_AndKeepsTheRest() => Assert.Equal(
        """{"seed":4,"log":{"currency":"EUR"}}""",
        (await Client.Send("POST", "/workbench/settings/read", """{ "seed": 4, /* mine */ "log": { "zones": "z.csv", "currency": "EUR" } }""")).Text);

    [Fact]
    public async Task Plan_WithOffers_FitsDemand_AndItsOutputsNameNoFolderOfTheServer()
    {
        string draft = await Draft(("trips.csv", Trips + "never,Station,Station,1,1,1,1\n"), ("offers.csv", Text(writer => SyntheticOffers.Write(writer))));
        (await Client.Get($"{draft}/outputs/plan.json")).IsProblem(404, "unknown-output");
        JsonObject updates = await Client.Job($"{draft}/plan", $$"""{ "logs": ["trips.csv"], "offers": ["offers.csv"], "settings": { {{Quick}} } }""");

        foreach (string output in updates["plan"]["outputs"].AsArray().GetValues<string>())
        {
            Answer answer = await Client.Get($"{draft}/outputs/{output}");
            Assert.Equal((200, "application/octet-stream"), (answer.Status, answer.Type));
            Assert.DoesNotContain("tarry-uploads", answer.Text, StringComparison.Ordinal);
        }

        JsonNode plan = (await Client.Get($"{draft}/outputs/plan.json")).Is(200);
        Assert.Contains("\"fitted\"", plan["assumptions"].ToJsonString(), StringComparison.Ordinal);
        using var scenarios = new ZipArchive(new MemoryStream(await Client.Http.GetByteArrayAsync($"{draft}/outputs/scenarios.zip")));
        Assert.Equal(plan["cells"].AsArray().Count, scenarios.Entries.Count);

        (await Client.Send("DELETE", draft)).Is(204);
        (await Client.Get($"{draft}/outputs/plan.json")).IsProblem(404, "unknown-draft");
    }

    [Fact]
    public async Task Plan_WithAnExperimentsResults_MarksDemandAsMeasured()
    {
        string results = await File.ReadAllTextAsync(Repository.PathOf("tests/Tarry.Planning.Tests/Experiments/Fixtures/results-1.json"));
        string draft = await Draft(("trips.csv", Trips), ("results.json", results));
        await Client.Job($"{draft}/plan", $$"""{ "logs": ["trips.csv"], "experiment": ["results.json"], "settings": { {{Quick}} } }""");
        JsonNode plan = (await Client.Get($"{draft}/outputs/plan.json")).Is(200);
        Assert.Equal("measured", (string)plan["assumptions"]["demandElasticity"]["source"]);
    }

    [Fact]
    public async Task Analyze_OfUploads_GivesTheDecision_AndNamesNoFolderWhenItRefuses()
    {
        string draft = await Draft(("trips.csv", Trips));
        async Task<JsonObject> Analyze(string from)
        {
            string question = $$"""{ "from": "{{from}}", "days": "7", "price": "10", "files": { "logs": ["trips.csv"] } }""";
            JsonNode files = (await Client.Job($"{draft}/design", question))["summary"]["files"];
            (await Client.Send("POST", $"{draft}/files?name={from}.json", (string)files["experiment.json"])).Is(200);
            return await Client.Job($"{draft}/analyze", $$"""{ "files": { "logs": ["trips.csv"], "experiment": ["{{from}}.json"] } }""");
        }

        Assert.Equal("Stop: the prices did not follow the schedule", (string)(await Analyze("2025-06-02"))["summary"]["title"]);
        string refusal = (string)(await Analyze("2025-09-01"))["problem"]["detail"];
        Assert.StartsWith("trips.csv: The log does not overlap", refusal, StringComparison.Ordinal);
    }

    private static string Text(Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        return text.ToString();
    }

    private async Task<string> Draft(params (string Name, string Text)[] files)
    {
        string draft = $"/workbench/drafts/{(await Client.Send("POST", "/workbench/drafts")).Is(200)["id"]}";
        foreach ((string name, string text) in files)
        {
            (await Client.Send("POST", $"{draft}/files?name={Uri.EscapeDataString(name)}", text)).Is(200);
        }

        return draft;
    }
}
