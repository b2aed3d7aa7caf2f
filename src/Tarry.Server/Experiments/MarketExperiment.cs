using System.ComponentModel;
using System.Text.Json.Serialization;
using Tarry.Server.Journal;

namespace Tarry.Server.Experiments;

[JsonConverter(typeof(CamelCaseEnum<ExperimentState>))]
internal enum ExperimentState
{
    Scheduled,
    Running,
    Stopped,
    Finished,
}

/// <summary>A market's latest experiment, as clients read it.</summary>
internal sealed record MarketExperiment(
    string Id,
    ExperimentState State,
    [property: Description("Its first day, in its time zone.")] DateOnly From,
    int Days,
    string TimeZone,
    [property: Description("When it was put, in UTC.")] DateTime StartedAt,
    IReadOnlyList<ExperimentArm> Arms,
    DateTime? StoppedAt = null,
    [property: Description("Why it stopped.")] string? Reason = null)
{
    public static MarketExperiment Of(ExperimentStanding standing, bool hasBegun)
    {
        ExperimentState state = standing switch
        {
            { Finished: true } => ExperimentState.Finished,
            { StoppedAt: not null } => ExperimentState.Stopped,
            _ => hasBegun ? ExperimentState.Running : ExperimentState.Scheduled,
        };
        ExperimentArm[] arms = [.. standing.Arms.Select(ExperimentArm.Of)];
        return new(
            standing.Id,
            state,
            standing.From,
            standing.Days,
            standing.TimeZone ?? "UTC",
            standing.StartedAt,
            arms,
            standing.StoppedAt,
            standing.Reason);
    }
}

/// <summary>One arm's counts so far. They are for watching; "tarry experiment analyze" gives the effects.</summary>
internal sealed record ExperimentArm(
    string Arm,
    long Quotes,
    long Orders,
    [property: Description("Until an order was served, cancelled or released.")] double? MeanWaitSeconds = null)
{
    public static ExperimentArm Of(ArmTally tally)
    {
        double ended = tally.Ended.Sum();
        return new(tally.Arm, tally.Quotes.Sum(), tally.Orders.Sum(), ended > 0 ? Math.Round(tally.WaitSeconds.Sum() / ended, 1) : null);
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(MarketExperiment))]
internal sealed partial class ExperimentViewJson : JsonSerializerContext;
