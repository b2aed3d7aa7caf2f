using Tarry.Output;
using Tarry.Planning.Experiments;

namespace Tarry.Reports.Experiments;

/// <summary>Outcomes and their effects as people read them.</summary>
internal static class OutcomeNames
{
    public static string Of(Outcome outcome) => outcome switch
    {
        Outcome.Wait => "Mean wait",
        Outcome.Unserved => "Unserved requests",
        Outcome.Revenue => "Fares",
        Outcome.ProviderHours => "Provider hours",
        _ => outcome.ToString(),
    };

    /// <summary>A size without its sign.</summary>
    public static string Size(Outcome outcome, double share) => InUnit(outcome, Format.Percent(share, Decimals(outcome)));

    public static string Change(Outcome outcome, double share) => InUnit(outcome, Format.Change(share, Decimals(outcome)));

    private static int Decimals(Outcome outcome) => outcome == Outcome.Unserved ? 2 : 1;

    private static string InUnit(Outcome outcome, string percent) => outcome == Outcome.Unserved ? $"{percent[..^1]} pt" : percent;
}
