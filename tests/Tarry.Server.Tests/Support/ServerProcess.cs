using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Tarry.Server.Tests.Support;

/// <summary>"tarry serve" as a process of its own, on a free loopback port.</summary>
internal sealed class ServerProcess : IDisposable
{
    private const string Listening = "Listening on ";
    private readonly Process process;
    private readonly StringBuilder log = new();

    private ServerProcess(ProcessStartInfo start)
    {
        process = Process.Start(start);
        process.ErrorDataReceived += (_, line) =>
        {
            lock (log)
            {
                log.AppendLine(line.Data);
            }
        };
        process.BeginErrorReadLine();
    }

    public string Id => process.Id.ToString(CultureInfo.InvariantCulture);

    public string Url { get; private set; }

    public Client Client { get; private set; }

    public bool IsKilled { get; private set; }

    public string Log
    {
        get
        {
            lock (log)
            {
                return log.ToString();
            }
        }
    }

    public static ProcessStartInfo StartInfo(params string[] arguments)
    {
        ProcessStartInfo start = Tool.StartInfo(["serve", .. arguments, .. arguments.Contains("--urls") ? [] : new[] { "--urls", "http://127.0.0.1:0" }]);
        foreach (string variable in start.Environment.Keys.Where(name => name.Split('_')[0] is "TARRY" or "OTEL").ToList())
        {
            start.Environment.Remove(variable);
        }

        return start;
    }

    public static Task<ServerProcess> Start(params string[] arguments) => Start(StartInfo(arguments));

    public static async Task<ServerProcess> Start(ProcessStartInfo start)
    {
        var server = new ServerProcess(start);
        try
        {
            string line = await server.process.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(2));
            Assert.True(line?.StartsWith(Listening, StringComparison.Ordinal), server.Log);
            server.Url = line[Listening.Length..];
            server.Client = new Client(server.Url, start.Environment.TryGetValue("TARRY_API_KEY", out string key) ? key : null);
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        if (!IsKilled)
        {
            process.Kill();
            process.WaitForExit();
            IsKilled = true;
        }
    }

    public void Signal(string name) => Shell.Run("sh", "-c", $"kill -{name} {Id}");

    public async Task<int> ExitCode()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));
        return process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        Client?.Dispose();
    }
}

internal static class Shell
{
    public static void Run(string program, params string[] arguments)
    {
        ToolRun run = Tool.Run(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, WorkingDirectory = Path.GetTempPath() });
        Assert.True(run.ExitCode == 0, $"{program}: {run.Output}{run.Error}");
    }

    /// <summary>Skips the test where something that it needs is missing. Under CI that is a failure.</summary>
    public static void Need(bool isThere, string what)
    {
        Assert.True(isThere || string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), $"CI must have {what}.");
        Assert.SkipUnless(isThere, $"It needs {what}.");
    }

    public static async Task Until(Func<Task<bool>> holds, string what)
    {
        var waited = Stopwatch.StartNew();
        while (!await holds())
        {
            Assert.True(waited.Elapsed < TimeSpan.FromSeconds(90), $"Gave up waiting until {what}.");
            await Task.Delay(20);
        }
    }
}
