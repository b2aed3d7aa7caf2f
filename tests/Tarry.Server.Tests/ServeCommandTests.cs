using System.Diagnostics;

namespace Tarry.Server.Tests;

public sealed class ServeCommandTests
{
    [Fact]
    public async Task Serve_APlanWithKeys_QuotesItAndKeepsItsVersionOverARestart()
    {
        using var folder = new TemporaryFolder();
        ProcessStartInfo start = ServerProcess.StartInfo(Samples.Fixture("version-1/plan.json"), "--data", folder.PathOf("new/data"), "--log-level", "debug");
        (start.Environment["TARRY_API_KEY"], start.Environment["TARRY_QUOTE_KEY"], start.WorkingDirectory) = ("full-secret", "quote-secret", folder.Root);
        for (int run = 0; run < 2; run++)
        {
            using ServerProcess server = await ServerProcess.Start(start);
            using var app = new Client(server.Url, "quote-secret");

            Assert.Equal(1, (int)(await app.Place("plan", body: """{"zone": "Station"}"""))["version"]);
            (await app.Put("plan", Samples.Workforce)).IsProblem(403, "quoting-key");
            Assert.Equal(run + 1, (int)(await server.Client.Market("plan"))["waiting"]);
            await Shell.Until(() => Task.FromResult(server.Log.Contains("gave 403", StringComparison.Ordinal)), "the request is logged");
            Assert.DoesNotContain("secret", server.Log, StringComparison.Ordinal);
            if (run == 0)
            {
                AssertRefused("--urls", "--data", folder.PathOf("other"), "--urls", server.Url);
                AssertRefused("Another service", "--data", folder.PathOf("new/data"));
            }
        }
    }

    [Theory]
    [InlineData("TARRY_API_KEY", "--urls", "http://0.0.0.0:0")]
    [InlineData("--quote-seconds", "--quote-seconds", "0")]
    [InlineData("--demo", "--demo")]
    [InlineData("--postgres", "--postgres", "nonsense")]
    [InlineData("--node-address", "--postgres", "Host=127.0.0.1", "--node-address", "0.0.0.0:1")]
    [InlineData("missing.json", "missing.json")]
    public void Serve_BadUsage_ExitsWith2AndMakesNothing(string named, params string[] arguments)
    {
        using var folder = new TemporaryFolder();

        AssertRefused(named, [.. arguments, "--data", folder.PathOf("data")]);

        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static void AssertRefused(string named, params string[] arguments)
    {
        ToolRun run = Tool.Run(ServerProcess.StartInfo(arguments));
        Assert.True(
            run.ExitCode == 2 && run.Error.Contains(named, StringComparison.Ordinal) && !run.Error.Contains("   at ", StringComparison.Ordinal),
            run.Error);
    }
}
