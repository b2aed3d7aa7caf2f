using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace Tarry.Mechanisms;

/// <summary>
/// A market's rules as a deterministic state machine: the same events give the same decisions. The simulator, the audit,
/// the backtest and the live service all drive it. It reads no clock, draws no unseeded number, and serves one thread at a time.
/// </summary>
internal abstract class Mechanism
{
    protected const string Cancelled = "Cancelled.";

    /// <summary>When the next decision falls due if nothing else happens; infinity if none will.</summary>
    public virtual double NextDue => double.PositiveInfinity;

    /// <summary>Whether customers wait for providers who must be announced by <see cref="EventKind.ProviderArrives"/>.</summary>
    public virtual bool NeedsProviders => false;

    /// <summary>
    /// Adds the event's decisions, after those of everything that fell due up to and including its time.
    /// An event about somebody unknown, or of a kind that the market has no use for, changes nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(in MarketEvent happening, Decisions decisions)
    {
        (EventKind kind, double time, long party) = happening;
        for (double due = NextDue; due <= time; due = NextDue)
        {
            FallDue(due, decisions);
        }

        switch (kind)
        {
            case EventKind.Ask:
                Ask(time, party, happening.Request, decisions);
                break;
            case EventKind.Accept:
                ArgumentNullException.ThrowIfNull(happening.Option);
                Accept(time, party, happening.Option, decisions);
                break;
            case EventKind.Cancel:
                Cancel(time, party, decisions);
                break;
            case EventKind.ProviderArrives:
                ProviderArrives(time, party, decisions);
                break;
            case EventKind.ProviderLeaves:
                ProviderLeaves(time, party, decisions);
                break;
        }
    }

    /// <summary>
    /// Words for an option that this mechanism offered. They are made on request, so that simulations need not pay for them.
    /// </summary>
    public abstract Explanation Explain(MenuOption option, Output.Units units);

    /// <summary>The state at a glance, at a time no earlier than the last event.</summary>
    public abstract IReadOnlyList<Gauge> Gauges(double time);

    /// <summary>The whole state, in finite numbers. Users' data folders hold these, so every later version must restore them.</summary>
    public abstract JsonObject Save();

    /// <summary>
    /// Takes over, on a new mechanism, the state that one of the same model saved. Its inputs may have differed:
    /// that is how a market is re-priced while open orders keep their terms.
    /// </summary>
    public abstract void Restore(JsonObject state);

    /// <summary>Acts on what is due, which moves <see cref="NextDue"/> on.</summary>
    protected virtual void FallDue(double time, Decisions decisions)
    {
    }

    protected abstract void Ask(double time, long party, in Request request, Decisions decisions);

    protected abstract void Accept(double time, long party, MenuOption option, Decisions decisions);

    protected abstract void Cancel(double time, long party, Decisions decisions);

    protected virtual void ProviderArrives(double time, long provider, Decisions decisions)
    {
    }

    protected virtual void ProviderLeaves(double time, long provider, Decisions decisions)
    {
    }
}

/// <summary>One number of a market's state.</summary>
/// <param name="Name">Its JSON name, such as "waiting" or "collectiveValue".</param>
/// <param name="Value">Infinite where there is none, as for a threshold without suppliers.</param>
/// <param name="IsMoney">Amounts are charted together, and so are counts.</param>
internal readonly record struct Gauge(string Name, double Value, bool IsMoney = false);
