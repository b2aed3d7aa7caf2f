using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Server.Journal;

namespace Tarry.Server.Markets;

/// <summary>Quotes, acceptances and cancellations. A refusal changes nothing, unless it is the mechanism's, which is journalled.</summary>
internal readonly struct CustomerDesk(Floor floor, ServiceOptions options)
{
    private Ledger Ledger => floor.Ledger;

    public Reply Quote(QuoteRequest request)
    {
        Pricing pricing = floor.Pricing;
        string? zone;
        Lane lane;
        ReadOnlySpan<Decision> made;
        try
        {
            zone = pricing.Zone(request.Zone);
            lane = floor.LaneOf(zone);
            made = floor.Ask(lane, request);
        }
        catch (BadInputException fault)
        {
            return Problem.Of(fault);
        }

        Decision offer = Find(made, DecisionKind.Offer) ?? default;
        IReadOnlyList<MenuOption> menu = offer.Options ?? [];
        if (menu.Any(option => !(Math.Abs(option.Price) < Money.Largest)))
        {
            (menu, offer) = ([], offer with { Reason = "The price is too large to be paid." });
        }

        var shown = new QuoteOption[menu.Count];
        for (int i = 0; i < shown.Length; i++)
        {
            shown[i] = Show(menu[i], lane.Mechanism, request.Bid);
        }

        var quote = new Quote
        {
            Id = new Ticket(floor.Name, floor.Header.Head + 1).NewQuoteId(),
            Market = floor.Name,
            Version = floor.Header.Version,
            Zone = zone,
            Side = menu is [{ Side: Side.Seller }, ..] || (menu is [] && request.Side == MarketSide.Seller) ? MarketSide.Seller : MarketSide.Buyer,
            Currency = pricing.Units.Currency,
            TimeUnit = pricing.Units.TimeUnit,
            QuotedAt = floor.Now,
            ExpiresAt = floor.Now + options.QuoteLife,
            Options = shown,
            Reason = menu.Count == 0 ? offer.Reason : null,
        };
        Record(quote, request, menu);
        floor.Settle(made, lane);
        return Reply.Ok(quote, ViewJson.Default.Quote);
    }

    /// <summary>Takes the quote's entry and any order already made from it, as the store has them.</summary>
    public Reply Accept(Command.Accept command, Entry? quoted, Order? stored)
    {
        if (quoted is not { Event: { Type: EventType.Quoted, Options: { } menu } quote, Terms: { } terms } || quote.Quote != command.QuoteId)
        {
            return Problem.UnknownQuote(command.QuoteId);
        }

        string[] ids = [.. menu.Select(option => option.Id)];
        int chosen = Array.IndexOf(ids, command.Option);
        if (chosen < 0)
        {
            string remedy = ids.Length == 0 ? "It has no options at all." : Spelling.Suggest(command.Option, ids);
            return Problem.Of(422, "unknown-option", $"The quote has no option {Format.Quoted(command.Option)}. {remedy}") with { Place = "option" };
        }

        if (Obstacle(quote, Ledger.Find(command.Number) ?? stored) is { } problem)
        {
            return problem;
        }

        Lane lane = floor.LaneOf(quote.Zone);
        MenuOption option = terms[chosen].ToOption(command.Option, quote.Side);
        ReadOnlySpan<Decision> made = floor.Tell(lane, floor.Event(EventKind.Accept, command.Number) with { Option = option });
        if (Find(made, DecisionKind.Refuse) is { } refusal)
        {
            Ledger.Append(new() { Type = EventType.Refused, Quote = quote.Quote, Option = command.Option, Zone = quote.Zone, Reason = refusal.Reason });
            floor.Settle(made, lane);
            return Problem.Of(409, "offer-gone", refusal.Reason ?? "What was offered is gone.");
        }

        Order order = Ledger.Open(quote, menu[chosen], terms[chosen]);
        floor.Settle(made, lane);
        return Reply.Created(order, JournalJson.Default.Order);
    }

    public Reply Cancel(Command.Cancel command, Order? stored)
    {
        if ((Ledger.Find(command.Number) ?? stored) is not { } order || order.Id != command.OrderId)
        {
            return Problem.UnknownOrder(command.OrderId);
        }

        // What falls due at this very moment comes first, and may serve the order.
        Lane? lane = order.Status == OrderStatus.Waiting ? floor.LaneOf(order.Zone) : null;
        if (lane is not null && Ledger.Waiting.ContainsKey(command.Number))
        {
            floor.Settle(floor.Tell(lane, floor.Event(EventKind.Cancel, command.Number)), lane, cancelling: command.Number);
        }

        return order.Status switch
        {
            OrderStatus.Cancelled or OrderStatus.Released => Reply.Ok(order, JournalJson.Default.Order),
            OrderStatus.Served => Problem.Of(409, "already-served", "The order has been served, and can no longer be cancelled."),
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

    private Problem? Obstacle(LiveEvent quote, Order? earlier) =>
        earlier is not null ? Problem.Of(409, "quote-taken", $"The quote has already been accepted, as order {earlier.Id}.")
        : floor.Now > quote.ExpiresAt ? Problem.Of(410, "quote-expired", "The quote has expired. Ask for a new one.")
        : quote.Sequence < floor.Header.OpenedBy ? Problem.Of(409, "offer-gone", "The market has closed or changed its model since the quote.")
        : Ledger.Waiting.Count >= options.Limits.Waiting ? Problem.Of(429, "market-full", $"{Format.Number(options.Limits.Waiting)} orders are waiting, which is the limit.")
        : null;

    private QuoteOption Show(MenuOption option, Mechanism mechanism, double? bid)
    {
        Explanation words = mechanism.Explain(option, floor.Pricing.Units);
        return new QuoteOption
        {
            Id = option.Id,
            Label = words.Label,

            // Rounding never takes a price above the bid that it answers.
            Price = bid >= option.Price ? Math.Min(Ledger.Money.Round(option.Price), Ledger.Money.RoundDown(bid.Value)) : Ledger.Money.Round(option.Price),
            ExpectedWait = option.ExpectedWait,
            ExpectedWaitSeconds = option.ExpectedWait is { } wait ? Math.Round(wait * floor.Pricing.UnitSeconds, 1) : null,
            LongWait = option.LongWait,
            ExpectedCharge = option.ExpectedCharge is { } charge ? Ledger.Money.Round(charge) : null,
            ServiceProbability = option.ServiceProbability,
            SharingProbability = option.SharingProbability,
            Why = words.Why,
        };
    }

    private void Record(Quote quote, QuoteRequest request, IReadOnlyList<MenuOption> menu)
    {
        Entry entry = Ledger.Append(new()
        {
            Type = EventType.Quoted,
            Version = quote.Version,
            Zone = quote.Zone,
            Quote = quote.Id,
            ExpiresAt = quote.ExpiresAt,
            Side = quote.Side,
            Options = [.. quote.Options.Select(option => new QuotedOption(option.Id, option.Price, option.ExpectedWait))],
            Reason = quote.Reason,
        });
        entry.Request = request == QuoteRequest.Plain ? null : request;
        entry.Terms = [.. menu.Select(OptionTerms.Of)];
        floor.Header.Totals.Quotes++;
    }
}
