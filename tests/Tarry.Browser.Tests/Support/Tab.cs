using System.Collections.Concurrent;
using Microsoft.Playwright;
using Tarry.Output;
using static Microsoft.Playwright.Assertions;

namespace Tarry.Browser.Tests.Support;

/// <summary>A page, and a record of what went wrong in it.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> faults = new();

    public Tab(IPage page, string url)
    {
        Page = page;
        string own = url.StartsWith("file:", StringComparison.Ordinal) ? url : new Uri(url).GetLeftPart(UriPartial.Authority) + "/";
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Dialog += (_, dialog) => faults.Enqueue($"A script opened a dialog: {dialog.Message}");
        page.Request += (_, request) => Note(!request.Url.StartsWith(own, StringComparison.Ordinal), $"An outside request: {request.Url}");
        page.Response += (_, response) =>
            Note(response.Status >= (response.Request.ResourceType is "fetch" or "xhr" ? 500 : 400), $"{response.Status}: {response.Url}");

        // The browser logs every refusal by the service, which is part of ordinary use.
        page.Console += (_, message) => Note(message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal), message.Text);
    }

    public IPage Page { get; }

    /// <summary>Within the view that is showing.</summary>
    public ILocator this[string selector] => Page.Locator(".view:not([hidden])").Locator(selector);

    public ILocator Input(string key) => this[$"[name='{key}']"];

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Tile(string label) => this[$".tile:has(dt:text-is('{label}')) .value"];

    public Task Shows(IEnumerable<Headline> headlines) => Expect(this[".tile .value"]).ToHaveTextAsync(headlines.Select(headline => headline.Value));

    public async Task Choose(string button, string path) =>
        await (await Page.RunAndWaitForFileChooserAsync(() => Button(button).ClickAsync())).SetFilesAsync(path);

    public async Task<string> Download(string button)
    {
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Button(button).ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    /// <summary>Publishes what the view shows, and waits for it among the live markets.</summary>
    public async Task Publish(string market)
    {
        await Button("Publish").ClickAsync();
        await Page.GetByLabel("Market name").FillAsync(market);
        await Page.Keyboard.PressAsync("Enter");
        await Expect(this[".market .heading"]).ToContainTextAsync(market);
    }

    public async Task FitsTheScreen(int width) => Assert.InRange(await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);

    /// <summary>No script failed, no policy was broken, and nothing was asked of another host.</summary>
    public void WasClean() => Assert.True(faults.IsEmpty, string.Join('\n', faults));

    public ValueTask DisposeAsync() => Page.Context.DisposeAsync();

    private void Note(bool isFault, string what)
    {
        if (isFault)
        {
            faults.Enqueue(what);
        }
    }
}
