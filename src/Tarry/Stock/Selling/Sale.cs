using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;

namespace Tarry.Stock.Selling;

/// <summary>What every mechanism for a stock shares: it counts arrivals and sales, and never sells a unit that it does not have.</summary>
internal abstract class Sale(int units, double? deadline) : Mechanism
{
    public const string BuyNow = "now";

    /// <summary>Everybody who has asked.</summary>
    public int Arrivals { get; private set; }

    /// <summary>A re-priced market keeps its sales, so its units are the whole stock, those sold included.</summary>
    public int UnitsLeft => Math.Max(0, units - Sold);

    protected int Sold { get; private set; }

    /// <summary>An independent sale in the same state.</summary>
    public virtual Sale Copy() => (Sale)MemberwiseClone();

    public override JsonObject Save() => new() { ["arrivals"] = Arrivals, ["sold"] = Sold };

    public override void Restore(JsonObject state) => (Arrivals, Sold) = ((int)Number(state, "arrivals"), (int)Number(state, "sold"));

    protected static double Number(JsonNode? state, string name) =>
        JsonText.NumberIn(state?[name]) ?? throw new InvalidDataException($"The saved sale has no number \"{name}\".");

    protected sealed override void Ask(double time, long party, in Request request, Decisions decisions)
    {
        Arrivals += Arrivals < int.MaxValue - 1 ? 1 : 0;
        if (WhyClosed(time) is { } reason)
        {
            decisions.OfferNothing(time, party, reason);
        }
        else if ((request.Bid ?? request.Valuation) is null or >= 0 && Offer(time, request) is { Count: > 0 } options)
        {
            decisions.Offer(time, party, options);
        }
        else
        {
            decisions.OfferNothing(time, party, "That is too low to get a unit.");
        }
    }

    protected sealed override void Accept(double time, long party, MenuOption option, Decisions decisions)
    {
        if (WhyClosed(time) is { } reason)
        {
            decisions.Refuse(time, party, reason);
        }
        else
        {
            Take(time, party, option, decisions);
        }
    }

    /// <summary>Asked only while the sale is open and has a unit, with the newcomer counted.</summary>
    protected abstract IReadOnlyList<MenuOption> Offer(double time, in Request request);

    /// <summary>Asked only while the sale is open and has a unit.</summary>
    protected abstract void Take(double time, long party, MenuOption option, Decisions decisions);

    protected void Sell(double time, long party, double price, Decisions decisions)
    {
        Sold++;
        decisions.ServeAndCharge(time, party, provider: 0, price);
    }

    private string? WhyClosed(double time)
    {
        if (UnitsLeft == 0)
        {
            return "Sold out.";
        }

        if (time >= deadline)
        {
            return "The sale has closed.";
        }

        return null;
    }
}
