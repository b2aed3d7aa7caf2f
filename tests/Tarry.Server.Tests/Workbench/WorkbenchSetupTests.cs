using System.Net;
using Tarry.Server.Settings;

namespace Tarry.Server.Tests.Workbench;

public class WorkbenchSetupTests(WorkbenchSetupTests.Locked locked) : IClassFixture<WorkbenchSetupTests.Locked>
{
    private const string Key = "the-full-key-of-this-test", QuoteKey = "the-quoting-key-of-this-test";

    public static TheoryData<string, string> DataRoutes => new()
    {
        { "GET", "catalog" },
        { "GET", "example-log" },
        { "POST", "scenario/read" },
        { "POST", "scenario/solve" },
        { "POST", "scenario/simulate" },
        { "POST", "settings/read" },
        { "POST", "drafts" },
        { "DELETE", "drafts/1" },
        { "POST", "drafts/1/files" },
        { "DELETE", "drafts/1/files" },
        { "POST", "drafts/1/inspect" },
        { "POST", "drafts/1/plan" },
        { "GET", "drafts/1/outputs/plan.json" },
    };

    [Theory]
    [MemberData(nameof(DataRoutes))]
    public async Task DataRoute_NeedsTheFullKey_AndRefusesOtherSitesAndHosts(string method, string route)
    {
        string path = $"/workbench/{route}";
        using Client stranger = new(locked.Service.Url), quoter = new(locked.Service.Url, QuoteKey);
        (await stranger.Send(method, path)).IsProblem(401, "no-key");
        (await quoter.Send(method, path)).IsProblem(403, "quoting-key");
        (await locked.Service.Client.Send(method, path, null, ("Origin", "https://other.example"))).IsProblem(403, "cross-site");
        (await locked.Service.Client.Send(method, path, null, ("Host", "other.example"))).IsProblem(403, "foreign-host");
    }

    [Fact]
    public async Task EveryPageFile_IsServedWithoutAKey_AsWritten_AndOnlyOnceToABrowserThatHasIt()
    {
        using var stranger = new Client(locked.Service.Url);
        string folder = Repository.PathOf("src/Tarry.Server/Workbench/Page");
        foreach (string file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            string path = "/workbench/page/" + Path.GetRelativePath(folder, file).Replace('\\', '/');
            Answer answer = await stranger.Get(path);
            Assert.Equal(await File.ReadAllTextAsync(file), answer.Text);
            Assert.Equal((int)HttpStatusCode.NotModified, (await stranger.Send("GET", path, null, ("If-None-Match", answer.Headers.ETag.Tag))).Status);
        }

        (await stranger.Get("/workbench/page/missing.js")).IsProblem(404, "unknown-route");
    }

    [Fact]
    public async Task Page_AllowsNoInlineScript_AndReportsRunInASandbox()
    {
        async Task<string> Policy(string path) => (await locked.Service.Client.Get(path)).Headers.GetValues("Content-Security-Policy").Single();
        Assert.DoesNotContain("unsafe", await Policy("/"), StringComparison.Ordinal);
        Assert.StartsWith("sandbox allow-scripts; default-src 'none'", await Policy("/workbench/page/frame.html"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task OpenApi_ListsNoneOfTheWorkbenchsRoutes() => Assert.DoesNotContain(
        (await locked.Service.Client.Get("/openapi/v1.json")).Is(200)["paths"].AsObject(), route => route.Key == "/" || route.Key.StartsWith("/workbench", StringComparison.Ordinal));

    public sealed class Locked : IAsyncLifetime
    {
        internal TestService Service { get; private set; }

        public async ValueTask InitializeAsync() => Service = await TestService.Start(new ServiceOptions { ApiKeys = [Key], QuoteKeys = [QuoteKey] });

        public ValueTask DisposeAsync() => Service.DisposeAsync();
    }
}
