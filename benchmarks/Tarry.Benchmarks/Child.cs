using System.Diagnostics;
using System.Globalization;

namespace Tarry.Benchmarks;

/// <summary>Other processes, timed whole.</summary>
internal static class Child
{
    public static ProcessStartInfo Of(string program, params IEnumerable<string> arguments) =>
        new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

    public static ProcessStartInfo OfSelf(params IEnumerable<string> arguments) => Of("dotnet", [typeof(Child).Assembly.Location, .. arguments]);

    public static Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start) ?? throw new InvalidOperationException($"{start.FileName} did not start.");
        }
        catch (System.ComponentModel.Win32Exception fault)
        {
            throw new InvalidOperationException($"{start.FileName} is not installed. docs/background/performance.md lists what the benchmarks need.", fault);
        }
    }

    public static (Cost Cost, string Output) Run(ProcessStartInfo start)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Start(start);
        (Task<string> output, Task<string> error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        long peak = 0;
        while (!process.WaitForExit(15))
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        return process.ExitCode == 0
            ? (new Cost(clock.Elapsed.TotalSeconds, peak), output.Result)
            : throw new InvalidOperationException($"{start.FileName} {string.Join(' ', start.ArgumentList)} failed:\n{output.Result}{error.Result}");
    }

    /// <summary>The run of median length, for each of some programs that take turns.</summary>
    public static (Cost Cost, string Output)[] Medians(int runs, params ProcessStartInfo[] starts) =>
        Turns.Medians(runs, run => run.Cost.Seconds, [.. starts.Select(start => (Func<(Cost Cost, string Output)>)(() => Run(start)))]);

    public static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0; // It has just ended.
        }
    }

    /// <summary>The numbers on the last line of some output.</summary>
    public static double[] Numbers(string output) => [.. output.Trim().Split('\n')[^1].Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
}
