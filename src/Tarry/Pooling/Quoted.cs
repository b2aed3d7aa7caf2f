using Tarry.Mechanisms;
using Tarry.Output;

namespace Tarry.Pooling;

/// <summary>A pooling option as it travels in a quote and comes back on acceptance. Journals hold the terms in this order.</summary>
internal static class Quoted
{
    public const string Now = "now";
    public const int LargestMenu = 100;
    private static readonly string[] WaitingIds = [.. Enumerable.Range(1, LargestMenu).Select(rank => $"wait-{rank}")];

    /// <summary>A menu as it is shown: fastest first. The fastest option's price is multiplied by <paramref name="spoil"/>.</summary>
    public static MenuOption[] Menu(IReadOnlyList<PoolingOption> slowestFirst, double decayRate, double? longestWait, double spoil)
    {
        var menu = new MenuOption[slowestFirst.Count];
        for (int i = 0, rank = 0; i < menu.Length; i++)
        {
            PoolingOption option = slowestFirst[^(i + 1)];
            menu[i] = Line(option, option.IsImmediate ? Now : WaitingIds[rank++], decayRate, longestWait, i == 0 ? spoil : 1);
        }

        return menu;
    }

    public static double Credit(MenuOption option) => option.Terms[0];

    public static double DecayRate(MenuOption option) => option.Terms[1];

    public static double DiscountFactor(MenuOption option) => option.Terms[2];

    public static double LongestWait(MenuOption option) => option.Terms[3] > 0 ? option.Terms[3] : double.PositiveInfinity;

    /// <summary>What a customer of this valuation takes: the option worth most to her, the faster of two equals, or none.</summary>
    public static MenuOption? Best(IReadOnlyList<MenuOption> menu, double valuation)
    {
        MenuOption? best = null;
        double most = 0;
        for (int i = menu.Count - 1; i >= 0; i--)
        {
            double utility = DiscountFactor(menu[i]) * (valuation - menu[i].Price);
            if (utility >= most - (1e-9 * valuation) && menu[i].Price <= valuation)
            {
                (best, most) = (menu[i], utility);
            }
        }

        return best;
    }

    public static Explanation Explain(MenuOption option, Units units)
    {
        string price = units.Money(option.Price), sharing = Format.Percent(option.SharingProbability ?? 0, 0);
        if (option.Id == Now)
        {
            return new Explanation("Go now", $"You pay {price} and leave at once{(option.SharingProbability > 0 ? ", with those who are already waiting" : "")}.");
        }

        string wait = option.ExpectedWait is { } mean && option.LongWait is { } slow
            ? $"The wait is {units.Time(mean)} on average, and nine times in ten at most {units.Time(slow)}. "
            : "The wait may be very long. ";
        string limit = double.IsFinite(LongestWait(option)) ? $" After {units.Time(LongestWait(option))} you are served, or released without charge." : "";
        string risk = option.ServiceProbability is { } chance and < 0.995 ? $" The chance of service is {Format.Percent(chance, 0)}; otherwise you pay nothing." : "";
        return new Explanation(
            option.ExpectedWait is { } typical ? $"Wait about {units.Time(typical)} and save" : "Wait and save",
            $"You pay at most {price}, and 1% less for every {units.Time(-Math.Log(0.99) / DecayRate(option))} that you wait: "
            + $"{units.Money(option.ExpectedCharge ?? option.Price)} on average. {wait}The chance of sharing is {sharing}.{limit}{risk}");
    }

    private static MenuOption Line(PoolingOption option, string id, double decayRate, double? longestWait, double spoil) =>
        new(id, spoil * option.Price, Finite(option.ExpectedWait))
        {
            ExpectedCharge = spoil * option.ExpectedCharge,
            LongWait = Finite(option.LongWait),
            ServiceProbability = option.ServiceProbability,
            SharingProbability = option.SharingProbability,
            Terms = new[] { option.Credit, decayRate, option.DiscountFactor, longestWait ?? 0 },
        };

    private static double? Finite(double wait) => double.IsFinite(wait) ? wait : null;
}
