using System.Runtime.CompilerServices;

namespace Tarry.Mechanisms;

// Journals store these by name. Add to them, but never rename one.
internal enum DecisionKind
{
    /// <summary>The one answer to each Ask. An empty menu comes with a reason.</summary>
    Offer,

    /// <summary>An acceptance is turned down, since what was offered is gone. Nothing has changed.</summary>
    Refuse,

    /// <summary>A customer is served. Those who share one service have the same time and provider.</summary>
    Serve,

    /// <summary>Follows each Serve, and never exceeds the accepted option's price.</summary>
    Charge,

    /// <summary>Follows the last Charge of a service, where somebody is to be paid for it. A matched seller's order ends with it.</summary>
    Pay,

    /// <summary>A waiting customer or seller is let go, uncharged. It also confirms a Cancel.</summary>
    Release,
}

/// <summary>What a mechanism does. An acceptance that is neither refused nor served at once is waiting.</summary>
/// <param name="Kind">What is done.</param>
/// <param name="Time">When it fell due, which may be before the event that brought it out.</param>
/// <param name="Party">To whom: the provider or seller for Pay, otherwise whoever asked or accepted.</param>
internal readonly record struct Decision(DecisionKind Kind, double Time, long Party)
{
    /// <summary>With Serve: the provider or seller, who is no longer free. 0 where supply has no names, here and as Pay's party.</summary>
    public long Provider { get; init; }

    /// <summary>With Charge and Pay: not yet rounded.</summary>
    public double Amount { get; init; }

    public IReadOnlyList<MenuOption>? Options { get; init; }

    /// <summary>With Refuse, Release and an empty Offer: a sentence for the customer.</summary>
    public string? Reason { get; init; }
}

/// <summary>Where a mechanism puts its decisions, in order.</summary>
internal sealed class Decisions
{
    private Decision[] items = new Decision[8];
    private int count;

    public ReadOnlySpan<Decision> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(items, 0, count);
    }

    public void Clear() => count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(double time, long party, IReadOnlyList<MenuOption> options) =>
        Next() = new(DecisionKind.Offer, time, party) { Options = options };

    public void OfferNothing(double time, long party, string reason) =>
        Next() = new(DecisionKind.Offer, time, party) { Options = [], Reason = reason };

    public void Refuse(double time, long party, string reason) => Next() = new(DecisionKind.Refuse, time, party) { Reason = reason };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ServeAndCharge(double time, long customer, long provider, double amount)
    {
        Next() = new(DecisionKind.Serve, time, customer) { Provider = provider };
        Next() = new(DecisionKind.Charge, time, customer) { Amount = amount };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pay(double time, long provider, double amount) => Next() = new(DecisionKind.Pay, time, provider) { Amount = amount };

    public void Release(double time, long party, string reason) => Next() = new(DecisionKind.Release, time, party) { Reason = reason };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Decision Next()
    {
        Decision[] room = items;
        int place = count++;
        return ref (uint)place < (uint)room.Length ? ref room[place] : ref Grow();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ref Decision Grow()
    {
        Array.Resize(ref items, 2 * items.Length);
        return ref items[count - 1];
    }
}
