using System.Runtime.CompilerServices;
using Tarry.Mechanisms;

namespace Tarry.Simulation;

/// <summary>A simulation's hand on a mechanism. Each call returns its decisions, which are valid until the next call.</summary>
internal sealed class MarketDriver(Mechanism mechanism, Trace? trace = null)
{
    private readonly Decisions decisions = new();
    private readonly Request plain = new() { Side = Side.Buyer };

    public Mechanism Mechanism => mechanism;

    public ReadOnlySpan<Decision> Apply(MarketEvent happening) => Apply(happening.Kind, happening.Time, happening.Party, happening.Request, happening.Option);

    public ReadOnlySpan<Decision> AdvanceTo(double time) => Apply(EventKind.TimePasses, time, 0, in plain);

    /// <summary>The offer is the last of the decisions.</summary>
    public ReadOnlySpan<Decision> Ask(double time, long party) => Apply(EventKind.Ask, time, party, in plain);

    /// <inheritdoc cref="Ask(double, long)"/>
    public ReadOnlySpan<Decision> Ask(double time, long party, scoped in Request request) => Apply(EventKind.Ask, time, party, in request);

    public ReadOnlySpan<Decision> Accept(double time, long party, MenuOption option) => Apply(EventKind.Accept, time, party, in plain, option);

    public ReadOnlySpan<Decision> Cancel(double time, long party) => Apply(EventKind.Cancel, time, party, in plain);

    public ReadOnlySpan<Decision> ProviderArrives(double time, long provider) => Apply(EventKind.ProviderArrives, time, provider, in plain);

    public ReadOnlySpan<Decision> ProviderLeaves(double time, long provider) => Apply(EventKind.ProviderLeaves, time, provider, in plain);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Decision> Apply(EventKind kind, double time, long party, scoped in Request request, MenuOption? option = null)
    {
        decisions.Clear();
        if (trace is null)
        {
            mechanism.Apply(kind, time, party, in request, option, decisions);
        }
        else
        {
            trace.Apply(mechanism, new MarketEvent(kind, time, party) { Request = request, Option = option }, decisions);
        }

        return decisions.All;
    }
}
