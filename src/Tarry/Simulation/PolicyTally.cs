using System.Text.Json.Nodes;

namespace Tarry.Simulation;

/// <summary>One policy's batches. Batches are independent, so their spread gives every standard error.</summary>
internal sealed class PolicyTally(Policy policy, int runsPerBatch)
{
    private static readonly (string Name, double Share)[] Percentiles = [("median", 0.5), ("p90", 0.9), ("p99", 0.99)];
    private readonly List<Batch> batches = [];
    private readonly WaitHistogram waits = new();

    public Policy Policy => policy;

    public Estimate Profit => PerRun(batch => batch.Takings - batch.Pay);

    public Estimate Takings => PerRun(batch => batch.Takings);

    public Estimate Pay => PerRun(batch => batch.Pay);

    public Estimate ConsumerSurplus => PerRun(batch => batch.ConsumerSurplus);

    public Estimate ProviderSurplus => PerRun(batch => batch.ProviderSurplus);

    public long Customers => batches.Sum(batch => batch.Customers);

    /// <summary>The share served of all who asked; null if nobody did.</summary>
    public Estimate? ServiceRate => Ratio(batch => batch.Served, batch => batch.Customers);

    public Estimate? MeanWait => Ratio(batch => batch.TotalWait, batch => batch.Served);

    public Estimate? LongWait => Percentile(1);

    /// <summary>
    /// The standard error of profit against profit, or against a twentieth of takings where profit is nearer zero than that.
    /// </summary>
    public double RelativeError =>
        Profit.StandardError == 0 ? 0 : Profit.StandardError / Math.Max(Math.Abs(Profit.Mean), Math.Abs(Takings.Mean) / 20);

    public void Add(RunOutcome outcome)
    {
        waits.Add(outcome.Waits);
        double[] percentiles = [.. Percentiles.Select(percentile => outcome.Waits.Percentile(percentile.Share))];
        batches.Add(new Batch(
            outcome.Takings,
            outcome.Pay,
            outcome.ConsumerSurplus,
            outcome.ProviderSurplus,
            outcome.Customers,
            outcome.Waits.Count,
            outcome.Waits.Total,
            percentiles));
    }

    /// <summary>This policy's profit less another's. They met the same customers, so the difference is sharper than either.</summary>
    public Estimate GainOver(PolicyTally other) =>
        Estimate.Of(batches.Zip(other.batches, (own, theirs) => (own.Takings - own.Pay - theirs.Takings + theirs.Pay) / runsPerBatch));

    public JsonObject ToJson()
    {
        JsonObject wait = new() { ["average"] = MeanWait?.ToJson() };
        for (int i = 0; i < Percentiles.Length; i++)
        {
            wait[Percentiles[i].Name] = Percentile(i)?.ToJson();
        }

        return new JsonObject
        {
            ["profit"] = Profit.ToJson(),
            ["takings"] = Takings.ToJson(),
            ["pay"] = Pay.ToJson(),
            ["consumerSurplus"] = ConsumerSurplus.ToJson(),
            ["providerSurplus"] = ProviderSurplus.ToJson(),
            ["serviceRate"] = ServiceRate?.ToJson(),
            ["wait"] = wait,
        };
    }

    private Estimate PerRun(Func<Batch, double> total) => Estimate.Of(batches.Select(batch => total(batch) / runsPerBatch));

    // A ratio of totals, with the delta method's standard error.
    private Estimate? Ratio(Func<Batch, double> top, Func<Batch, double> bottom)
    {
        double meanBottom = batches.Average(bottom);
        double ratio = batches.Average(top) / meanBottom;
        return meanBottom == 0
            ? null
            : Estimate.Of(batches.Select(batch => (top(batch) - (ratio * bottom(batch))) / meanBottom)) with { Mean = ratio };
    }

    private Estimate? Percentile(int index)
    {
        double[] ofBatches = [.. batches.Where(batch => batch.Served > 0).Select(batch => batch.Percentiles[index])];
        return ofBatches.Length < 2 ? null : Estimate.Of(ofBatches) with { Mean = waits.Percentile(Percentiles[index].Share) };
    }

    private sealed record Batch(
        double Takings, double Pay, double ConsumerSurplus, double ProviderSurplus,
        long Customers, long Served, double TotalWait, double[] Percentiles);
}
