using System.Text;
using Tarry.Distributions;
using Tarry.Logs.Offers;
using Tarry.Numerics;
using Tarry.Planning.Fitting;
using static System.FormattableString;

namespace Tarry.Planning.Tests.Fitting;

/// <summary>Logs of offers from people whose values are known.</summary>
internal static class Simulated
{
    public const double ValueOfTime = 0.4;

    /// <summary>The logit's utility per unit of money.</summary>
    public const double Sensitivity = 0.25;

    public static Distribution Truth(string family) => family switch
    {
        "lognormal" => Distribution.Lognormal(18, 0.4),
        "weibull" => Distribution.Weibull(2.5, 21),
        "gamma" => Distribution.Gamma(4, 5),
        "normal" => Distribution.Normal(18, 7),
        "exponential" => Distribution.Exponential(18),
        "uniform" => Distribution.Uniform(10, 30),
        _ => Distribution.Beta(2, 2, 0, 36),
    };

    public static OfferFit Fit(string log, FitOptions? options = null, OfferLogOptions? reading = null)
    {
        using var folder = new TemporaryFolder();
        return OfferFitter.Fit(OfferLog.Read([folder.Write("offers.csv", log)], reading ?? new()), options ?? new());
    }

    public static string Log(string header, int count, long seed, Func<RandomSource, int, FormattableString> lines)
    {
        var random = new RandomSource(seed);
        var text = new StringBuilder(header + "\n");
        for (int index = 0; index < count; index++)
        {
            text.Append(Invariant(lines(random, index))).Append('\n');
        }

        return text.ToString();
    }

    /// <summary>So many accepted and declined at each price.</summary>
    public static string Counts(params (int Price, int Yes, int No)[] cells) => "price,accepted\n" + string.Concat(cells.SelectMany(cell =>
        Enumerable.Repeat($"{cell.Price},yes\n", cell.Yes).Concat(Enumerable.Repeat($"{cell.Price},no\n", cell.No))));

    public static double Between(this RandomSource random, double low, double high) => Math.Round(low + ((high - low) * random.Uniform()), 2);

    public static string Offers(Distribution values, int count, long seed) => Log("price,wait,accepted", count, seed, (random, _) =>
    {
        double price = random.Between(3, 33), wait = random.Between(0, 15);
        return $"{price},{wait},{values.Sample(random) - (ValueOfTime * wait) >= price}";
    });

    /// <summary>A yes is followed by a higher price and a no by a lower one, each with a wait of its own.</summary>
    public static string FollowUps(Distribution values, int customers, long seed) => Log("customer,price,wait,accepted", customers, seed, (random, customer) =>
    {
        double value = values.Sample(random), price = random.Between(8, 24), wait = random.Between(0, 15), laterWait = random.Between(0, 15);
        bool accepts = value - (ValueOfTime * wait) >= price;
        double later = Math.Round(price * (accepts ? 1.4 : 0.6), 2);
        return $"{customer},{price},{wait},{accepts}\n{customer},{later},{laterWait},{value - (ValueOfTime * laterWait) >= later}";
    });

    /// <summary>Regulars, whose values for separate trips share a part of their own. Together the two are lognormal with median 18 and sigma 0.5.</summary>
    public static string Regulars(int customers, long seed) => Log("customer,price,wait,accepted", customers, seed, (random, customer) =>
    {
        double own = 18 * Math.Exp(0.4 * random.Normal());
        return $"{string.Join('\n', Enumerable.Range(0, 10).Select(_ =>
        {
            double price = random.Between(3, 33), wait = random.Between(0, 15);
            return Invariant($"{customer},{price},{wait},{(own * Math.Exp(0.3 * random.Normal())) - (ValueOfTime * wait) >= price}");
        }))}";
    });

    /// <summary>A true logit. The base option is worth 20, "pool" 3 less and "luxe" 4 more; a seat is worth 1.5; declining is worth 0.</summary>
    public static string Menus(int quotes, long seed, bool mayDecline = true) => Log("quote,option,price,wait,accepted,seats", quotes, seed, (random, quote) =>
    {
        double Noise() => -Math.Log(random.Exponential(1)) / Sensitivity;
        var options = new[] { (Name: "solo", Worth: 20, From: 6), (Name: "pool", Worth: 17, From: 6), (Name: "luxe", Worth: 24, From: 16) }
            .Select(option => (option.Name, option.Worth, Price: random.Between(option.From, option.From + 18), Wait: random.Between(0, 15), Seats: random.Below(3))).ToArray();
        double[] utilities = [.. options.Select(option => option.Worth + (1.5 * (option.Seats - 1)) - option.Price - (ValueOfTime * option.Wait) + Noise())];
        double best = Math.Max(utilities.Max(), mayDecline ? Noise() : double.MinValue);
        return $"{string.Join('\n', options.Select((option, place) => Invariant($"{quote},{option.Name},{option.Price},{option.Wait},{utilities[place] == best},{option.Seats}")))}";
    });

    /// <summary>As a live market has them: a second option in a fifth of the quotes. <paramref name="noise"/> is the money scale of buyers' whims among options.</summary>
    public static string Live(Distribution values, int quotes, double noise, long seed) => Log("quote,option,price,wait,accepted", quotes, seed, (random, quote) =>
    {
        double value = values.Sample(random), price = random.Between(5, 30), wait = random.Between(0, 15), full = price + (ValueOfTime * wait);
        double cheaper = Math.Round(price - random.Between(0, 4), 2), longer = Math.Round(wait + random.Between(0, 10), 2), other = cheaper + (ValueOfTime * longer);
        double odds = Math.Exp(-Math.Abs(full - other) / noise);
        bool buys = value >= Math.Min(full, other) - (noise * Math.Log(1 + odds)), waits = (other < full) == (random.Uniform() * (1 + odds) < 1);
        return random.Uniform() < 0.2
            ? $"{quote},now,{price},{wait},{buys && !waits}\n{quote},later,{cheaper},{longer},{buys && waits}"
            : (FormattableString)$"{quote},now,{price},{wait},{value >= full}";
    });
}
