using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Stock.Selling;

namespace Tarry.Stock;

/// <summary>
/// The optimal mechanism as a running sale. A buyer pays the price quoted on arrival, at once or when her held bid is served:
/// as the cutoff falls to it, or in the closing auction. The one term of a held bid is its score.
/// </summary>
/// <param name="rules">The solved tables.</param>
/// <param name="spoilPrice">Multiplies the price of buying now, for the audit to catch.</param>
internal sealed class StockMechanism(SaleRules rules, double spoilPrice = 1) : Sale(rules.Market.Units, rules.Market.Deadline)
{
    private const string Hold = "hold";
    private const string Outbid = "Higher or earlier bids claim all the units that are left.";

    // A menu's held bids have these shares of the best held bid's discount factor, and must each save a little on the option above.
    private const double LeastSaving = 0.005;
    private const double LeastChance = 0.02;
    private static readonly double[] MenuShares = [0.85, 0.5, 0.2];
    private PriceCurve curve = new();

    // The held bids in order of service, never more than the units left. Their scores stand apart so that pricing can read them as a span.
    private List<double> scores = [];
    private List<(long Party, double Price)> bids = [];
    private double clock;
    private double? due;

    public override double NextDue => due ??= bids.Count switch
    {
        0 => double.PositiveInfinity,
        int held when held > UnitsLeft => clock,
        _ => rules.ServiceTime(scores[0], clock, Arrivals, UnitsLeft),
    };

    public override Sale Copy()
    {
        var copy = (StockMechanism)base.Copy();
        copy.curve = new PriceCurve();
        copy.scores = [.. scores];
        copy.bids = [.. bids];
        return copy;
    }

    public override Explanation Explain(MenuOption option, Units units)
    {
        if (option.Id == BuyNow)
        {
            return new Explanation(
                "Buy now", "A unit is yours at once. The price follows from the units left, the time left and the demand seen so far.");
        }

        string closing = rules.Market.Deadline is null ? "" : ", or if it is among the highest bids when the sale closes";
        string chance = Format.Percent(Math.Floor(100 * (option.ServiceProbability ?? 0)) / 100, 0);
        return new Explanation(
            "Bid and wait",
            $"We hold your bid of {units.Money(option.Price)} and accept it if demand stays low enough{closing}. "
            + $"We put your chance at {chance} or more. You pay only if you get a unit.");
    }

    public override IReadOnlyList<Gauge> Gauges(double time)
    {
        bool open = UnitsLeft > 0 && !(time > rules.Market.Deadline);
        return
        [
            new("cutoff", open ? rules.Cutoff(time, Arrivals, UnitsLeft) : double.PositiveInfinity, IsMoney: true),
            new(
                "bestWaiting",
                bids.Count > 0 ? rules.Market.ScoringIn(rules.Market.PhaseAt(time)).Valuation(scores[0]) : double.PositiveInfinity,
                IsMoney: true),
            new("unitsLeft", UnitsLeft),
            new("waiting", bids.Count),
            new("expectedRate", rules.Market.Arrivals.ExpectedRate(Math.Min(time, rules.Market.Deadline ?? time), Arrivals)),
        ];
    }

    public override JsonObject Save()
    {
        JsonObject state = base.Save();
        state["time"] = clock;
        state["bids"] = JsonText.List(
            bids.Zip(scores),
            held => new JsonObject { ["party"] = held.First.Party, ["price"] = held.First.Price, ["score"] = held.Second });
        return state;
    }

    public override void Restore(JsonObject state)
    {
        base.Restore(state);
        JsonArray held = state["bids"] as JsonArray ?? [];
        scores = [.. held.Select(bid => Number(bid, "score"))];
        bids = [.. held.Select(bid => (bid?["party"]?.GetValue<long>() ?? 0, Number(bid, "price")))];
        Changed(Number(state, "time"));
    }

    protected override IReadOnlyList<MenuOption> Offer(double time, in Request request)
    {
        Changed(time);
        ValuationMap map = rules.MapAt(time);
        double score = request is { Bid: null, Valuation: { } stated } ? map.Score(stated) : double.PositiveInfinity;
        if (score < 0)
        {
            return [];
        }

        curve.Trace(map, rules.At(time, Arrivals), UnitsLeft, CollectionsMarshal.AsSpan(scores), score);
        BidTerms? terms = request.Bid is { } bid ? curve.ForBid(bid) : curve.ForScore(score);
        if (terms is not { } found)
        {
            return [];
        }

        if ((request.Bid ?? request.Valuation) is { } most)
        {
            return [Option(Hold, found with { Price = Math.Min(found.Price, most) })];
        }

        return Menu(found);
    }

    protected override void Take(double time, long party, MenuOption option, Decisions decisions)
    {
        double score = option.Terms is [var held] ? held : double.PositiveInfinity;
        int rank = scores.FindLastIndex(other => other >= score) + 1;
        if (rank >= UnitsLeft || bids.Exists(bid => bid.Party == party))
        {
            decisions.Refuse(time, party, rank >= UnitsLeft ? Outbid : "You already have a bid.");
            return;
        }

        scores.Insert(rank, score);
        bids.Insert(rank, (party, option.Price));
        Changed(time);
        ReleaseHopeless(time, decisions);
        while (NextDue <= time)
        {
            FallDue(time, decisions);
        }
    }

    protected override void Cancel(double time, long party, Decisions decisions)
    {
        if (bids.FindIndex(bid => bid.Party == party) is >= 0 and var rank)
        {
            Remove(rank, time);
            decisions.Release(time, party, Cancelled);
        }
    }

    protected override void FallDue(double time, Decisions decisions)
    {
        if (bids.Count > UnitsLeft)
        {
            ReleaseHopeless(time, decisions);
            return;
        }

        Sell(time, bids[0].Party, bids[0].Price, decisions);
        Remove(0, time);
    }

    private List<MenuOption> Menu(BidTerms now)
    {
        List<MenuOption> menu = [Option(BuyNow, now)];
        foreach (double share in MenuShares)
        {
            if (curve.ForDiscountFactor(share * curve.BestHold) is { DiscountFactor: >= LeastChance } held
                && held.Price < menu[^1].Price * (1 - LeastSaving))
            {
                menu.Add(Option(string.Create(CultureInfo.InvariantCulture, $"{Hold}-{menu.Count}"), held));
            }
        }

        return menu;
    }

    private MenuOption Option(string heldId, BidTerms terms) => terms.IsNow
        ? new MenuOption(BuyNow, spoilPrice * terms.Price, ExpectedWait: 0) { ServiceProbability = 1 }
        : new MenuOption(heldId, terms.Price, ExpectedWait: null) { ServiceProbability = terms.DiscountFactor, Terms = [terms.Score] };

    private void ReleaseHopeless(double time, Decisions decisions)
    {
        while (bids.Count > UnitsLeft)
        {
            decisions.Release(time, bids[^1].Party, Outbid);
            Remove(bids.Count - 1, time);
        }
    }

    private void Remove(int rank, double time)
    {
        scores.RemoveAt(rank);
        bids.RemoveAt(rank);
        Changed(time);
    }

    private void Changed(double time) => (clock, due) = (time, null);
}
