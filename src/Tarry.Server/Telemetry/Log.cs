using Microsoft.Extensions.Logging;

namespace Tarry.Server.Telemetry;

/// <summary>Everything that the service logs. Keys, connection strings and request bodies never are.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Listening on {Urls}, with the journal in {Store}.")]
    public static partial void Listening(this ILogger log, string urls, string store);

    [LoggerMessage(2, LogLevel.Information, "Stopped.")]
    public static partial void Stopped(this ILogger log);

    [LoggerMessage(3, LogLevel.Information, "Market {Market} is at version {Version} of model {Model}.")]
    public static partial void Priced(this ILogger log, string market, int? version, string? model);

    [LoggerMessage(4, LogLevel.Information, "Market {Market} was loaded at sequence {Sequence}, replaying {Replayed} entries.")]
    public static partial void Loaded(this ILogger log, string market, long sequence, int replayed);

    [LoggerMessage(5, LogLevel.Error, "The store failed, so requests get 503: {Reason}")]
    public static partial void StoreFailed(this ILogger log, string reason);

    [LoggerMessage(6, LogLevel.Error, "A request to {Target} failed through a fault of Tarry's own.")]
    public static partial void Failed(this ILogger log, string target, Exception? fault);

    [LoggerMessage(7, LogLevel.Warning, "This node has lost its place in the cluster, and joins it again: {Reason}")]
    public static partial void Rejoining(this ILogger log, string reason);

    [LoggerMessage(8, LogLevel.Debug, "{Method} {Path} gave {Status} in {Milliseconds:0.0} ms.")]
    public static partial void Answered(this ILogger log, string method, string? path, int status, double milliseconds);

    [LoggerMessage(9, LogLevel.Information, "Joined the cluster as {Address}.")]
    public static partial void Joined(this ILogger log, System.Net.IPEndPoint address);

    [LoggerMessage(30, LogLevel.Warning, "Market {Market}: experiment {Experiment} has ended. {Reason}")]
    public static partial void ExperimentStopped(this ILogger log, string market, string? experiment, string? reason);

    [LoggerMessage(10, LogLevel.Error, "Market {Market}: {Reason}")]
    public static partial void ClockSetBack(this ILogger log, string market, string? reason);

    [LoggerMessage(11, LogLevel.Information, "Archived {Events} events in {Folder}.")]
    public static partial void Archived(this ILogger log, long events, string folder);

    [LoggerMessage(12, LogLevel.Error, "Old events could not be archived, and stay in the store until the next try: {Reason}")]
    public static partial void ArchivingFailed(this ILogger log, string reason);
}
