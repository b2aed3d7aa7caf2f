using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Pooling.Selling;

namespace Tarry.Pooling;

/// <summary>
/// Holds riders until their collective value reaches the threshold, the vehicle is full or a deadline comes, and serves them together.
/// </summary>
/// <param name="rules">Thresholds and prices.</param>
/// <param name="spoil">Multiplies the price of the fastest option, for audits.</param>
internal sealed class PoolingMechanism(IPoolingRules rules, double spoil = 1) : Mechanism
{
    private const string NoSeat = "There is no free seat at the moment. Please ask again shortly.";
    private const string TooLow = "There is no option at or below this valuation.";
    private const string NeverPays = "No trip can cover its cost in this market.";
    private const string NoSupplier = "Nobody is free to serve you at once any more. Please ask for a new quote.";
    private const string WaitedOut = "Nobody became free to serve you within the longest wait. You have not been charged.";
    private readonly PoolingMarket market = rules.Market;
    private readonly List<Rider> riders = [];
    private readonly ProviderQueue providers = new();

    // The collective value as of the last change. It decays as one, so an event costs the same however many wait.
    private double collectiveValue, changed, lastDeparture;
    private double firstDeadline = double.PositiveInfinity;
    private bool mustReview;

    public override double NextDue => firstDeadline;

    public override bool NeedsProviders => !market.HasUnlimitedSupply;

    private bool HasSupplier => market.HasUnlimitedSupply || providers.Count > 0;

    private int Capacity => market.Seats ?? int.MaxValue;

    public override Explanation Explain(MenuOption option, Units units) => Quoted.Explain(option, units);

    public override IReadOnlyList<Gauge> Gauges(double time) =>
    [
        new("collectiveValue", CollectiveValue(time), IsMoney: true),
        new("threshold", Threshold(), IsMoney: true),
        new("lastTripValue", lastDeparture, IsMoney: true),
        new("waiting", riders.Count),
        new("suppliers", market.HasUnlimitedSupply ? double.PositiveInfinity : providers.Count),
    ];

    public override JsonObject Save() => new()
    {
        ["time"] = changed,
        ["collectiveValue"] = collectiveValue,
        ["lastTripValue"] = lastDeparture,
        ["riders"] = JsonText.List(riders, rider => rider.Save()),
        ["providers"] = providers.Save(),
    };

    public override void Restore(JsonObject state)
    {
        (changed, collectiveValue, lastDeparture) =
            (SavedState.Number(state["time"]), SavedState.Number(state["collectiveValue"]), SavedState.Number(state["lastTripValue"]));
        riders.AddRange(SavedState.List(state["riders"]).Select(Rider.Restore));
        providers.Restore(state["providers"]);
        firstDeadline = FirstDeadline();

        // New inputs may have lowered the threshold or the seats. The next event, whose time is known, acts on that.
        mustReview = ShouldLeave(changed);
    }

    protected override void Ask(double time, long party, in Request request, Decisions decisions)
    {
        CatchUp(time, decisions);
        PoolingState state = StateAt(time);
        IReadOnlyList<PoolingOption> options = request.Valuation switch
        {
            null => rules.Menu(state),
            double valuation and >= 0 when rules.Offer(state, Math.Min(valuation, double.MaxValue)) is { } own => new[] { own },
            _ => [],
        };
        if (options.Count > 0)
        {
            bool isFastest = request.Valuation is null || options[0].IsImmediate;
            decisions.Offer(time, party, Quoted.Menu(options, new QuoteRules(market.DecayRate), isFastest ? spoil : 1));
        }
        else
        {
            string reason = request.Valuation is null || riders.Count >= Capacity ? NoSeat : TooLow;
            decisions.OfferNothing(time, party, rules.Serves ? reason : NeverPays);
        }
    }

    protected override void Accept(double time, long party, MenuOption option, Decisions decisions)
    {
        if (IndexOf(party) >= 0)
        {
            return;
        }

        CatchUp(time, decisions);
        bool isImmediate = option.Id == Quoted.Now;
        if (riders.Count >= Capacity || (isImmediate && !HasSupplier))
        {
            decisions.Refuse(time, party, riders.Count >= Capacity ? NoSeat : NoSupplier);
            return;
        }

        var rider = Rider.Accepting(party, time, option);
        collectiveValue = CollectiveValue(time) + rider.Credit;
        changed = time;
        firstDeadline = Math.Min(firstDeadline, rider.Deadline);
        riders.Add(rider);
        if (isImmediate)
        {
            Leave(time, decisions);
        }

        Review(time, decisions);
    }

    protected override void Cancel(double time, long party, Decisions decisions)
    {
        if (IndexOf(party) is >= 0 and int index)
        {
            Release(time, index, Cancelled, decisions);
        }
    }

    protected override void ProviderArrives(double time, long provider, Decisions decisions)
    {
        providers.Add(provider);
        Review(time, decisions);
    }

    protected override void ProviderLeaves(double time, long provider, Decisions decisions) => providers.Remove(provider);

    protected override void FallDue(double time, Decisions decisions)
    {
        if (HasSupplier)
        {
            Leave(time, decisions);
        }
        else
        {
            Release(time, riders.FindIndex(rider => rider.Deadline == firstDeadline), WaitedOut, decisions);
        }
    }

    private PoolingState StateAt(double time) => new()
    {
        Suppliers = providers.Count,
        Waiting = riders.Count,
        CollectiveValue = CollectiveValue(time),
        Waited = market.LongestWait is { } longest ? Math.Max(0, longest - (firstDeadline - time)) : 0,
    };

    private double CollectiveValue(double time) =>
        collectiveValue == 0 || time <= changed ? collectiveValue : collectiveValue * Math.Exp(-market.DecayRate * (time - changed));

    private double Threshold() => rules.Threshold(providers.Count, Math.Max(riders.Count, 1));

    // Riders admitted before a re-pricing closed the market are served as soon as can be.
    private bool ShouldLeave(double time) => riders.Count > 0 && HasSupplier && (!rules.Serves || CollectiveValue(time) >= Threshold());

    private void Review(double time, Decisions decisions)
    {
        while (ShouldLeave(time))
        {
            Leave(time, decisions);
        }
    }

    private void CatchUp(double time, Decisions decisions)
    {
        if (mustReview)
        {
            mustReview = false;
            Review(time, decisions);
        }
    }

    private void Leave(double time, Decisions decisions)
    {
        long provider = providers.Take();
        int count = Math.Min(riders.Count, Capacity);
        lastDeparture = CollectiveValue(time);
        for (int i = 0; i < count; i++)
        {
            decisions.ServeAndCharge(time, riders[i].Party, provider, riders[i].ChargeAt(time));
        }

        decisions.Pay(time, provider, market.ServiceCost);
        riders.RemoveRange(0, count);
        Recount(time);
    }

    private void Release(double time, int index, string reason, Decisions decisions)
    {
        decisions.Release(time, riders[index].Party, reason);
        riders.RemoveAt(index);
        Recount(time);
        Review(time, decisions);
    }

    private void Recount(double time)
    {
        (collectiveValue, changed, firstDeadline) = (0, time, FirstDeadline());
        foreach (Rider rider in riders)
        {
            collectiveValue += rider.CreditAt(time);
        }
    }

    private double FirstDeadline() => riders.Count == 0 ? double.PositiveInfinity : riders.Min(rider => rider.Deadline);

    private int IndexOf(long party)
    {
        int index = riders.Count - 1;
        while (index >= 0 && riders[index].Party != party)
        {
            index--;
        }

        return index;
    }
}
