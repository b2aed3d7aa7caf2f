using Tarry.Mechanisms;
using Tarry.Output;

namespace Tarry.Stock.Selling;

/// <summary>
/// A benchmark for simulations: all bids are held to the deadline, and the winners pay the highest losing bid or the reserve.
/// </summary>
internal sealed class ClosingAuction(int units, double deadline, double reserve) : Sale(units, deadline)
{
    private readonly double closing = deadline;
    private readonly List<(long Party, double Bid)> bids = [];

    public override double NextDue => bids.Count > 0 ? closing : double.PositiveInfinity;

    public override Explanation Explain(MenuOption option, Units units) =>
        new("Bid", "The highest bids win when the sale closes, and all pay the same price.");

    public override IReadOnlyList<Gauge> Gauges(double time) => [new("waiting", bids.Count)];

    protected override IReadOnlyList<MenuOption> Offer(double time, in Request request) =>
        (request.Bid ?? request.Valuation) is { } bid && bid >= reserve ? [new MenuOption("hold", bid, closing - time)] : [];

    protected override void Take(double time, long party, MenuOption option, Decisions decisions) => bids.Add((party, option.Price));

    protected override void Cancel(double time, long party, Decisions decisions)
    {
        if (bids.FindIndex(bid => bid.Party == party) is >= 0 and int place)
        {
            bids.RemoveAt(place);
            decisions.Release(time, party, Cancelled);
        }
    }

    protected override void FallDue(double time, Decisions decisions)
    {
        bids.Sort((first, second) => second.Bid.CompareTo(first.Bid));
        double price = bids.Count > UnitsLeft ? bids[UnitsLeft].Bid : reserve;
        foreach ((long party, _) in bids)
        {
            if (UnitsLeft > 0)
            {
                Sell(time, party, price, decisions);
            }
            else
            {
                decisions.Release(time, party, "Higher bids took all the units.");
            }
        }

        bids.Clear();
    }
}
