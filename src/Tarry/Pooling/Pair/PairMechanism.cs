using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Pooling.Pair.Solving;
using Tarry.Pooling.Selling;

namespace Tarry.Pooling.Pair;

/// <summary>What a pair market quotes to a plain request, made once for all its mechanisms.</summary>
/// <param name="Solution">The exact terms.</param>
/// <param name="MenuSize">The first customer's options with a wait.</param>
/// <param name="AnswerTime">How long the first customer is held for the second one's answer, in time units.</param>
internal sealed record PairQuotes(PairSolution Solution, int MenuSize, double AnswerTime)
{
    public IReadOnlyList<PoolingOption> First { get; } = Solution.Menu(MenuSize).Options;

    public IReadOnlyList<PoolingOption> FirstWithBothSuppliers { get; } =
        new PairMenu(Solution.Market, Solution.FirstWithBothSuppliers, Solution.Second, MenuSize).Options;

    public IReadOnlyList<PoolingOption> Stranded { get; } = Solution.Market.AwaitsSupplier ? Solution.Second.StrandedMenu() : [];
}

/// <summary>
/// Takes customers two by two. The first may be held until the second has answered her quote, by accepting, by cancelling or by
/// letting the time for an answer pass. Then they share, or the first is served alone if that still pays, or she is released.
/// </summary>
/// <param name="quotes">The rules and prices.</param>
/// <param name="spoil">Multiplies the price of the first customer's fastest option, for audits.</param>
internal sealed class PairMechanism(PairQuotes quotes, double spoil = 1) : Mechanism
{
    private const string NoOption = "There is no option for you at the moment.";
    private const string Gone = "What was offered is gone. Please ask for a new quote.";
    private const string NoPartner = "Nobody came to share the trip in time. You have not been charged.";
    private const string NoSupplier = "Nobody became free to serve you in time. You have not been charged.";
    private readonly PairSolution solution = quotes.Solution;
    private readonly PairMarket market = quotes.Solution.Market;
    private readonly ProviderQueue providers = new();

    // The first customer while she waits for a partner, and a second one who waits for a supplier.
    private Rider? held, stranded;
    private (long Party, double AnswerBy)? partner;
    private bool nextIsSecond;

    public override double NextDue => Math.Min(partner?.AnswerBy ?? double.PositiveInfinity, stranded?.Deadline ?? double.PositiveInfinity);

    public override bool NeedsProviders => market.AwaitsSupplier;

    private int Suppliers => market.AwaitsSupplier ? providers.Count : 2;

    private double Threshold => partner is null ? First.Threshold : market.ServiceCost;

    private FirstCustomer First => Suppliers > 1 ? solution.FirstWithBothSuppliers : solution.First;

    public override Explanation Explain(MenuOption option, Units units) => Quoted.Explain(option, units);

    public override IReadOnlyList<Gauge> Gauges(double time) =>
    [
        new("collectiveValue", (held?.CreditAt(time) ?? 0) + (stranded?.CreditAt(time) ?? 0), IsMoney: true),
        new("threshold", Suppliers == 0 ? double.PositiveInfinity : Threshold, IsMoney: true),
        new("waiting", (held is null ? 0 : 1) + (stranded is null ? 0 : 1)),
        new("suppliers", Suppliers),
    ];

    public override JsonObject Save() => new()
    {
        ["held"] = held?.Save(),
        ["stranded"] = stranded?.Save(),
        ["partner"] = partner is var (party, answerBy) ? new JsonObject { ["party"] = party, ["answerBy"] = answerBy } : null,
        ["nextIsSecond"] = nextIsSecond,
        ["providers"] = providers.Save(),
    };

    public override void Restore(JsonObject state)
    {
        held = state["held"] is { } first ? Rider.Restore(first) : null;
        stranded = state["stranded"] is { } second ? Rider.Restore(second) : null;
        partner = state["partner"] is { } asked ? (SavedState.Whole(asked["party"]), SavedState.Number(asked["answerBy"])) : null;
        nextIsSecond = state["nextIsSecond"]?.GetValue<bool>() ?? false;
        providers.Restore(state["providers"]);
    }

    protected override void Ask(double time, long party, in Request request, Decisions decisions)
    {
        bool isSecond = nextIsSecond || held is not null;
        nextIsSecond = !isSecond;
        IReadOnlyList<PoolingOption> options = isSecond ? ForSecond(time, request.Valuation) : ForFirst(request.Valuation);
        if (held is not null)
        {
            partner ??= (party, Math.Max(time + quotes.AnswerTime, Math.BitIncrement(time)));
        }

        if (options.Count == 0)
        {
            // She has nothing to answer, so the first need not wait for it. The offer stays the last decision.
            SettleIfPartner(time, party, decisions);
            decisions.OfferNothing(time, party, NoOption);
            return;
        }

        bool isSpoiled = !isSecond && (request.Valuation is null || options[0].IsImmediate || double.IsInfinity(First.Threshold));
        decisions.Offer(
            time,
            party,
            Quoted.Menu(options, new QuoteRules(market.DecayRate, market.SharingUtility, IsSecond: isSecond), isSpoiled ? spoil : 1));
    }

    protected override void Accept(double time, long party, MenuOption option, Decisions decisions)
    {
        if (party == held?.Party || party == stranded?.Party)
        {
            return;
        }

        var rider = Rider.Accepting(party, time, option);
        bool isSecond = Quoted.IsForSecond(option);
        bool shares = isSecond && option.SharingProbability == 1;
        bool isImmediate = option.Id is Quoted.Now or Quoted.Share;
        bool isPlaceTaken = (isSecond ? stranded : held) is not null;
        if (isImmediate ? Suppliers == 0 || (shares && held is null) : isPlaceTaken)
        {
            decisions.Refuse(time, party, Gone);
        }
        else if (shares && held is { } first)
        {
            long provider = providers.Take();
            decisions.ServeAndCharge(time, first.Party, provider, first.SharedFactor * first.ChargeAt(time));
            decisions.ServeAndCharge(time, party, provider, rider.SharedFactor * rider.Price);
            decisions.Pay(time, provider, (1 + market.SharingExtraCost) * market.ServiceCost);
            held = null;
            partner = null;
        }
        else if (isImmediate)
        {
            ServeAlone(time, rider, decisions);
            SettleIfPartner(time, party, decisions);
        }
        else if (isSecond)
        {
            stranded = rider;
            ServeStranded(time, decisions);
        }
        else
        {
            held = rider;
        }
    }

    protected override void Cancel(double time, long party, Decisions decisions)
    {
        if (party == held?.Party)
        {
            decisions.Release(time, party, Cancelled);
            held = null;
            partner = null;
        }
        else if (party == stranded?.Party)
        {
            decisions.Release(time, party, Cancelled);
            stranded = null;
        }

        SettleIfPartner(time, party, decisions);
    }

    protected override void ProviderArrives(double time, long provider, Decisions decisions)
    {
        providers.Add(provider);
        ServeStranded(time, decisions);
        if (held is { } first && partner is null && Suppliers > 1 && first.CreditAt(time) >= First.Threshold)
        {
            ServeAlone(time, first, decisions);
            held = null;
        }
    }

    protected override void ProviderLeaves(double time, long provider, Decisions decisions) => providers.Remove(provider);

    protected override void FallDue(double time, Decisions decisions)
    {
        if (partner is var (party, answerBy) && answerBy <= time)
        {
            SettleIfPartner(time, party, decisions);
        }
        else if (stranded is { } second)
        {
            decisions.Release(time, second.Party, NoSupplier);
            stranded = null;
        }
    }

    private IReadOnlyList<PoolingOption> ForFirst(double? stated)
    {
        if (Suppliers == 0)
        {
            return [];
        }

        if (stated is { } valuation)
        {
            return Only(First.Offer(valuation));
        }

        if (Suppliers > 1)
        {
            return quotes.FirstWithBothSuppliers;
        }

        return quotes.First;
    }

    private IReadOnlyList<PoolingOption> ForSecond(double time, double? stated)
    {
        if (Suppliers == 0)
        {
            if (stranded is not null)
            {
                return [];
            }

            if (stated is { } own)
            {
                return Only(solution.Second.Stranded(own));
            }

            return quotes.Stranded;
        }

        PoolingOption[] menu = solution.Second.Menu(held?.CreditAt(time));
        return stated is { } valuation ? Only(Array.FindLast(menu, option => option.FromValuation <= valuation)) : menu;
    }

    private static PoolingOption[] Only(PoolingOption? option) => option is null ? [] : [option];

    private void SettleIfPartner(double time, long party, Decisions decisions)
    {
        if (party != partner?.Party || held is not { } first)
        {
            return;
        }

        if (Suppliers > 0 && first.CreditAt(time) >= market.ServiceCost)
        {
            ServeAlone(time, first, decisions);
        }
        else
        {
            decisions.Release(time, first.Party, NoPartner);
        }

        held = null;
        partner = null;
    }

    private void ServeStranded(double time, Decisions decisions)
    {
        if (stranded is { } second && Suppliers > 0)
        {
            ServeAlone(time, second, decisions);
            stranded = null;
        }
    }

    private void ServeAlone(double time, Rider rider, Decisions decisions)
    {
        long provider = providers.Take();
        decisions.ServeAndCharge(time, rider.Party, provider, rider.ChargeAt(time));
        decisions.Pay(time, provider, market.ServiceCost);
    }
}
