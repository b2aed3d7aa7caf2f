using System.Text.Json.Serialization;
using Tarry.Logs;
using Tarry.Logs.Tables;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Scenarios;

namespace Tarry.Planning.Experiments;

/// <summary>A designed experiment, as experiment.json holds it. Every format version up to this one's must open for ever.</summary>
internal sealed record Experiment
{
    public const string FormatName = "tarry-experiment";
    public const int NewestVersion = 1;
    public const int MostDays = 364;
    private const string Remedy = "Use an experiment.json as \"tarry experiment design\" wrote it.";

    public string Format { get; init; } = FormatName;

    public int FormatVersion { get; init; } = NewestVersion;

    /// <summary>Tells experiments apart in journals and results. It gives no arm away.</summary>
    public required string Id { get; init; }

    /// <summary>It starts at the local midnight that begins this day.</summary>
    public required DateOnly From { get; init; }

    public required int Days { get; init; }

    public required int Seed { get; init; }

    public string? TimeZone { get; init; }

    public string? Currency { get; init; }

    public required ExperimentGuardrails Guardrails { get; init; }

    public required Power Power { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>What is varied, each by its own coins. The first is the main question.</summary>
    public required IReadOnlyList<Factor> Factors { get; init; }

    /// <summary>With a factor of the kind <see cref="FactorKind.Plan"/>.</summary>
    public PlanArm? Plan { get; init; }

    public required Baseline Baseline { get; init; }

    [JsonIgnore]
    public DateOnly LastDay => From.AddDays(Days - 1);

    public static Experiment Load(string path) => Scenario.InFile(path, () => Parse(TextFile.Read(path, ExperimentJson.LargestBytes)));

    public static Experiment Parse(string json)
    {
        Experiment read = ExperimentJson.Read<Experiment>(json, FormatName, NewestVersion, Remedy);
        Check(read.Id.Length is > 0 and <= 64 && read.Id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'), "id");
        Check(read.From.Year is > 1970 and < 2099, "from");
        Check(read.Days is >= 1 and <= MostDays, "days");
        Check(read.Factors.Count > 0 && read.Factors.DistinctBy(factor => factor.Kind).Count() == read.Factors.Count, "factors");
        Check(read.Factors.All(factor => factor.IsSound(read.Days)), "factors");
        Check(read.Factors.Any(factor => factor.Kind == FactorKind.Plan) == read.Plan is not null && read.Plan?.IsSound() != false, "plan");
        Check(read.Baseline.IsSound(), "baseline");
        Check(read.Power.Effects.Values.All(precision => precision is not null), "power");
        Check(read.Guardrails is { LargestOrderDrop: > 0 and <= 1, LargestWaitIncrease: not < 0, WaitAllowance: >= 0 }, "guardrails");
        if (read.TimeZone is not null)
        {
            _ = LocalClock.Of(read.TimeZone);
        }

        return read;
    }

    public Schedule ToSchedule() => new(From, Days, Factors, Plan);

    public string ToJson() => ExperimentJson.Write(this);

    private static void Check(bool holds, string key) =>
        Input.Require.That(holds, key, "It is out of range, or does not fit the rest.", Remedy);
}

/// <summary>When an experiment must stop, and the limits on prices that it was designed within.</summary>
internal sealed record ExperimentGuardrails
{
    /// <summary>The share by which one arm's orders may fall short of the other's.</summary>
    public required double LargestOrderDrop { get; init; }

    /// <summary>The share by which one arm's mean wait may exceed the other's; null for no limit.</summary>
    public double? LargestWaitIncrease { get; init; }

    /// <summary>Minutes by which it may do so in any case.</summary>
    public required double WaitAllowance { get; init; }

    /// <summary>For a cell's average trip.</summary>
    public double? PriceCap { get; init; }

    public double? PriceFloor { get; init; }
}
