using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Planning.Running;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

/// <summary>
/// A mechanism's menu, rounded and explained. Those who ask at one moment mostly get the same menu,
/// so each lane keeps its last one, and the journal holds it only with the first of their quotes.
/// </summary>
internal sealed class ShownMenu
{
    private readonly MenuOption[] offered;
    private readonly double? bid;
    private readonly double rise;
    private readonly QuoteOption[] shown;
    private LiveEvent? journalledBy;

    public ShownMenu(IReadOnlyList<MenuOption> menu, double? bid, double rise, Mechanism mechanism, Pricing pricing, Money money)
    {
        offered = [.. menu];
        this.bid = bid;
        this.rise = rise;
        shown = Array.ConvertAll(offered, option => Show(option, mechanism.Explain(option, pricing.Units), pricing.UnitSeconds, money));
    }

    public IReadOnlyList<QuoteOption> Options => shown;

    public bool Is(IReadOnlyList<MenuOption> menu, double? otherBid, double otherRise)
    {
        bool same = menu.Count == offered.Length && otherBid == bid && otherRise == rise;
        for (int i = 0; same && i < offered.Length; i++)
        {
            same = menu[i] with { Terms = offered[i].Terms } == offered[i] && menu[i].Terms.SequenceEqual(offered[i].Terms);
        }

        return same;
    }

    public void AddTo(Entry quoted)
    {
        // The holder must not be old enough to be archived. No retention is shorter than a quote's life.
        if (journalledBy is { } holder
            && quoted.Event.Sequence - holder.Sequence <= Entry.FarthestMenu
            && quoted.Event.Time < holder.ExpiresAt)
        {
            quoted.MenuOf = holder.Sequence;
            return;
        }

        quoted.Event.Options = Array.ConvertAll(shown, option => new QuotedOption(option.Id, option.Price, option.ExpectedWait));
        quoted.Terms = Array.ConvertAll(offered, OptionTerms.Of);
        journalledBy = quoted.Event;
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
        Why = rise > 0 && !option.Id.StartsWith(Tier.SharedPrefix, StringComparison.Ordinal)
            ? $"{words.Why} Providers are short just now, which adds {Format.Percent(rise)}."
            : words.Why,
    };
}
