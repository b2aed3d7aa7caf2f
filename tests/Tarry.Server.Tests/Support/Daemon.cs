using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Tarry.Server.Tests.Support;

/// <summary>Another project's program that runs beside a test, in the foreground, until it is disposed of.</summary>
internal sealed class Daemon : IDisposable
{
    private readonly Process process;

    public Daemon(string program, params string[] arguments)
    {
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        process.OutputDataReceived += (_, line) => Lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => Lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public ConcurrentQueue<string> Lines { get; } = [];

    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>Where a program is. The test is skipped if it is missing, or fails under CI.</summary>
    public static string Find(string program)
    {
        string[] folders = [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), "/usr/sbin"];
        string found = folders.Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);
        Shell.Need(found is not null, program);
        return found;
    }

    /// <summary>A file in tests/Clients, whose packages must have been installed.</summary>
    public static string ClientFile(string name)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (root.Parent is not null && !File.Exists(Path.Combine(root.FullName, "Tarry.slnx")))
        {
            root = root.Parent;
        }

        string folder = Path.Combine(root.FullName, "tests", "Clients");
        Shell.Need(Directory.Exists(Path.Combine(folder, "node_modules")), "the packages of \"npm ci\" in tests/Clients");
        return Path.Combine(folder, name);
    }

    public Task UntilListening(int port) => Until(
        async () =>
        {
            using var probe = new TcpClient();
            await probe.ConnectAsync(IPAddress.Loopback, port).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return probe.Connected;
        },
        "it listens");

    public Task UntilPrinted(string line, int times = 1) =>
        Until(() => Task.FromResult(Lines.Count(printed => printed == line) >= times), $"it prints {line}");

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private Task Until(Func<Task<bool>> holds, string what) => Shell.Until(
        () =>
        {
            Assert.False(process.HasExited, string.Join('\n', Lines));
            return holds();
        },
        what);
}
