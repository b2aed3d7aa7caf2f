using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

/// <summary>
/// What a platform says of an order: who serves it, how the trip went, and what is given back. A refusal changes nothing.
/// </summary>
internal readonly struct TripCommands(MarketState market)
{
    private MarketLedger Ledger => market.Ledger;

    /// <summary>Each of these takes the order as the store has it.</summary>
    public Reply Assign(Command.Assign command, Order? stored)
    {
        if (Find(command.OrderId, command.Number, stored) is not { } order)
        {
            return Problem.UnknownOrder(command.OrderId);
        }

        if (order.Status != OrderStatus.Waiting)
        {
            // Assigning one rider of a shared trip has assigned the others.
            return order.Provider == command.Provider ? Reply.Ok(order, JournalJson.Default.Order) : NoLongerWaiting(order);
        }

        Lane lane = market.LaneOf(order.Zone);
        if (lane.Mechanism is not IAssignable line)
        {
            return Problem.Of(409, "not-assignable", "This market's model decides whom to serve and when. Follow its served events.");
        }

        if (!line.IsInLine(command.Number))
        {
            return Problem.Of(409, "order-held", "Its menu still holds the order back. Assign it after its ready event.");
        }

        if (market.Lanes.FindProvider(command.Provider) is (Lane home, long free))
        {
            market.Withdraw(home, free, "Assigned by the caller.");
        }

        market.Header.Dispatcher ??= Dispatcher.Caller;
        market.Assign(lane, command.Number, market.Header.Head + 1, command.Provider);
        return Reply.Ok(order, JournalJson.Default.Order);
    }

    /// <param name="command">What was reported.</param>
    /// <param name="stored">The order.</param>
    /// <param name="quoted">Its quote's entry.</param>
    /// <param name="versions">For the pricing that made the quote.</param>
    public Reply Complete(Command.Complete command, Order? stored, Entry? quoted, EarlierPricings versions)
    {
        if (Find(command.OrderId, command.Number, stored) is not { } order)
        {
            return Problem.UnknownOrder(command.OrderId);
        }

        if (order.Status != OrderStatus.Served)
        {
            return order.Status == OrderStatus.Completed
                ? Problem.Of(409, "already-completed", "The order has been completed. To give money back, refund it.")
                : NotServed(order, "completed");
        }

        TripAmounts? actual = null;
        if (command.IsMeasured && order.Charge is { } charge && quoted?.OptionOf(order.Option) is { } option)
        {
            if (versions.Find(order.Version) is not { } pricing)
            {
                return Reply.Pending;
            }

            var asQuoted = new TripAmounts(charge == order.Price ? option.Price : (double)charge, (double)(order.Pay ?? 0));
            try
            {
                actual = pricing.Remeasure(quoted, option, asQuoted, command.Distance, command.Minutes);
            }
            catch (BadInputException fault)
            {
                return Problem.Of(fault);
            }
        }

        order.Distance = command.Distance;
        order.Minutes = command.Minutes;
        Ledger.Complete(command.Number, order, actual);
        return Reply.Ok(order, JournalJson.Default.Order);
    }

    public Reply Refund(Command.Refund command, Order? stored)
    {
        if (Find(command.OrderId, command.Number, stored) is not { } order)
        {
            return Problem.UnknownOrder(command.OrderId);
        }

        if (order.Charge is not { } charge)
        {
            return NotServed(order, "refunded");
        }

        decimal left = charge - (order.Refunded ?? 0);
        decimal amount = command.Amount is { } asked ? new Money(order.Currency).Round(asked) : left;
        if (command.Amount is { } written && (decimal)written != amount)
        {
            return Problem.Of(new BadInputException($"It is finer than the smallest unit of {order.Currency}.", "Round it.", "amount"));
        }

        if (amount > left || amount <= 0)
        {
            return Problem.Of(
                409,
                "refund-too-large",
                FormattableString.Invariant($"Of the charge of {charge} {order.Currency}, {left} is left to refund."));
        }

        Ledger.Refund(command.Number, order, amount, command.Reason);
        return Reply.Ok(order, JournalJson.Default.Order);
    }

    private static string StatusOf(Order order) => CamelCaseEnum<OrderStatus>.Names[(int)order.Status];

    private static Problem NoLongerWaiting(Order order) => order.Status is OrderStatus.Served or OrderStatus.Completed
        ? Problem.Of(
            409, "already-served", $"The order has been served{(order.Provider is { } other ? $" by {Format.Quoted(other)}" : "")}.")
        : Problem.Of(409, "order-ended", $"The order has been {StatusOf(order)}, and needs no provider.");

    private static Problem NotServed(Order order, string wanted) =>
        Problem.Of(409, "not-served", $"Only an order that was served and charged can be {wanted}, and this one is {StatusOf(order)}.");

    private Order? Find(string id, long number, Order? stored) =>
        (Ledger.Find(number) ?? stored) is { } order && order.Id == id ? order : null;
}
