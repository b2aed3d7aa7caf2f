using MathNet.Numerics.Distributions;
using Tarry.Logs.Offers;
using Tarry.Logs.Tables;

namespace Tarry.Planning.Fitting.Instruments;

/// <summary>
/// How orders answer to price and wait. Within a zone, kind of day and hour, the chance of an order is the group's mean times
/// 1 + elasticity × ln price + slope × wait ÷ usual price, so a dear zone and a cheap one are compared by shares and not by amounts.
/// The price's effect is taken from instruments alone.
/// </summary>
internal sealed class PriceResponse
{
    // Standard errors that chance exceeds in one log of two thousand.
    private const double Telling = 3.3;
    private const double LeastCorrelation = 0.02;
    private readonly NearbyQuotes neighbours;
    private readonly int parameters;

    // The three terms of the model, each about the mean of its group.
    private readonly double[] orders, priceTerm, waitTerm;
    private readonly double[] minutes;
    private readonly double waitSlope;

    // By how many standard errors waits seem to matter less across days than between neighbouring quotes.
    private readonly double keenness;

    /// <param name="sample">At least two quotes.</param>
    /// <param name="instruments">A value for each quote.</param>
    /// <param name="clusters">Quotes whose instruments were drawn together.</param>
    public PriceResponse(QuoteSample sample, IReadOnlyList<double[]> instruments, Clusters clusters)
    {
        Sample = sample;
        Clusters = clusters;
        neighbours = new NearbyQuotes(sample);
        var controls = new Regression([.. Controls(sample).Select(sample.Centred)]);
        parameters = sample.Groups + controls.Used.Length;
        double[] logPrices = sample.Column(offer => Math.Log(offer.Price));
        double[] price = controls.Residuals(sample.Centred(logPrices));
        FirstStage =
            new FirstStage(price, [.. instruments.Select(column => controls.Residuals(sample.Centred(column)))], clusters, parameters);

        double[] accepted = sample.Column(offer => offer.Accepted ? 1 : 0);
        double[] shares = sample.Means(accepted);
        double[] usualPrices = UsualPrices(logPrices);
        double[] waits = sample.Column(offer => offer.Wait * (sample.Log.WaitUnit?.Seconds ?? 0) / 60);
        minutes = sample.Centred(waits);
        orders = controls.Residuals(sample.Centred(accepted));
        priceTerm = Times(shares, price);
        waitTerm = controls.Residuals(Times(shares, sample.Centred([.. waits.Zip(usualPrices, (wait, usual) => wait / usual)])));
        Residuals = orders;
        double leverage = Regression.Dot(Shift, priceTerm);
        if (FirstStage.Strength == 0 || !(leverage > 0) || Regression.Dot(orders, orders) == 0 || clusters.Count < 2)
        {
            return;
        }

        Interval? acrossDays = WaitSlope(minutes, column => column);

        // Rain or a concert lengthens waits and makes customers keener, so a wait is compared with those just before it, and the
        // order with those just after. A plain mean of both sides would not do, since an order lengthens the next waits (Nickell's bias).
        Interval? slope = neighbours.AreCommon ? WaitSlope(neighbours.LessEarlier(minutes), neighbours.LessLater) : acrossDays;
        keenness = slope is null || acrossDays is null ? 0 : (acrossDays.Value - slope.Value) / slope.StandardError;
        waitSlope = Math.Min(0, slope?.Value ?? 0);

        double[] atConstantWait = Regression.Less(orders, waitSlope, waitTerm);
        double elasticity = Regression.Dot(Shift, atConstantWait) / leverage;
        Residuals = Regression.Less(atConstantWait, elasticity, priceTerm);
        double fromWaits = Regression.Dot(Shift, waitTerm) * (slope?.StandardError ?? 0);
        double error = double.Hypot(Math.Sqrt(clusters.Variance(Shift, Residuals, parameters + 1)), fromWaits) / leverage;
        Elasticity = Interval.Around(elasticity, error * FewClustersFactor(clusters.Count));
        PerMinuteOfWait = slope?.Times(shares.Zip(usualPrices, (share, usual) => share / usual).Sum() / shares.Sum());
        if (slope is { Value: < 0 } && Elasticity.High < 0)
        {
            double cost = slope.Value / elasticity;
            CostOfAMinute =
                Interval.Around(cost, double.Hypot(slope.StandardError, cost * Elasticity.StandardError) / -elasticity, least: 0);
        }
    }

    public QuoteSample Sample { get; }

    public Clusters Clusters { get; }

    public FirstStage FirstStage { get; }

    /// <summary>For each quote, by how much the instruments moved the logarithm of its price.</summary>
    public double[] Shift => FirstStage.Fitted;

    /// <summary>For each quote, the order (1 or 0) less its fitted chance.</summary>
    public double[] Residuals { get; }

    /// <summary>Of orders, at a constant wait. Null where the instruments, the prices or the answers do not vary within groups.</summary>
    public Interval? Elasticity { get; }

    /// <summary>The share by which orders change. Null where waits do not vary.</summary>
    public Interval? PerMinuteOfWait { get; }

    /// <summary>In money. Null unless orders fall with both price and wait.</summary>
    public Interval? CostOfAMinute { get; }

    /// <summary>Waits are long when customers are keen, so that a plain fit would find waiting too cheap.</summary>
    public bool WaitsFollowDemand => keenness > Telling;

    private bool HintsAtKeenWaits => keenness > Interval.Reach;

    /// <summary>Whether the wait's effect could be measured between neighbouring quotes.</summary>
    public bool ComparesNeighbours => neighbours.AreCommon;

    /// <summary>
    /// By the log's instruments; without any, by whatever the trip's length leaves of the price. Null for under two quotes.
    /// </summary>
    public static PriceResponse? Of(OfferLog log, TripLengths? lengths, IReadOnlyList<DayOfWeek> weekend, Func<Offer, bool>? keeps = null)
    {
        var sample = new QuoteSample(log, weekend, keeps);
        if (sample.Count < 2)
        {
            return null;
        }

        double[][] instruments = log.InstrumentNames.Count > 0
            ? sample.Instruments()
            : [sample.Column(offer => Math.Log(lengths?.ForAverageTrip(offer) ?? offer.Price))];
        return new PriceResponse(sample, instruments, sample.ClustersFor(instruments));
    }

    /// <summary>
    /// The same for a log without instruments, which only needs to be looked over for signs that it follows demand. Of a long one
    /// that takes evenly spread spells of five hours, and the rest only if its waits must be measured.
    /// </summary>
    public static PriceResponse? Screen(OfferLog log, TripLengths? lengths)
    {
        const int Enough = 150_000;
        int every = 1 + (log.Quotes / Enough);
        int seen = 0;
        bool Keeps(Offer offer) => (offer.Time > 0 ? offer.Time / (5 * Moment.Hour) : seen++) % every == 0;
        PriceResponse? part = Of(log, lengths, QuoteSample.UsualWeekend, Keeps);
        return every > 1 && part is (null or { HintsAtKeenWaits: true }) ? Of(log, lengths, QuoteSample.UsualWeekend) : part;
    }

    public SlopeSet AndersonRubin() => FirstStage.AndersonRubin(Regression.Less(orders, waitSlope, waitTerm), priceTerm);

    /// <summary>Whether the price was raised just when waits were long. A price drawn at random can only shorten them.</summary>
    public bool RisesWithWaits() => RisesWith(minutes);

    /// <summary>Whether the price was raised just after more quotes than usual were asked for.</summary>
    public bool RisesWithRequests() => RisesWith(Sample.Centred(neighbours.CountsBefore()));

    private static double[] Times(double[] first, double[] second)
    {
        double[] products = new double[first.Length];
        for (int row = 0; row < products.Length; row++)
        {
            products[row] = first[row] * second[row];
        }

        return products;
    }

    // An error estimated from few clusters is itself unsure, which Student's t allows for.
    private static double FewClustersFactor(int count) => count > 500 ? 1 : StudentT.InvCDF(0, 1, count - 1, 0.975) / Interval.Reach;

    private static IEnumerable<double[]> Controls(QuoteSample sample)
    {
        if (Array.TrueForAll(sample.Offers, offer => offer.Distance > 0 && float.IsFinite(offer.Distance)))
        {
            double[] logDistances = sample.Column(offer => Math.Log(offer.Distance));
            yield return logDistances;
            yield return Times(logDistances, logDistances);
        }

        foreach (int extra in Enumerable.Range(0, sample.Log.ExtraNames.Count))
        {
            yield return Array.ConvertAll(sample.Places, place => sample.Log.ExtrasOf(place)[extra]);
        }
    }

    // A token price would make its wait outweigh all others.
    private double[] UsualPrices(double[] logPrices)
    {
        const double LeastShareOfTypical = 0.2;
        double[] typical = Sample.Means(logPrices);
        return [.. logPrices.Select((price, row) => Math.Max(Math.Exp(price - Shift[row]), LeastShareOfTypical * Math.Exp(typical[row])))];
    }

    /// <summary>Solves for the wait's slope together with the elasticity, with one instrument for each.</summary>
    private Interval? WaitSlope(double[] instrument, Func<double[], double[]> compare)
    {
        double leverage = Regression.Dot(Shift, priceTerm);
        double[] BeyondPrice(double[] column) => compare(Regression.Less(column, Regression.Dot(Shift, column) / leverage, priceTerm));
        double[] wait = BeyondPrice(waitTerm);
        double[] answer = BeyondPrice(orders);
        double moved = Regression.Dot(instrument, wait);
        if (!(moved > Telling * Math.Sqrt(Times(instrument, wait).Sum(product => product * product))))
        {
            return null;
        }

        double slope = Regression.Dot(instrument, answer) / moved;
        double variance = Clusters.Separate(Sample.Count).Variance(instrument, Regression.Less(answer, slope, wait), parameters + 2);
        return Interval.Around(slope, Math.Sqrt(variance) / moved);
    }

    private bool RisesWith(double[] sign)
    {
        // A busy spell lasts, so its quotes count as one.
        bool isTimed = Clusters.AreSeparate && neighbours.AreCommon;
        Clusters spells = isTimed ? Clusters.By(Sample.Offers.Select(offer => offer.Time / Moment.Hour)) : Clusters;
        double product = Regression.Dot(Shift, sign);
        double spread = Regression.Dot(Shift, Shift);
        if (!(product > LeastCorrelation * Math.Sqrt(spread * Regression.Dot(sign, sign))) || spells.Count < 2)
        {
            return false;
        }

        double variance = spells.Variance(Shift, Regression.Less(sign, product / spread, Shift), parameters + 1);
        return product > Telling * FewClustersFactor(spells.Count) * Math.Sqrt(variance);
    }
}
