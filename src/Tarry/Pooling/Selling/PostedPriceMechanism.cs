using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;

namespace Tarry.Pooling.Selling;

/// <summary>The benchmark: one price, no sharing and no waiting.</summary>
internal sealed class PostedPriceMechanism(PoolingMarket market, double price) : Mechanism
{
    private const string NoSupplier = "Nobody is free to serve you.";
    private readonly MenuOption[] menu =
        Quoted.Menu([new PoolingOption { Price = price, IsImmediate = true }], new QuoteRules(market.DecayRate));
    private readonly ProviderQueue providers = new();

    public override bool NeedsProviders => !market.HasUnlimitedSupply;

    private bool HasSupplier => market.HasUnlimitedSupply || providers.Count > 0;

    public override Explanation Explain(MenuOption option, Units units) => Quoted.Explain(option, units);

    public override IReadOnlyList<Gauge> Gauges(double time) => [new("suppliers", providers.Count)];

    public override JsonObject Save() => new() { ["providers"] = providers.Save() };

    public override void Restore(JsonObject state) => providers.Restore(state["providers"]);

    protected override void Ask(double time, long party, in Request request, Decisions decisions)
    {
        if (HasSupplier)
        {
            decisions.Offer(time, party, menu);
        }
        else
        {
            decisions.OfferNothing(time, party, NoSupplier);
        }
    }

    protected override void Accept(double time, long party, MenuOption option, Decisions decisions)
    {
        if (!HasSupplier)
        {
            decisions.Refuse(time, party, NoSupplier);
            return;
        }

        long provider = providers.Take();
        decisions.ServeAndCharge(time, party, provider, option.Price);
        decisions.Pay(time, provider, market.ServiceCost);
    }

    // Nobody ever waits.
    protected override void Cancel(double time, long party, Decisions decisions)
    {
    }

    protected override void ProviderArrives(double time, long provider, Decisions decisions) => providers.Add(provider);

    protected override void ProviderLeaves(double time, long provider, Decisions decisions) => providers.Remove(provider);
}
