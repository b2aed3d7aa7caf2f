using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;

namespace Tarry.Stock.Selling;

/// <summary>The price in a state of a <see cref="PostedSale"/>. The arrivals include the newcomer.</summary>
internal delegate double PriceRule(double time, int arrivals, int unitsLeft, int soldWhileLearning);

/// <summary>
/// Take it or leave it: one price at a time, and nobody waits. Sales before <paramref name="learningTime"/> are counted apart.
/// </summary>
internal sealed class PostedSale(int units, double? deadline, PriceRule price, double learningTime = 0) : Sale(units, deadline)
{
    private int soldWhileLearning;

    public override Explanation Explain(MenuOption option, Units units) => option.Terms is [1]
        ? new Explanation(
            "Buy now", "A unit is yours at once, at the opening price. The price is set afresh once we have seen how fast units sell.")
        : new Explanation("Buy now", "A unit is yours at once. The price rises as the units run out.");

    public override IReadOnlyList<Gauge> Gauges(double time) =>
    [
        new("price", UnitsLeft > 0 ? price(time, Arrivals + 1, UnitsLeft, soldWhileLearning) : double.PositiveInfinity, IsMoney: true),
        new("unitsLeft", UnitsLeft),
        new("soldWhileLearning", soldWhileLearning),
    ];

    public override JsonObject Save()
    {
        JsonObject state = base.Save();
        state["soldWhileLearning"] = soldWhileLearning;
        return state;
    }

    public override void Restore(JsonObject state)
    {
        base.Restore(state);
        soldWhileLearning = (int)Number(state, "soldWhileLearning");
    }

    // The one term says whether this is the opening price.
    protected override IReadOnlyList<MenuOption> Offer(double time, in Request request) =>
        price(time, Arrivals, UnitsLeft, soldWhileLearning) is var posted && (request.Bid ?? request.Valuation) < posted
            ? []
            : [new MenuOption(BuyNow, posted, ExpectedWait: 0) { ServiceProbability = 1, Terms = [time < learningTime ? 1 : 0] }];

    protected override void Take(double time, long party, MenuOption option, Decisions decisions)
    {
        soldWhileLearning += time < learningTime ? 1 : 0;
        Sell(time, party, option.Price, decisions);
    }

    protected override void Cancel(double time, long party, Decisions decisions)
    {
    }
}
