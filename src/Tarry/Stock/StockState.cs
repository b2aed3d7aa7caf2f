using Tarry.Input;

namespace Tarry.Stock;

/// <summary>Where a sale stands when a buyer has just arrived.</summary>
public sealed record StockState
{
    /// <summary>In time units since the sale opened, up to and including the deadline.</summary>
    public required double Time { get; init => field = Require.NotNegative(value); }

    /// <summary>Every buyer so far, this one too (n in Gershkov et al.).</summary>
    public required int Arrivals { get; init => field = Require.Count(value, 0, 100_000_000); }

    /// <summary>The units not yet sold, at least 1.</summary>
    public required int UnitsLeft { get; init => field = Require.Count(value, 1, StockMarket.MostUnits); }

    /// <summary>The valuations of the earlier buyers who still wait, in any order.</summary>
    public IReadOnlyList<double> Waiting { get; init => field = [.. Require.Given(value).Select(one => Require.NotNegative(one))]; } = [];

    /// <summary>
    /// When each of those arrived. It matters only where valuations rise; if it is empty they count as having just arrived.
    /// </summary>
    public IReadOnlyList<double> WaitingSince { get; init => field = [.. Require.Given(value).Select(one => Require.NotNegative(one))]; } =
        [];

    internal void Check(StockMarket market)
    {
        Require.That(!(Time > market.Deadline), "time", "It is after the deadline.", "Use a time up to the deadline.");
        Require.Count(UnitsLeft, 1, market.Units, nameof(UnitsLeft));
        Require.That(
            WaitingSince.Count == 0 || (WaitingSince.Count == Waiting.Count && WaitingSince.All(since => since <= Time)),
            "waitingSince",
            "It does not fit the waiting buyers.",
            "Give one time for each of them, none later than the state's.");
    }
}
