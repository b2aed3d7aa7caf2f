using Tarry.Logs.Offers;
using Tarry.Planning.Fitting.Likelihoods;

namespace Tarry.Planning.Fitting.Choices;

/// <summary>
/// McFadden's conditional logit: each option is chosen in proportion to the exponential of its utility, and declining has utility 0.
/// </summary>
/// <param name="model">The terms.</param>
/// <param name="quotes">The log's quotes, customer by customer.</param>
/// <param name="cancellation">Ends a sum.</param>
internal sealed class ChoiceLikelihood(ChoiceModel model, int[] quotes, CancellationToken cancellation) : Likelihood(cancellation)
{
    private readonly int[] constantPlaces =
        [-1, .. Enumerable.Range(0, model.Log.OptionNames.Count)
            .Select(option => Array.IndexOf(model.Constants, option) is >= 0 and int place ? model.FirstConstant + place : -1)];

    public override IReadOnlyList<(double Low, double High)> Bounds { get; } =
        [.. Enumerable.Range(0, model.Size)
            .Select(place => model.Fitted.Contains(place) ? (double.NegativeInfinity, double.PositiveInfinity) : (0, 0))];

    protected override int Count => quotes.Length;

    // The likelihood is concave, and sharp choices put its top far out.
    public override double LongestStep(double[] parameters) => 2 + parameters.Max(Math.Abs);

    /// <summary>Fills in each option's utility, without what all options of the quote share.</summary>
    public void Utilities(double[] parameters, int quote, Span<double> utilities)
    {
        Span<double> terms = stackalloc double[model.FirstConstant];
        ReadOnlySpan<Offer> options = model.Log.OptionsOf(quote);
        for (int option = 0; option < options.Length; option++)
        {
            FillTerms(options[option], model.Log.StartOf(quote) + option, terms);
            utilities[option] = constantPlaces[options[option].Option + 1] is >= 0 and int place ? parameters[place] : 0;
            for (int term = ChoiceModel.PricePlace; term < terms.Length; term++)
            {
                utilities[option] += parameters[term] * terms[term];
            }
        }
    }

    /// <summary>Fills in each option's chance, and returns the logarithm of the chance of what was done.</summary>
    public double Chances(double[] parameters, int quote, Span<double> chances)
    {
        ReadOnlySpan<Offer> options = model.Log.OptionsOf(quote);
        Utilities(parameters, quote, chances);
        (int zone, int band) = SegmentPlaces(options[0]);
        double declining = model.HasDecline
            ? -parameters[ChoiceModel.BuyingPlace] - (zone < 0 ? 0 : parameters[zone]) - (band < 0 ? 0 : parameters[band])
            : double.NegativeInfinity;
        double done = Quotes.ChosenOf(options) is >= 0 and int chosen ? chances[chosen] : declining;
        return done - Normalise(chances[..options.Length], declining);
    }

    /// <summary>
    /// Turns utilities into chances beside one more option, and returns the logarithm of the sum of all their exponentials.
    /// </summary>
    public static double Normalise(Span<double> utilities, double other = double.NegativeInfinity)
    {
        double best = other;
        foreach (double utility in utilities)
        {
            best = Math.Max(best, utility);
        }

        double total = Math.Exp(other - best);
        foreach (ref double utility in utilities)
        {
            total += utility = Math.Exp(utility - best);
        }

        foreach (ref double utility in utilities)
        {
            utility /= total;
        }

        return best + Math.Log(total);
    }

    protected override int CustomerOf(int observation) => model.Log.OptionsOf(quotes[observation])[0].Customer;

    protected override void AddUp(double[] parameters, int from, int to, LikelihoodSum sum)
    {
        int shared = model.FirstConstant + (model.Division.Extra > 0 ? 2 : 0), most = shared + model.Constants.Length;
        double[] chances = new double[OfferCleaner.MostOptions];
        double[] terms = new double[most];
        double[] mean = new double[most];
        double[] gradient = new double[most];
        double[] information = new double[most * most];
        int[] places = [.. Enumerable.Range(0, most)];
        for (int place = 0; from == 0 && place < parameters.Length; place++)
        {
            sum.Value -= model.Ridge * parameters[place] * parameters[place] / 2;
            sum.Gradient[place] -= model.Ridge * parameters[place];
            sum.Information[place, place] += model.Ridge;
        }

        for (int index = from; index < to; index++)
        {
            ReadOnlySpan<Offer> options = model.Log.OptionsOf(quotes[index]);
            sum.Value += Chances(parameters, quotes[index], chances);
            if (shared > model.FirstConstant)
            {
                (places[shared - 2], places[shared - 1]) = SegmentPlaces(options[0]);
            }

            int size = shared;
            foreach (Offer option in options)
            {
                if (constantPlaces[option.Option + 1] is >= 0 and int place && !places.AsSpan(shared..size).Contains(place))
                {
                    places[size++] = place;
                }
            }

            // The gradient is the chosen option's terms less their mean, and the information is their covariance. Declining has all terms
            // 0.
            Array.Clear(mean);
            Array.Clear(gradient);
            Array.Clear(information, 0, size * size);
            for (int option = 0; option < options.Length; option++)
            {
                FillTerms(options[option], model.Log.StartOf(quotes[index]) + option, terms);
                for (int row = 0; row < size; row++)
                {
                    bool applies = row < shared || places[row] == constantPlaces[options[option].Option + 1];
                    double indicator = applies ? 1 : 0;
                    terms[row] = row < model.FirstConstant ? terms[row] : indicator;
                    mean[row] += chances[option] * terms[row];
                    gradient[row] += ((options[option].Accepted ? 1 : 0) - chances[option]) * terms[row];
                    for (int column = 0; column <= row; column++)
                    {
                        information[(row * size) + column] += chances[option] * terms[row] * terms[column];
                    }
                }
            }

            for (int row = 0; row < size; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    information[(column * size) + row] = information[(row * size) + column] -= mean[row] * mean[column];
                }
            }

            sum.Add(places.AsSpan(0, size), gradient, information, weight: 1, options[0].Customer);
        }
    }

    private (int Zone, int Band) SegmentPlaces(in Offer offer) =>
        (model.Division.ZonePlace(model.FirstSegment, offer.Zone), model.Division.BandPlace(
            model.FirstSegment, Segments.BandOf(offer.Hour)));

    private void FillTerms(in Offer offer, int place, Span<double> terms)
    {
        (double Mean, double Deviation)[] columns = model.Columns;
        terms[ChoiceModel.BuyingPlace] = 1;
        for (int column = 0; column < columns.Length; column++)
        {
            double amount = column switch { 0 => offer.Price, 1 => offer.Wait, _ => model.Log.ExtrasOf(place)[column - 2] };
            terms[1 + column] = (amount - columns[column].Mean) / columns[column].Deviation;
        }
    }
}
