using Tarry.Numerics;

namespace Tarry.Simulation;

/// <summary>A deviation with its measured gain. For overpayment the gain is that of the worst path, and has no error.</summary>
internal sealed record AuditFinding(Deviation Deviation, Estimate Gain, bool Significant);

/// <summary>
/// Searches for a profitable deviation. The best of many noisy estimates is biased upwards, so each round keeps the most
/// promising and measures them on fresh random numbers; only the last round is reported, with Bonferroni's bound over its finalists.
/// </summary>
internal static class Auditor
{
    private const int Finalists = 6;
    private const int Narrowing = 5;
    private const int LargestGrowth = 50;
    private const double FalseAlarm = 1e-4;

    public static AuditResult Run(
        string model, AuditPlan audit, long seed = 1, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        long stream = 0;
        Estimate[] Measure(Deviation[] tried, int samples)
        {
            long first = stream;
            stream += tried.Length;
            return Cores.Map(tried.Length, i => Sample(tried[i], new RandomSource(seed, first + i), samples, cancellation), cancellation);
        }

        Deviation[] pathwise = [.. audit.Deviations.Where(deviation => deviation.Kind == DeviationKind.Overpay)];
        Deviation[] running = [.. audit.Deviations.Where(deviation => deviation.Kind != DeviationKind.Overpay)];
        List<AuditFinding> findings =
        [
            .. pathwise.Zip(
                Measure(pathwise, audit.Samples), (deviation, worst) => new AuditFinding(deviation, worst, worst.Mean > audit.Tolerance))
                .OrderByDescending(finding => finding.Gain.Mean).Take(1),
        ];
        int entrants = running.Length;
        while (running.Length > Finalists)
        {
            Estimate[] gains = Measure(running, audit.Samples * Math.Min(entrants / running.Length, LargestGrowth));
            running = MostPromising(running, gains, Math.Max(Finalists, running.Length / Narrowing), audit.Tolerance);
            progress?.Report(1 - (Math.Log(running.Length) / Math.Log(entrants)));
        }

        double critical = StandardNormal.UpperQuantile(FalseAlarm / Finalists);
        findings.AddRange(running.Zip(
            Measure(running, audit.Samples * LargestGrowth),
            (deviation, gain) => new AuditFinding(deviation, gain, gain.Mean - (critical * gain.StandardError) > audit.Tolerance)));
        return new AuditResult(
            model, seed, audit.Deviations.Count, audit.Tolerance, [.. findings.OrderByDescending(finding => finding.Gain.Mean)]);
    }

    // Half for the size of the gain and half for its certainty: a small sure gain must not be crowded out by noisy ones.
    private static Deviation[] MostPromising(Deviation[] tried, Estimate[] gains, int kept, double tolerance)
    {
        IEnumerable<int> all = Enumerable.Range(0, tried.Length);
        IEnumerable<int> surest =
            all.OrderByDescending(i => (gains[i].Mean - tolerance) / (gains[i].StandardError + double.Epsilon)).Take(kept / 2);
        return [.. surest.Union(all.OrderByDescending(i => gains[i].Mean + gains[i].StandardError)).Take(kept).Select(i => tried[i])];
    }

    private static Estimate Sample(Deviation deviation, RandomSource random, int samples, CancellationToken cancellation)
    {
        IEnumerable<double> gains = Enumerable.Range(0, samples).Select(_ =>
        {
            cancellation.ThrowIfCancellationRequested();
            return deviation.Gain(random.Split());
        });
        return deviation.Kind == DeviationKind.Overpay ? new Estimate(gains.Max(), 0) : Estimate.Of(gains);
    }
}
