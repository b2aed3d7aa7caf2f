using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Tarry.Logs;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments.Inference;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Scenarios;

namespace Tarry.Planning.Experiments.Analysis;

/// <summary>What an experiment showed, as results.json holds it. Every format version up to this one's must open for ever.</summary>
internal sealed record ExperimentResults
{
    public const string FormatName = "tarry-experiment-results";
    public const int NewestVersion = 1;
    private const string Remedy = "Use a results.json as \"tarry experiment analyze\" wrote it.";

    public string Format { get; init; } = FormatName;

    public int FormatVersion { get; init; } = NewestVersion;

    /// <summary>The id in its experiment.json.</summary>
    public required string Experiment { get; init; }

    public required DateOnly From { get; init; }

    public required int Days { get; init; }

    /// <summary>From the start to the end of the log, rounded down.</summary>
    public required int DaysRead { get; init; }

    /// <summary>Until it is, intervals are wider, so that they may be read daily.</summary>
    public required bool Finished { get; init; }

    /// <summary>Its intervals stay the wider ones, since what had been seen may be why it was stopped.</summary>
    public bool StoppedEarly { get; init; }

    public string? Currency { get; init; }

    public required Verdict Decision { get; init; }

    /// <summary>Those of the first comparison.</summary>
    public IReadOnlyDictionary<Metric, Effect> Effects => Comparisons[0].Effects;

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>One for each factor.</summary>
    public required IReadOnlyList<Comparison> Comparisons { get; init; }

    public SupplyFinding? SupplyElasticity { get; init; }

    [JsonConverter(typeof(DemandConverter))]
    public MeasuredDemand? DemandElasticity { get; init; }

    public static ExperimentResults Load(string path) =>
        Scenario.InFile(path, () => Parse(TextFile.Read(path, ExperimentJson.LargestBytes)));

    public static ExperimentResults Parse(string json)
    {
        ExperimentResults read = ExperimentJson.Read<ExperimentResults>(json, FormatName, NewestVersion, Remedy);
        Input.Require.That(read.Comparisons.Count > 0, "comparisons", "It is empty.", Remedy);
        Input.Require.That(
            read.SupplyElasticity is null or { StandardError: >= 0, HorizonHours: >= 0 and < 1e6 },
            "supplyElasticity",
            "It is out of range.",
            Remedy);
        return read;
    }

    public string ToJson() => ExperimentJson.Write(this);

    private sealed class DemandConverter : JsonConverter<MeasuredDemand>
    {
        public override MeasuredDemand Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonNode.Parse(ref reader) is JsonObject json ? MeasuredDemand.FromJson(json) : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, MeasuredDemand value, JsonSerializerOptions options) =>
            value.ToJson().WriteTo(writer);
    }
}

internal enum Course
{
    RollOut,
    Stop,
    GoOn,
}

/// <summary>What to do now.</summary>
/// <param name="Action">Which of the three.</param>
/// <param name="Headline">The same in a few words.</param>
/// <param name="Reasons">Whole sentences.</param>
/// <param name="MoreDays">With <see cref="Course.GoOn"/>.</param>
internal sealed record Verdict(Course Action, string Headline, IReadOnlyList<string> Reasons, int? MoreDays = null);

/// <summary>
/// The treated arm against the control, as a share of the control; for unserved requests, as a difference of shares. The two levels are
/// for an average week, or in minutes for waits.
/// </summary>
internal sealed record Effect(double Estimate, double Low, double High, double StandardError, double Control, double Treated)
    : Finding(Estimate, Low, High, StandardError);

internal enum Compliance
{
    /// <summary>The log does not hold enough to tell.</summary>
    Unchecked,
    Followed,
    Partly,
    Ignored,
}

/// <summary>Whether what was charged, or paid, followed the schedule.</summary>
/// <param name="Compliance">In a word.</param>
/// <param name="StrayDays">Days on which it clearly did not.</param>
/// <param name="Delivered">The difference between the arms, as a share of the scheduled one.</param>
internal sealed record ScheduleCheck(Compliance Compliance, IReadOnlyList<DateOnly> StrayDays, Finding? Delivered = null);

/// <summary>An effect as it stood at the end of a day of the test.</summary>
internal sealed record DailyReading(int Day, double Estimate, double Low, double High);

/// <summary>One factor's two arms.</summary>
internal sealed record Comparison
{
    public required FactorKind Factor { get; init; }

    public required AssignmentUnit Unit { get; init; }

    public required string Control { get; init; }

    public required string Treated { get; init; }

    /// <summary>The independent tosses that the errors rest on.</summary>
    public required int Coins { get; init; }

    /// <summary>Those that were measured: outside the burn-in, in blocks that the log holds whole.</summary>
    public required long Requests { get; init; }

    public required IReadOnlyDictionary<Metric, Effect> Effects { get; init; }

    public ScheduleCheck? Prices { get; init; }

    public ScheduleCheck? Wages { get; init; }

    /// <summary>The guardrail that an arm has clearly broken.</summary>
    public string? Breach { get; init; }

    /// <summary>What <see cref="Daily"/> follows.</summary>
    public required Metric Watched { get; init; }

    public required IReadOnlyList<DailyReading> Daily { get; init; }

    /// <summary>Whether nothing that was scheduled reached customers or providers.</summary>
    public bool WasIgnored()
    {
        Compliance[] checks = [.. new[] { Prices, Wages }.OfType<ScheduleCheck>().Select(check => check.Compliance)];
        return checks.Contains(Compliance.Ignored) && checks.All(check => check is Compliance.Ignored or Compliance.Unchecked);
    }
}

/// <summary>The elasticity of provider hours to pay a trip.</summary>
internal sealed record SupplyFinding(double Estimate, double Low, double High, double StandardError)
    : Finding(Estimate, Low, High, StandardError)
{
    /// <summary>How long one rate of pay lasted.</summary>
    public required double HorizonHours { get; init; }

    /// <summary>The elasticity to earnings an hour, where those clearly moved.</summary>
    public Finding? ToEarnings { get; init; }

    /// <summary>Shrunk toward the whole. Providers roam, so there is none by zone.</summary>
    public required IReadOnlyList<BandSupply> Bands { get; init; }
}

internal sealed record BandSupply(IReadOnlyList<int> Hours, double Estimate, double Low, double High);
