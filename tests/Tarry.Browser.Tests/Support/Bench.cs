using Microsoft.Extensions.Logging;
using Microsoft.Playwright;
using Tarry.Browser.Tests.Support;
using Tarry.Server;
using Tarry.Server.Settings;

[assembly: AssemblyFixture(typeof(Bench))]
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace Tarry.Browser.Tests.Support;

/// <summary>The Chromium on the PATH, and a service for it to visit. Both start when first needed, and serve every test in turn.</summary>
public sealed class Bench : IAsyncDisposable
{
    // Only a failing test waits this long, so it can be generous to a busy machine.
    private const float PatienceMilliseconds = 90_000;
    private static readonly string[] Flags =
        ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private readonly TemporaryFolder folder = new();
    private IPlaywright playwright;
    private IBrowser browser;
    private Service shared;

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
        await (shared?.DisposeAsync() ?? ValueTask.CompletedTask);
        folder.Dispose();
    }

    /// <summary>Skips the test where there is no browser. Under CI that is a failure.</summary>
    internal static string NeedChromium()
    {
        string found = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(place => new[] { "chromium", "chromium-browser", "chromium.exe" }.Select(name => Path.Combine(place, name))).FirstOrDefault(File.Exists);
        Assert.True(found is not null || string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), "CI must have Chromium on the PATH.");
        Assert.SkipWhen(found is null, "It needs Chromium on the PATH.");
        return found;
    }

    internal Task<Service> StartService(string key = null)
    {
        NeedChromium();
        return Service.Start(new ServiceOptions
        {
            Urls = ["http://127.0.0.1:0"],
            DataFolder = folder.PathOf(Guid.NewGuid().ToString("N")),
            ApiKeys = key is null ? [] : [key],
            QuoteKeys = key is null ? [] : [$"quoting-{key}"],
            LogLevel = LogLevel.Error,
        });
    }

    internal async Task<string> SharedUrl() => (shared ??= await StartService()).Urls[0];

    /// <summary>Opens a view of the shared service, such as "plan".</summary>
    internal async Task<Tab> Open(string view, BrowserNewContextOptions options = null) => await Visit($"{await SharedUrl()}/#/{view}", options);

    internal async Task<Tab> Visit(string url, BrowserNewContextOptions options = null)
    {
        string chromium = NeedChromium();
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = Flags });
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        IBrowserContext context = await browser.NewContextAsync(options ?? new() { ViewportSize = new() { Width = 1440, Height = 900 } });
        context.SetDefaultTimeout(PatienceMilliseconds);
        var tab = new Tab(await context.NewPageAsync(), url);
        await tab.Page.GotoAsync(url);
        return tab;
    }
}
