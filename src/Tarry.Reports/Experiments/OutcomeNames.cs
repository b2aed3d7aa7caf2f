using Tarry.Output;
using Tarry.Planning.Experiments;

namespace Tarry.Reports.Experiments;

/// <summary>Outcomes and their effects as people read them.</summary>
internal static class OutcomeNames
{
    public static string Of(Metric outcome) => outcome switch
    {
        Metric.Wait => "Mean wait",
        Metric.Unserved => "Unserved requests",
        Metric.Revenue => "Fares",
        Metric.ProviderHours => "Provider hours",
        _ => outcome.ToString(),
    };

    /// <summary>A size without its sign.</summary>
    public static string Size(Metric outcome, double share) => InUnit(outcome, Format.Percent(share, Decimals(outcome)));

    public static string Change(Metric outcome, double share) => InUnit(outcome, Format.Change(share, Decimals(outcome)));

    private static int Decimals(Metric outcome) => outcome == Metric.Unserved ? 2 : 1;

    private static string InUnit(Metric outcome, string percent) => outcome == Metric.Unserved ? $"{percent[..^1]} pt" : percent;
}
