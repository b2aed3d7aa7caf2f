using Tarry.Logs.Offers;
using Tarry.Output;

namespace Tarry.Planning.Fitting;

/// <summary>
/// Takes out of prices what the trip's length explains. A long trip is dear and worth more, which says nothing of demand.
/// </summary>
internal sealed class TripLengths
{
    public const string NoVariation = "Price follows distance, and like trips in one zone and hour all had the same price";
    private const int FewestQuotes = 20;
    private const int QuotesPerPiece = 100;
    private const int MostPieces = 10;

    // Rounding to cents, and the bends of a tariff, leave about this share of the price unexplained.
    private const double LeastSpread = 0.01;
    private readonly Offer[] quotes;
    private readonly float[] starts;
    private readonly Dictionary<int, Line> pieces;
    private readonly double meanPrice;

    // The usual price is a line on each stretch of distances, since tariffs have minimum fares and tapers.
    private TripLengths(Offer[] quotes)
    {
        this.quotes = quotes;
        float[] distances = [.. quotes.Select(quote => quote.Distance).Order()];
        int count = Math.Clamp(quotes.Length / QuotesPerPiece, 1, MostPieces);
        starts = [.. Enumerable.Range(0, count).Select(piece => distances[piece * (quotes.Length / count)]).Distinct()];
        pieces = quotes.GroupBy(PieceOf).ToDictionary(piece => piece.Key, piece => Line.Through([.. piece], quote => quote.Distance));
        meanPrice = quotes.Average(quote => quote.Price);
        Explained = 1 - (pieces.Values.Sum(line => line.Unexplained) / quotes.Sum(quote => Math.Pow(quote.Price - meanPrice, 2)));
    }

    /// <summary>Whether like trips, in one zone and hour, were offered different prices.</summary>
    public bool PricesVaryOtherwise
    {
        get
        {
            Offer[][] cells =
                [.. quotes.GroupBy(quote => (quote.Zone, quote.Hour)).Select(cell => cell.ToArray()).Where(cell => cell.Length > 2)];
            cells = cells.Length > 0 ? cells : [quotes];
            double Variance(Func<Offer, double> length) =>
                cells.Sum(cell => Line.Through(cell, length).Unexplained) / cells.Sum(cell => cell.Length - 2);
            return Math.Sqrt(Math.Min(Variance(UsualPrice), Variance(quote => quote.Distance))) > LeastSpread * meanPrice;
        }
    }

    public string Warning =>
        $"Price follows distance, which explains {Format.Percent(Explained, 0)} of its variation. That is no evidence of demand, "
        + "so prices are restated for the average trip, and only what varies beyond distance counts.";

    private double Explained { get; }

    /// <summary>Null unless distance explains most of the variation in price. A menu counts by its dearest option.</summary>
    public static TripLengths? Of(OfferLog log)
    {
        // Answers that bound one customer's value compare prices for one trip already.
        if (log.Repeats == Repeats.Bound || !log.Offers.Any(HasDistance))
        {
            return null;
        }

        Offer[] quotes =
        [
            .. Enumerable.Range(0, log.Quotes).Select(quote => log.OptionsOf(quote).ToArray().MaxBy(offer => offer.Price))
                .Where(HasDistance),
        ];
        return quotes.Length >= FewestQuotes && quotes.Any(quote => quote.Price != quotes[0].Price)
            && new TripLengths(quotes) is { Explained: > 0.5 } lengths ? lengths : null;
    }

    /// <summary>Customers are taken to value a trip in proportion to the usual price of its length.</summary>
    public double ForAverageTrip(Offer offer) =>
        HasDistance(offer) && UsualPrice(offer) is > 0 and double usual ? offer.Price * meanPrice / usual : offer.Price;

    private static bool HasDistance(Offer offer) => offer.Distance > 0 && float.IsFinite(offer.Distance);

    private int PieceOf(Offer offer) =>
        Array.BinarySearch(starts, offer.Distance) is var place && place >= 0 ? place : Math.Max(0, ~place - 1);

    private double UsualPrice(Offer offer) => pieces[PieceOf(offer)].At(offer.Distance);

    /// <summary>The least-squares line of price on a measure of length, with the sum of squares that it leaves.</summary>
    private readonly record struct Line(double MeanLength, double MeanPrice, double Slope, double Unexplained)
    {
        public static Line Through(Offer[] offers, Func<Offer, double> length)
        {
            double middle = offers.Average(length), price = offers.Average(offer => offer.Price);
            double spread = offers.Sum(offer => Math.Pow(length(offer) - middle, 2));
            double slope = spread > 1e-12 * middle * middle
                ? offers.Sum(offer => (length(offer) - middle) * (offer.Price - price)) / spread
                : 0;
            return new Line(
                middle, price, slope, offers.Sum(offer => Math.Pow(offer.Price - price - (slope * (length(offer) - middle)), 2)));
        }

        public double At(double length) => MeanPrice + (Slope * (length - MeanLength));
    }
}
