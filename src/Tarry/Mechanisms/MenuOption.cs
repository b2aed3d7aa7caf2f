namespace Tarry.Mechanisms;

/// <summary>One line of a quote. Its terms hold however the market moves afterwards.</summary>
/// <param name="Id">A short word, unique within the quote, such as "now" or "wait-2".</param>
/// <param name="Price">The most a buyer can be charged, or the least a seller is paid.</param>
/// <param name="ExpectedWait">In the scenario's time unit; null where it is unbounded or unknown.</param>
internal sealed record MenuOption(string Id, double Price, double? ExpectedWait)
{
    public Side Side { get; init; }

    /// <summary>The average charge if served, where waiting lowers it.</summary>
    public double? ExpectedCharge { get; init; }

    /// <summary>The wait that nine in ten do not exceed.</summary>
    public double? LongWait { get; init; }

    public double? ServiceProbability { get; init; }

    public double? SharingProbability { get; init; }

    /// <summary>Finite numbers that the mechanism needs back on acceptance, in an order of its own. Customers never see them.</summary>
    public double[] Terms { get; init; } = [];
}

/// <summary>An option in a customer's words.</summary>
/// <param name="Label">A title for a phone's screen, such as "Wait and save".</param>
/// <param name="Why">A sentence or two on how the price comes about and what is promised.</param>
internal sealed record Explanation(string Label, string Why);
