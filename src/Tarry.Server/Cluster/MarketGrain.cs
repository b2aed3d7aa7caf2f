using Orleans.Concurrency;
using Orleans.Placement;
using Tarry.Server.Markets;

namespace Tarry.Server.Cluster;

[Alias("tarry.market")]
internal interface IMarketGrain : IGrainWithStringKey
{
    /// <inheritdoc cref="MarketWriter.Handle"/>
    [Alias("handle")]
    Task<Immutable<Reply[]?>> Handle(Immutable<Command[]> commands);
}

/// <summary>Gives a market one home in the cluster. Should it ever have two, the journal's key lets only one of them write.</summary>
[GrainType("market"), HashBasedPlacement]
internal sealed class MarketGrain(NodeServices shared) : Grain, IMarketGrain
{
    private MarketWriter? own;

    public async Task<Immutable<Reply[]?>> Handle(Immutable<Command[]> commands)
    {
        MarketWriter writer = own ??= new MarketWriter(this.GetPrimaryKeyString(), shared);

        // Off the grain's one-at-a-time scheduler, on which a model's parallel loop would wait for itself. Calls still take turns.
        Reply[]? replies = await Task.Run(() => writer.Handle(commands.Value));
        if (writer.Exists)
        {
            // Solving again can take a minute, so an idle market stays in memory.
            DelayDeactivation(TimeSpan.FromDays(1));
        }

        return new(replies);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        shared.Metrics.Forget(this.GetPrimaryKeyString());
        return Task.CompletedTask;
    }
}
