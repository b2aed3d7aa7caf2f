using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Fitting;

/// <summary>Finds out, before anything is fitted, what the offers cannot show.</summary>
internal static class Identification
{
    private const string TryPrices = "Offer several prices at random to like customers, or supply a valuation distribution yourself.";
    private const double Negligible = 1e-9;

    public static BadInputException Refusal(OfferLog log, string finding, string remedy = TryPrices) =>
        new($"{finding}, so the offers cannot identify {Subject(log)}.", remedy, file: log.Name);

    /// <summary>
    /// The divisions within which prices vary. Were there one price to a zone, a scale for each zone would explain every answer.
    /// </summary>
    public static Division Candidates(OfferLog log, FitOptions options, FitWarnings warnings)
    {
        Division all = options.Pooled ? Division.None : new(Segments.ByZone(log), Segments.ByHours(log));
        if (all.Extra == 0)
        {
            return all;
        }

        double spread = Moments.Of(log.Offers, Division.None).Price;
        Division usable = new[] { all, all with { Hours = Segments.One }, all with { Zones = Segments.One } }
            .FirstOrDefault(division => Moments.Of(log.Offers, division).Price > 1e-4 * spread) ?? Division.None;
        if (usable != all && spread > 0)
        {
            warnings.Add($"Prices differ only between {(usable.Zones == all.Zones ? "hours" : "zones")}, "
                + "so the fit takes their customers to be alike. If they are not, it is biased.");
        }

        return usable;
    }

    /// <summary>Refuses single offers that say nothing of demand. Returns whether they can show a value of time.</summary>
    /// <remarks>Offers of pay come with their answers turned round.</remarks>
    public static bool CheckOffers(
        OfferLog log, IReadOnlyList<Offer> firstOffers, Division division, bool hasBrackets, bool holdsWait, FitWarnings warnings)
    {
        string Money(double amount) => Format.Money(amount, log.Currency);
        IReadOnlyList<Offer> offers = log.Offers;
        bool isPay = log.Side == OfferSide.Provider;
        if (offers.All(offer => offer.Accepted == offers[0].Accepted))
        {
            string remedy = $"or try {(offers[0].Accepted ? "higher" : "lower")} {(isPay ? "pay" : "prices")}.";
            throw offers[0].Accepted != isPay
                ? Refusal(log, "Everyone accepted", $"Include the offers that were declined, {remedy}")
                : Refusal(log, "Nobody accepted", $"Include the offers that were accepted, {remedy}");
        }

        if (offers.All(offer => offer.Price == offers[0].Price))
        {
            throw Refusal(log, $"There is one price only ({Money(offers[0].Price)})");
        }

        Moments all = Moments.Of(offers, Division.None);
        bool showsTime = log.WaitUnit is not null && all.WaitVariesAlone;
        if (log.WaitUnit is not null && !showsTime && !holdsWait)
        {
            warnings.Add(NoValueOfTime(all.Wait > 0));
        }

        // A customer who said both yes and no shows by herself that acceptance falls with price.
        if (!hasBrackets)
        {
            Moments within = Moments.Of(firstOffers, division);
            RequireFalling(log, (within.Price > 0 ? within : all).PriceScore(showsTime), warnings);
        }

        double dearestTaken = offers.Where(offer => offer.Accepted).Max(offer => offer.Price);
        double cheapestDeclined = offers.Where(offer => !offer.Accepted).Min(offer => offer.Price);
        string gap = isPay
            ? $"No pay above {Money(dearestTaken)} was declined and none below {Money(cheapestDeclined)} accepted"
            : $"No price above {Money(dearestTaken)} was accepted and none below {Money(cheapestDeclined)} declined";
        return dearestTaken > cheapestDeclined ? showsTime : throw Refusal(
            log, $"{gap}. That shows where valuations lie but not how they are spread", "Gather more offers at prices near these.");
    }

    /// <summary>The same for menus, once each is reduced to one full price.</summary>
    public static void CheckFullPrices(OfferLog log, Bracket[] brackets, Division division, FitWarnings warnings)
    {
        Offer[] offers = Array.ConvertAll(brackets, bracket => new Offer
        {
            Price = bracket.Accepted.Exists ? bracket.Accepted.Price : bracket.Declined.Price,
            Accepted = bracket.Accepted.Exists,
            Zone = bracket.Zone,
            Hour = (sbyte)Segments.FirstHourOf(bracket.Band),
        });
        Moments moments = Moments.Of(offers, division);
        RequireFalling(
            log, moments.Price > 0 ? moments.PriceScore(holdsWait: false) : throw Refusal(log, "Every quote has the same full price"),
            warnings);
    }

    private static string Subject(OfferLog log) => log.Side == OfferSide.Provider ? "supply" : "demand";

    private static string NoValueOfTime(bool waitVaries) =>
        (waitVaries ? "The wait moves in step with the price" : "The wait is the same in every offer")
        + ", so the offers cannot identify the value of time. The valuation is net of that wait.";

    /// <param name="log">The offers.</param>
    /// <param name="score">The effect of price on acceptance, in standard errors.</param>
    /// <param name="warnings">Is told when the effect is within chance.</param>
    public static void RequireFalling(OfferLog log, double score, FitWarnings warnings)
    {
        if (!(score < -Negligible) && log.Side == OfferSide.Provider)
        {
            throw Refusal(
                log,
                "Acceptance does not rise with pay",
                "Pay was probably higher for worse jobs. Add a distance column, or vary pay at random. If the offers are to customers, "
                    + "give --side customer.");
        }

        if (!(score < -Negligible))
        {
            throw Refusal(
                log,
                score > Interval.Reach ? "Acceptance rises with price" : "Acceptance does not fall as the price rises",
                "Prices were probably higher where customers were keener, as on long trips or at peaks. Fit like trips apart, add zone and "
                    + "time columns, or vary prices at random. If these are offers of pay, give --side provider.");
        }

        if (score > -Interval.Reach)
        {
            string trend = log.Side == OfferSide.Provider ? "rises with pay" : "falls with price";
            warnings.AddGrave($"Acceptance {trend} by no more than chance would explain, so the offers hardly identify {Subject(log)}. "
                + "Gather more offers, or try a wider range of prices.");
        }
    }

    /// <summary>Sums of squares and products of price, wait and answer, each about the mean of its zone and band of hours.</summary>
    private readonly record struct Moments(
        double Price, double Wait, double Answer, double PriceWait, double PriceAnswer, double WaitAnswer, double Freedom)
    {
        public bool WaitVariesAlone => Wait > 0 && Wait - (PriceWait * PriceWait / Price) > 1e-6 * Wait;

        public static Moments Of(IReadOnlyList<Offer> offers, Division division)
        {
            int bands = division.Hours.Groups.Count;
            var means = new (double Count, double Price, double Wait, double Answer)[division.Zones.Groups.Count * bands];
            double prices = 0, waits = 0, answers = 0, priceWait = 0, priceAnswer = 0, waitAnswer = 0;
            foreach (Offer offer in offers)
            {
                // Welford's update, which leaves exactly 0 for a constant column.
                ref var mean =
                    ref means[(division.Zones.GroupOf(offer.Zone) * bands) + division.Hours.GroupOf(Segments.BandOf(offer.Hour))];
                double price = offer.Price - mean.Price, wait = offer.Wait - mean.Wait, answer = (offer.Accepted ? 1 : 0) - mean.Answer;
                double count = mean.Count + offer.Count;
                double share = offer.Count / count;
                double weight = mean.Count * share;
                mean = (count, mean.Price + (share * price), mean.Wait + (share * wait), mean.Answer + (share * answer));
                (prices, waits, answers) =
                    (prices + (weight * price * price), waits + (weight * wait * wait), answers + (weight * answer * answer));
                (priceWait, priceAnswer, waitAnswer) =
                    (priceWait + (weight * price * wait), priceAnswer + (weight * price * answer), waitAnswer + (weight * wait * answer));
            }

            return new Moments(prices, waits, answers, priceWait, priceAnswer, waitAnswer, means.Sum(mean => Math.Max(0, mean.Count - 1)));
        }

        /// <summary>The score test of price in a regression of the answer on it, with the wait held if asked.</summary>
        public double PriceScore(bool holdsWait)
        {
            double perWait = holdsWait && WaitVariesAlone ? 1 / Wait : 0;
            double price = Price - (PriceWait * PriceWait * perWait), answer = Answer - (WaitAnswer * WaitAnswer * perWait);
            return (PriceAnswer - (PriceWait * WaitAnswer * perWait)) * Math.Sqrt(Freedom / (price * answer));
        }
    }
}
