using System.Runtime.CompilerServices;
using Tarry.Mechanisms;

namespace Tarry.Simulation;

/// <summary>A simulation's hand on a mechanism. Each call returns its decisions, which are valid until the next call.</summary>
internal sealed class MarketDriver(Mechanism mechanism, Trace? trace = null)
{
    private readonly Decisions decisions = new();

    public Mechanism Mechanism => mechanism;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Decision> Apply(MarketEvent happening)
    {
        decisions.Clear();
        if (trace is null)
        {
            mechanism.Apply(happening, decisions);
        }
        else
        {
            trace.Apply(mechanism, happening, decisions);
        }

        return decisions.All;
    }

    public ReadOnlySpan<Decision> AdvanceTo(double time) => Apply(new(EventKind.TimePasses, time));

    /// <summary>The offer is the last of the decisions.</summary>
    public ReadOnlySpan<Decision> Ask(double time, long party, Request request = default) =>
        Apply(new(EventKind.Ask, time, party) { Request = request });

    public ReadOnlySpan<Decision> Accept(double time, long party, MenuOption option) =>
        Apply(new(EventKind.Accept, time, party) { Option = option });

    public ReadOnlySpan<Decision> Cancel(double time, long party) => Apply(new(EventKind.Cancel, time, party));

    public ReadOnlySpan<Decision> ProviderArrives(double time, long provider) => Apply(new(EventKind.ProviderArrives, time, provider));

    public ReadOnlySpan<Decision> ProviderLeaves(double time, long provider) => Apply(new(EventKind.ProviderLeaves, time, provider));
}
