using System.Diagnostics;
using Tarry.Output;

namespace Tarry.Cli.Terminal;

/// <summary>Shows a share from 0 to 1 on standard error, once the work has taken a while and somebody is watching.</summary>
internal sealed class ProgressBar(string label) : IProgress<double>, IDisposable
{
    private const int Width = 30;
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.1);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private TimeSpan nextDraw = TimeSpan.FromSeconds(0.5);
    private int drawn;

    public string Label { get; set; } = label;

    public void Report(double value)
    {
        lock (gate)
        {
            if (Console.IsErrorRedirected || clock.Elapsed < nextDraw)
            {
                return;
            }

            double share = Math.Clamp(value, 0, 1);
            string line = $"{Label} {new string('█', (int)(share * Width)).PadRight(Width, '░')} {Format.Percent(share, 0)}";
            Console.Error.Write("\r" + line.PadRight(drawn));
            drawn = Math.Max(drawn, line.Length);
            nextDraw = clock.Elapsed + Pause;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            nextDraw = TimeSpan.MaxValue;
            if (drawn > 0)
            {
                Console.Error.Write($"\r{new string(' ', drawn)}\r");
            }
        }
    }
}
