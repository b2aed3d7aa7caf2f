using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Tarry.Benchmarks;
using Tarry.Benchmarks.Cases;
using Tarry.Benchmarks.Peers;

IBenchmark[] all =
[
    new LogBenchmark(), new PlanBenchmark(), new PolygonBenchmark(), new ExperimentBenchmark(),
    new WorkforceBenchmark(), new PoolingBenchmark(), new ClairvoyantBenchmark(),
    new StockBenchmark(), new SimulationBenchmark(), new ServiceBenchmark(), new StartBenchmark(),
];

// The program also starts itself, wherever a piece of work needs a process of its own.
switch (args)
{
    case ["child", "duckdb", var file]:
        Console.WriteLine(DuckPeer.Sum(file));
        return 0;
    case ["child", "kestrel"]:
        BareKestrel.Run();
        return 0;
    case ["child", var name, var scale]:
        Func<object> work = all.OfType<InProcessBenchmark>().First(benchmark => benchmark.Name == name).Work(int.Parse(scale, CultureInfo.InvariantCulture));
        Console.WriteLine($"{Clock.Median(work).Seconds} {Process.GetCurrentProcess().PeakWorkingSet64}");
        return 0;
}

string[] names = [.. args.Where(argument => argument != "--tenfold")];
if (names.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.Error.WriteLine($"Usage: Tarry.Benchmarks [--tenfold] [{string.Join(" | ", all.Select(benchmark => benchmark.Name))}]...");
    return 2;
}

IBenchmark[] chosen = [.. all.Where(benchmark => names.Length == 0 || names.Contains(benchmark.Name))];
Console.WriteLine($"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}\n");
Console.WriteLine(Comparison.Header);
bool agreed = true;
foreach (Comparison comparison in chosen.SelectMany(benchmark => benchmark.Compare()))
{
    Console.WriteLine(comparison);
    agreed &= comparison.Agrees;
}

if (args.Contains("--tenfold"))
{
    Console.WriteLine($"\n{Growth.Header}");
    foreach (Growth growth in chosen.SelectMany(benchmark => benchmark.Grow()))
    {
        Console.WriteLine(growth);
    }
}

// A missed target is a finding; answers that differ are a fault.
return agreed ? 0 : 1;
