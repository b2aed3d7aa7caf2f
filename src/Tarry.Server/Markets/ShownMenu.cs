using System.Text.Json;
using Tarry.Mechanisms;
using Tarry.Server.Journal;

namespace Tarry.Server.Markets;

/// <summary>
/// A mechanism's menu, rounded, explained and written out. Those who ask at one moment mostly get the same menu,
/// so each lane keeps its last one, and the journal holds it only with the first of their quotes.
/// </summary>
internal sealed class ShownMenu
{
    private readonly MenuOption[] offered;
    private readonly double? bid;
    private readonly QuoteOption[] shown;
    private readonly byte[] json;
    private long? journalledBy;

    public ShownMenu(IReadOnlyList<MenuOption> menu, double? bid, Mechanism mechanism, Pricing pricing, Money money)
    {
        (offered, this.bid) = ([.. menu], bid);
        shown = Array.ConvertAll(offered, option => Show(option, mechanism.Explain(option, pricing.Units), pricing.UnitSeconds, money));
        json = JsonSerializer.SerializeToUtf8Bytes(shown, ViewJson.Default.IReadOnlyListQuoteOption);
    }

    public bool Is(IReadOnlyList<MenuOption> menu, double? otherBid)
    {
        bool same = menu.Count == offered.Length && otherBid == bid;
        for (int i = 0; same && i < offered.Length; i++)
        {
            same = menu[i] with { Terms = offered[i].Terms } == offered[i] && menu[i].Terms.SequenceEqual(offered[i].Terms);
        }

        return same;
    }

    public void AddTo(Entry quoted)
    {
        if (journalledBy is not null)
        {
            quoted.MenuOf = journalledBy;
            return;
        }

        quoted.Event.Options = Array.ConvertAll(shown, option => new QuotedOption(option.Id, option.Price, option.ExpectedWait));
        quoted.Terms = Array.ConvertAll(offered, OptionTerms.Of);
        journalledBy = quoted.Event.Sequence;
    }

    /// <summary>The quote comes with no options, so its JSON ends in "[]}", and these take their place.</summary>
    public Reply ReplyWith(Quote quote)
    {
        Reply bare = Reply.Ok(quote, ViewJson.Default.Quote);
        return bare with { Body = [.. bare.Body.AsSpan(..^"[]}".Length), .. json, (byte)'}'] };
    }

    private QuoteOption Show(MenuOption option, Explanation words, double unitSeconds, Money money) => new()
    {
        Id = option.Id,
        Label = words.Label,

        // Rounding never takes a price above the bid that it answers.
        Price = bid >= option.Price ? Math.Min(money.Round(option.Price), money.RoundDown(bid.Value)) : money.Round(option.Price),
        ExpectedWait = option.ExpectedWait,
        ExpectedWaitSeconds = option.ExpectedWait is { } wait ? Math.Round(wait * unitSeconds, 1) : null,
        LongWait = option.LongWait,
        ExpectedCharge = option.ExpectedCharge is { } charge ? money.Round(charge) : null,
        ServiceProbability = option.ServiceProbability,
        SharingProbability = option.SharingProbability,
        Why = words.Why,
    };
}
