using Tarry.Mechanisms;
using Tarry.Output;

namespace Tarry.Pooling;

/// <summary>What holds for every option of one quote.</summary>
/// <param name="DecayRate">How fast the charge falls with the wait.</param>
/// <param name="SharedFactor">What the charge is multiplied by if the service is shared.</param>
/// <param name="IsSecond">Whether it is for the second customer of a pair.</param>
internal readonly record struct QuoteRules(double DecayRate, double SharedFactor = 1, bool IsSecond = false);

/// <summary>A pooling option as it travels in a quote and comes back on acceptance. Journals hold the terms in this order.</summary>
internal static class Quoted
{
    public const string Now = "now";
    public const string Share = "share";
    public const int LargestMenu = 100;
    private static readonly string[] WaitingIds = [.. Enumerable.Range(1, LargestMenu).Select(rank => $"wait-{rank}")];

    /// <summary>A menu as it is shown: fastest first. The fastest option's price is multiplied by <paramref name="spoil"/>.</summary>
    public static MenuOption[] Menu(IReadOnlyList<PoolingOption> slowestFirst, QuoteRules rules, double spoil = 1)
    {
        var menu = new MenuOption[slowestFirst.Count];
        for (int i = 0, rank = 0; i < menu.Length; i++, spoil = 1)
        {
            PoolingOption option = slowestFirst[^(i + 1)];
            string immediateId = option.DiscountFactor < 1 ? Share : Now;
            string id = option.IsImmediate ? immediateId : WaitingIds[rank++];
            double deadline = Finite(option.Deadline) ?? 0;
            menu[i] = new MenuOption(id, spoil * option.Price, Finite(option.ExpectedWait))
            {
                ExpectedCharge = spoil * option.ExpectedCharge,
                LongWait = Finite(option.LongWait),
                ServiceProbability = option.ServiceProbability,
                SharingProbability = option.SharingProbability,
                Terms =
                    new[] { option.Credit, rules.DecayRate, option.DiscountFactor, deadline, rules.SharedFactor, rules.IsSecond ? 1 : 0 },
            };
        }

        return menu;
    }

    public static double Credit(MenuOption option) => option.Terms[0];

    public static double DecayRate(MenuOption option) => option.Terms[1];

    public static double DiscountFactor(MenuOption option) => option.Terms[2];

    public static double LongestWait(MenuOption option) => option.Terms[3] > 0 ? option.Terms[3] : double.PositiveInfinity;

    public static double SharedFactor(MenuOption option) => option.Terms[4];

    public static bool IsForSecond(MenuOption option) => option.Terms[5] > 0;

    /// <summary>What a customer of this valuation takes: the option worth most to her, the faster of two equals, or none.</summary>
    public static MenuOption? Best(IReadOnlyList<MenuOption> menu, double valuation)
    {
        MenuOption? best = null;
        double most = 0;
        for (int i = menu.Count - 1; i >= 0; i--)
        {
            double utility = DiscountFactor(menu[i]) * (valuation - menu[i].Price);
            if (utility >= most - (1e-12 * valuation) && menu[i].Price <= valuation * (1 + 1e-12))
            {
                best = menu[i];
                most = utility;
            }
        }

        return best;
    }

    public static Explanation Explain(MenuOption option, Units units)
    {
        string price = units.Money(option.Price);
        string charge = units.Money(option.ExpectedCharge ?? option.Price);
        string off = Format.Percent(1 - SharedFactor(option), 0);
        if (option.Id is Now or Share)
        {
            return option.Id == Share
                ? new Explanation(
                    "Share now",
                    $"You leave at once with somebody who is already waiting, and pay {charge}: {price} less {off} for sharing.")
                : new Explanation(
                    "Go now",
                    $"You pay {price} and leave at once{(option.SharingProbability > 0 ? ", with those who are already waiting" : "")}.");
        }

        string wait = option.ExpectedWait is { } mean && option.LongWait is { } slow
            ? $"The wait is {units.Time(mean)} on average, and nine times in ten at most {units.Time(slow)}."
            : "The wait may be very long.";
        string sharing = $" The chance of sharing is {Format.Percent(option.SharingProbability ?? 0, 0)}"
            + (SharedFactor(option) < 1 ? $", which takes another {off} off." : ".");
        string limit = double.IsFinite(LongestWait(option))
            ? $" Within {units.Time(LongestWait(option))} you are served, or released without charge."
            : "";
        string risk = option.ServiceProbability is < 0.995 and double chance
            ? $" The chance of service is {Format.Percent(chance, 0)}; otherwise you pay nothing."
            : "";
        return new Explanation(
            option.ExpectedWait is > 0 and double typical ? $"Wait about {units.Time(typical)} and save" : "Wait and save",
            $"You pay at most {price}, and 1% less for every {units.Time(-Math.Log(0.99) / DecayRate(option))} that you wait: "
            + $"{charge} on average. {wait}{sharing}{limit}{risk}");
    }

    private static double? Finite(double wait) => double.IsFinite(wait) ? wait : null;
}
