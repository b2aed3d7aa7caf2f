using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Planning.Running;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;
using Tarry.Server.Settings;

namespace Tarry.Server.Markets;

/// <summary>Quotes, acceptances and cancellations. A refusal changes nothing, unless it is the mechanism's, which is journalled.</summary>
internal readonly struct CustomerCommands(MarketState market, ServiceOptions options)
{
    private MarketLedger Ledger => market.Ledger;

    public Reply Quote(QuoteRequest request)
    {
        Pricing pricing = market.Pricing;
        string? zone;
        string? arm;
        string? fallback;
        Lane lane;
        TermsChange shortage;
        ReadOnlySpan<Decision> made;
        try
        {
            (request, fallback) = pricing.Locate(request, market.Now);
            zone = pricing.Zone(request.Zone);
            pricing.RequirePriceable(zone, request, market.Now);
            lane = market.LaneOf(zone);
            (request, arm) = market.Experiments.Arm(request, zone);
            shortage = LiveTerms.For(market, lane, request);
            made = market.Ask(lane, request, shortage);
        }
        catch (BadInputException fault)
        {
            return Problem.Of(fault);
        }

        Decision offer = Find(made, DecisionKind.Offer) ?? default;
        IReadOnlyList<MenuOption> menu = offer.Options ?? [];
        if (menu.Any(option => !(Math.Abs(option.Price) < Money.Largest)))
        {
            menu = [];
            offer = offer with { Reason = "The price is too large to be paid." };
        }

        ShownMenu shown = lane.LastMenu = lane.LastMenu is { } last && last.Is(menu, request.Bid, shortage.Price)
            ? last
            : new(menu, request.Bid, shortage.Price, lane.Mechanism, pricing, Ledger.Money);
        bool isSeller = menu is [{ Side: Side.Seller }, ..] || (menu is [] && request.Side == MarketSide.Seller);
        var quote = new Quote
        {
            Id = new JournalId(market.Name, market.Header.Head + 1).NewQuoteId(),
            Market = market.Name,
            Version = market.Header.Version,
            Zone = zone,
            Place = pricing.Place(request.Zone),
            Side = isSeller ? MarketSide.Seller : MarketSide.Buyer,
            Currency = pricing.Units.Currency,
            TimeUnit = pricing.Units.TimeUnit,
            QuotedAt = market.Now,
            ExpiresAt = market.Now + options.QuoteLife,
            Reason = menu.Count == 0 ? offer.Reason : null,
            PriceFactor = shortage.Price > 0 ? Math.Round(1 + shortage.Price, 4) : null,
            Bonus = shortage.Bonus > 0 ? Ledger.Money.Round(shortage.Bonus) : null,
            Fallback = fallback,
            Options = shown.Options,
        };
        shown.AddTo(Record(quote, request, arm));
        market.Settle(made, lane);
        return Reply.Ok(quote, ViewJson.Default.Quote);
    }

    /// <summary>Takes the quote's entry and any order already made from it, as the store has them.</summary>
    public Reply Accept(Command.Accept command, Entry? quoted, Order? stored)
    {
        if (quoted is not { Event: { Type: EventType.Quoted, Options: { } menu } quote, Terms: { } terms }
            || quote.Quote != command.QuoteId)
        {
            return Problem.UnknownQuote(command.QuoteId);
        }

        string[] ids = [.. menu.Select(option => option.Id)];
        int chosen = Array.IndexOf(ids, command.Option);
        if (chosen < 0)
        {
            string remedy = ids.Length == 0 ? "It has no options at all." : Spelling.Suggest(command.Option, ids);
            string detail = $"The quote has no option {Format.Quoted(command.Option)}. {remedy}";
            return Problem.Of(422, "unknown-option", detail) with { Place = "option" };
        }

        if (Obstacle(quote, Ledger.Find(command.Number) ?? stored) is { } problem)
        {
            return problem;
        }

        Lane lane = market.LaneOf(quote.Zone);
        MenuOption option = terms[chosen].ToOption(command.Option, quote.Side);
        ReadOnlySpan<Decision> made = market.Tell(lane, market.Event(EventKind.Accept, command.Number) with { Option = option });
        if (Find(made, DecisionKind.Refuse) is { } refusal)
        {
            Ledger.Append(new()
            {
                Type = EventType.Refused,
                Quote = quote.Quote,
                Option = command.Option,
                Zone = quote.Zone,
                Reason = refusal.Reason,
            });
            market.Settle(made, lane);
            return Problem.Of(409, Problem.OfferGoneName, refusal.Reason ?? "What was offered is gone.");
        }

        return Reply.Created(market.Open(lane, quote, menu[chosen], terms[chosen], made), JournalJson.Default.Order);
    }

    public Reply Cancel(Command.Cancel command, Order? stored)
    {
        if ((Ledger.Find(command.Number) ?? stored) is not { } order || order.Id != command.OrderId)
        {
            return Problem.UnknownOrder(command.OrderId);
        }

        if (order.Status == OrderStatus.Waiting)
        {
            market.LetGo(new Withdrawal(command.Number));
        }

        return order.Status switch
        {
            OrderStatus.Cancelled or OrderStatus.Released => Reply.Ok(order, JournalJson.Default.Order),
            OrderStatus.Served or OrderStatus.Completed =>
                Problem.Of(409, "already-served", "The order has been served, and can no longer be cancelled."),
            _ => Problem.Of(409, "binding-order", "This market does not let the order go."),
        };
    }

    private static Decision? Find(ReadOnlySpan<Decision> made, DecisionKind kind)
    {
        foreach (Decision decision in made)
        {
            if (decision.Kind == kind)
            {
                return decision;
            }
        }

        return null;
    }

    private Problem? Obstacle(LiveEvent quote, Order? earlier)
    {
        if (earlier is not null)
        {
            return Problem.Of(409, "quote-taken", $"The quote has already been accepted, as order {earlier.Id}.");
        }

        bool byWrongClock = market.Header.ClockSetBack is { } correction
            && quote.Sequence < correction.Sequence
            && quote.Time > correction.To;
        if (market.Now > quote.ExpiresAt || byWrongClock)
        {
            return Problem.Of(410, "quote-expired", "The quote has expired. Ask for a new one.");
        }

        if (quote.Sequence < market.Header.OpenedBy)
        {
            return Problem.Of(409, Problem.OfferGoneName, "The market has closed or changed its model since the quote.");
        }

        return Ledger.Waiting.Count >= options.Limits.Waiting
            ? Problem.Of(429, "market-full", $"{Format.Number(options.Limits.Waiting)} orders are waiting, which is the limit.")
            : null;
    }

    private Entry Record(Quote quote, QuoteRequest request, string? arm)
    {
        Entry entry = Ledger.Append(new()
        {
            Type = EventType.Quoted,
            Version = quote.Version,
            Zone = quote.Zone,
            Place = quote.Place,
            PriceFactor = quote.PriceFactor,
            Bonus = quote.Bonus,
            Quote = quote.Id,
            ExpiresAt = quote.ExpiresAt,
            Side = quote.Side,
            Reason = quote.Reason,
            Arm = arm,
            Fallback = quote.Fallback,
        });
        entry.Request = request == QuoteRequest.Plain ? null : request;
        market.Header.Totals.Quotes++;
        return entry;
    }
}
