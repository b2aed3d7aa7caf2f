using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Columns;

/// <summary>A table with all that is needed to find its columns. <c>Named</c> has the user's choices that apply to it.</summary>
internal sealed record LogSource(
    Table Table,
    LogHeader Header,
    ColumnPreview Preview,
    IReadOnlyDictionary<TripField, string> Named,
    TripLogOptions Options,
    InspectCommandLine Command)
{
    /// <summary>What keeps a plan from being trusted, each as a clause about the log. A warning says more of each.</summary>
    public HashSet<string> Limitations { get; } = [];

    /// <summary>Null for a file that was given by its own name.</summary>
    public SharedSample? Shared { get; init; }

    public void Doubt(string clause) => Limitations.Add(clause);
}
