using System.Text.Json.Nodes;
using Tarry.Matching.Selling;
using Tarry.Matching.Solving;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Matching;

/// <summary>
/// Waiting-adjusted prices with first-come matching. A price is fixed when it is quoted and paid only on a match.
/// At the horizon the unmatched are released, and a new round of the same length opens.
/// </summary>
internal sealed class MatchingMechanism(MatchingSolution solution) : Mechanism
{
    public const string Now = "now";

    // A smaller chance would make the discount that repays the wait too large to hold as money.
    private const double LeastChance = 1e-12;
    private readonly MatchingMarket market = solution.Market;

    // Only one side ever waits.
    private readonly RingQueue<QueuedTrader> line = [];
    private Side waitingSide;
    private double closesAt = solution.Market.Horizon;

    /// <summary>A buyer whose ask would be lower gets no offer.</summary>
    public double MinimumAsk { get; init; } = double.NegativeInfinity;

    /// <summary>Posted prices to quote, with their own odds and no compensation; null for waiting-adjusted ones.</summary>
    public PostedEquilibrium? Posted { get; init; } = solution.IsPosted ? solution.BestPosted : null;

    /// <summary>Multiplies the ask of a buyer who finds a seller waiting.</summary>
    public double SpoilPrice { get; init; } = 1;

    public override double NextDue => line.Count > 0 ? closesAt : double.PositiveInfinity;

    private PricePair Prices => Posted?.Prices ?? solution.Prices;

    public int Waiting(Side side) => side == waitingSide ? line.Count : 0;

    public override Explanation Explain(MenuOption option, Units units)
    {
        if (option.Id == Now)
        {
            return new Explanation("Now", $"A seller is waiting, so you are matched at once for {units.Money(option.Price)}.");
        }

        double basePrice = option.Terms[1];
        string odds =
            $"{Format.Percent(option.ServiceProbability ?? 1, 0)}, and the expected wait is {units.Time(option.ExpectedWait ?? 0)}";
        if (option.Price == basePrice)
        {
            string terms = $"The price is {units.Money(basePrice)}, which counts only if you are matched. The chance of that is {odds}.";
            return new Explanation(option.Side == Side.Seller ? "Offer to sell" : "Join the queue", terms);
        }

        string adjustment = units.Money(Math.Abs(option.Price - basePrice));
        return option.Side == Side.Seller
            ? new Explanation(
                "Offer to sell",
                $"The base bid is {units.Money(basePrice)}, plus {adjustment} for waiting. "
                    + $"For a seller at this time the chance of a match is {odds}. You are paid only if matched.")
            : new Explanation(
                "Join the queue",
                $"No seller is waiting, so {adjustment} is taken off the base price of {units.Money(basePrice)}. "
                    + $"The chance of a match is {odds}. You pay only if matched.");
    }

    public override IReadOnlyList<Gauge> Gauges(double time)
    {
        // An order that is still waiting keeps its round open.
        double close = line.Count > 0 ? closesAt : CloseAfter(time);

        // The ask for a hopeless place falls without bound, and would flatten any chart of the others.
        double lowestShown = Math.Max(MinimumAsk, -Prices.Ask);
        double PriceFor(Side side) =>
            Prices.Trades && Quote(side, time, close) is var option && (side == Side.Seller || option.Price >= lowestShown)
            ? option.Price
            : double.PositiveInfinity;
        return
        [
            new("ask", PriceFor(Side.Buyer), IsMoney: true),
            new("bid", PriceFor(Side.Seller), IsMoney: true),
            new("waitingBuyers", Waiting(Side.Buyer)),
            new("waitingSellers", Waiting(Side.Seller)),
        ];
    }

    public override JsonObject Save() => new()
    {
        ["closesAt"] = closesAt,
        ["horizon"] = market.Horizon,
        ["sellersWait"] = waitingSide == Side.Seller,
        ["line"] = JsonText.List(line, order => new JsonArray(order.Party, order.Price)),
    };

    public override void Restore(JsonObject state)
    {
        waitingSide = (bool?)state["sellersWait"] == true ? Side.Seller : Side.Buyer;
        foreach (JsonArray order in (state["line"]?.AsArray() ?? []).OfType<JsonArray>())
        {
            line.Add(new QueuedTrader((long?)order[0] ?? 0, (double?)order[1] ?? 0));
        }

        // Open orders were priced for their round's close, so a new horizon waits for the next round unless there are none.
        double change = line.Count > 0 ? 0 : market.Horizon - ((double?)state["horizon"] ?? market.Horizon);
        closesAt = ((double?)state["closesAt"] ?? closesAt) + change;
    }

    protected override void Ask(double time, long party, in Request request, Decisions decisions)
    {
        closesAt = CloseAfter(time);
        bool isBuyer = request.Side == Side.Buyer;
        if (!Prices.Trades)
        {
            decisions.OfferNothing(time, party, "No trade pays in this market.");
        }
        else if (isBuyer ? request.Valuation < Prices.Ask : request.Valuation > Prices.Bid)
        {
            decisions.OfferNothing(time, party, "At that valuation no offer would be worth its price and its wait.");
        }
        else if (Quote(request.Side, time, closesAt) is var option && isBuyer && option.Price < MinimumAsk)
        {
            decisions.OfferNothing(time, party, "A match is too unlikely or too far off for now. Ask again later.");
        }
        else
        {
            decisions.Offer(time, party, new[] { option });
        }
    }

    protected override void Accept(double time, long party, MenuOption option, Decisions decisions)
    {
        closesAt = CloseAfter(time);
        var order = new QueuedTrader(party, option.Price);
        if (time >= option.Terms[0])
        {
            decisions.Refuse(time, party, "The round that this was quoted for has closed. Ask again.");
        }
        else if (line.Count > 0 && waitingSide != option.Side)
        {
            (QueuedTrader buyer, QueuedTrader seller) = option.Side == Side.Buyer ? (order, line.Take()) : (line.Take(), order);
            decisions.ServeAndCharge(time, buyer.Party, seller.Party, buyer.Price);
            decisions.Pay(time, seller.Party, seller.Price);
        }
        else if (option.Id == Now)
        {
            decisions.Refuse(time, party, "No seller is waiting any more. Ask again.");
        }
        else
        {
            waitingSide = option.Side;
            line.Add(order);
        }
    }

    protected override void Cancel(double time, long party, Decisions decisions)
    {
        if (line.Remove(order => order.Party == party))
        {
            decisions.Release(time, party, Cancelled);
        }
    }

    protected override void FallDue(double time, Decisions decisions)
    {
        while (line.Count > 0)
        {
            QueuedTrader order = line.Take();
            decisions.Release(time, order.Party, "The round closed without a match. No money changes hands.");
        }
    }

    private double CloseAfter(double time) =>
        time < closesAt
            ? closesAt
            : Math.Max(closesAt + (market.Horizon * (Math.Floor((time - closesAt) / market.Horizon) + 1)), Math.BitIncrement(time));

    private MenuOption Quote(Side side, double time, double close)
    {
        if (side == Side.Buyer && Waiting(Side.Seller) > 0)
        {
            return new MenuOption(Now, SpoilPrice * Prices.Ask, 0) { ServiceProbability = 1, Terms = new[] { close } };
        }

        MatchOdds odds = Odds(side, time, close);
        double chance = Math.Max(odds.Chance, LeastChance);
        double repaid = Posted is null ? odds.Stay / chance : 0;
        (string id, double basePrice, double perTime) =
            side == Side.Seller ? ("sell", Prices.Bid, market.SellerWaitingCost) : ("wait", Prices.Ask, -market.BuyerWaitingCost);
        return new MenuOption(id, basePrice + (perTime * repaid), odds.Stay)
        {
            Side = side,
            ServiceProbability = chance,
            Terms = new[] { close, basePrice },
        };
    }

    private MatchOdds Odds(Side side, double time, double close)
    {
        double elapsed = Math.Clamp(market.Horizon - (close - time), 0, market.Horizon);
        if (side == Side.Seller)
        {
            return Posted?.SellerOdds(elapsed) ?? solution.SellerOdds.At(elapsed);
        }

        if (Posted is not null)
        {
            return Posted.BuyerOdds(elapsed, line.Count);
        }

        return market.AskRule == AskRule.AverageQueue
            ? solution.BuyerOdds.At(elapsed)
            : MatchOdds.Behind(line.Count, solution.SellerOrders, close - time);
    }

    private readonly record struct QueuedTrader(long Party, double Price);
}
