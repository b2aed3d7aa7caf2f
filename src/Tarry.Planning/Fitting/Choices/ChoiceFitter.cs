using MathNet.Numerics;
using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting.Likelihoods;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Fitting.Choices;

/// <summary>Fits the choices among a quote's options, and reduces each quote to one full price for the fit of the valuation.</summary>
internal sealed class ChoiceFitter
{
    // A column that is constant within quotes leaves only rounding error, which must not pass for information.
    private const double RoundingPerQuote = 1e-11;
    private readonly OfferLog log;
    private readonly int[] quotes, fitted;
    private readonly bool isClustered;
    private readonly CancellationToken cancellation;
    private readonly ChoiceModel model;
    private readonly ChoiceLikelihood likelihood;
    private readonly double[] parameters;
    private readonly Covariance covariance;

    /// <exception cref="BadInputException">The choices do not identify the effect of price.</exception>
    public ChoiceFitter(OfferLog log, Division possible, FitOptions options, FitWarnings warnings, CancellationToken cancellation)
    {
        (this.log, this.cancellation) = (log, cancellation);
        RowGroups customers = Quotes.ByCustomer(log);
        quotes = [.. Enumerable.Range(0, customers.Count).SelectMany(customer => customers[customer].ToArray())];
        isClustered = customers.Count < log.Quotes;
        if (!log.Offers.Any(offer => offer.Accepted))
        {
            throw Identification.Refusal(log, "Nobody accepted", "Include the offers that were accepted, or try lower prices.");
        }

        var plain = new ChoiceModel(log);
        model = Identified(options.OptionConstants ? plain.WithConstants(warnings) : plain, warnings);
        Summit summit = Climb(model, []);
        if (!summit.Converged && model.Constants.Length > 0)
        {
            warnings.Add("The options' constants have no finite estimate, so they are left out.");
            summit = Climb(model = model.WithoutConstants(), []);
        }

        if (!summit.Converged)
        {
            throw Identification.Refusal(log, "Price, wait or another column foretells the choices without fail, "
                + "and the likelihood has no maximum", "Gather more quotes.");
        }

        Dictionary<Division, Summit> summits = new() { [Division.None] = summit };
        Summit SummitOf(Division division) =>
            summits.TryGetValue(division, out Summit? known)
                ? known
                : summits[division] = Climb(model with { Division = division }, summits[Division.None].Parameters);
        model = model with
        {
            Division = Segments.Choose(possible, division => SummitOf(division) is { Converged: true } top ? top.Sum.Value : null),
        };
        summit = SummitOf(model.Division);
        fitted = quotes;
        if (model.HasDecline && !options.PlainLogit && AmongBuyers(summit) is { } sharper)
        {
            (model, fitted, summit) = sharper;
            warnings.Add(
                "Buyers choose among options far more sharply than one logit with declining allows, which would bias the value of time. "
                + "It is fitted to buyers' choices alone, and declining through the valuation. --plain-logit keeps the one logit.");
        }

        (likelihood, parameters) = (new ChoiceLikelihood(model, fitted, cancellation), summit.Parameters);
        covariance = Covariance.Of(
            new Cholesky(summit.Sum.Information, model.Fitted), isClustered ? likelihood.At(parameters, keepsScores: true) : null);
        ChoiceTerm price = Term("price", (ChoiceModel.PricePlace, 1 / model.Columns[0].Deviation)) with { Worth = null };
        Identification.RequireFalling(log, price.Coefficient.Value / price.Coefficient.StandardError, warnings);
        Fit = Summarise(summit, price);
    }

    public ChoiceFit Fit { get; }

    /// <summary>Utility per unit of money.</summary>
    private double PriceSensitivity => -parameters[ChoiceModel.PricePlace] / model.Columns[0].Deviation;

    /// <summary>
    /// Each quote as a single offer of the base option, at the full price that is as attractive as the whole menu: the logit's
    /// inclusive value, in money. That is the lowest full price if buyers always take the cheapest, and less if they like variety.
    /// </summary>
    public BracketSample AsSingleOffers()
    {
        double valueOfTime = Fit.ValueOfTime?.Value ?? 0, origin = model.Columns[0].Mean + (valueOfTime * model.Columns[1].Mean);
        double[] shares = new double[OfferCleaner.MostOptions];
        List<Bracket> brackets = new(quotes.Length);
        foreach (int quote in quotes)
        {
            ReadOnlySpan<Offer> options = log.OptionsOf(quote);
            likelihood.Utilities(parameters, quote, shares);
            double inclusive = ChoiceLikelihood.Normalise(shares.AsSpan(0, options.Length)), wait = 0;
            for (int option = 0; option < options.Length; option++)
            {
                wait += shares[option] * options[option].Wait;
            }

            // Rounded, so that equal offers stay equal. A full price of 0 or less says nothing of values above 0.
            double fullPrice = (float)(origin - (inclusive / PriceSensitivity));
            if (fullPrice > 1e-9 * origin)
            {
                Offer single = options[0] with { Price = fullPrice, Wait = wait, Accepted = Quotes.ChosenOf(options) >= 0 };
                brackets.Add(Bracket.Of(single) with { Customer = isClustered ? single.Customer : -1 });
            }
        }

        Bracket[] all = [.. brackets];
        return new BracketSample(all, all) { InheritedError = Fit.ValueOfTime?.StandardError ?? 0 };
    }

    private Summit Climb(ChoiceModel terms, double[] start) =>
        Newton.Climb(new ChoiceLikelihood(terms, quotes, cancellation), [.. start, .. new double[terms.Size - start.Length]]);

    /// <summary>Leaves out the terms that others make redundant, which shows at any parameters.</summary>
    private ChoiceModel Identified(ChoiceModel terms, FitWarnings warnings)
    {
        double[,] information = new ChoiceLikelihood(terms, quotes, cancellation).At(new double[terms.Size]).Information;
        while (true)
        {
            switch (new Cholesky(information, terms.Fitted, ridge: -RoundingPerQuote * log.Quotes).Redundant)
            {
                case null:
                    return terms;
                case <= ChoiceModel.PricePlace:
                    throw Identification.Refusal(
                        log,
                        terms.HasDecline ? "There is one price only" : "Everyone accepted, and no quote has options at different prices");
                case ChoiceModel.WaitPlace:
                    warnings.Add("The wait does not vary among a customer's options apart from the price, "
                        + "so the offers cannot identify the value of time.");
                    terms = terms with { UsesWait = false };
                    break;
                case int place when place < terms.FirstConstant:
                    throw new BadInputException(
                        $"Column {Format.Quoted(log.ExtraNames[place - ChoiceModel.WaitPlace - 1])} does not vary among a customer's "
                            + "options, or only in step with other columns.",
                        "Leave it out of --extra.",
                        file: log.Name);
                default:
                    warnings.Add("An option's name fixes its price, its wait or the quotes that it is in, "
                        + "so the options' constants are left out. Any liking for an option as such is counted as price or wait.");
                    terms = terms.WithoutConstants();
                    break;
            }
        }
    }

    private ChoiceFit Summarise(Summit summit, ChoiceTerm price)
    {
        ChoiceTerm Column(string name, int column) => Term(name, (1 + column, 1 / model.Columns[column].Deviation));
        double logLikelihood = summit.Sum.Value + (model.Ridge * parameters.Sum(value => value * value) / 2);
        return new ChoiceFit
        {
            Price = price,
            Wait = model.UsesWait ? Column("wait", 1) : null,
            Extras = [.. log.ExtraNames.Select((name, extra) => Column(name, 2 + extra))],
            Constants = [.. model.Constants.Select((option, place) => Term(log.OptionNames[option], (model.FirstConstant + place, 1)))],
            BaseOption = model.BaseOption < 0 ? null : log.OptionNames[model.BaseOption],
            Decline = model.HasDecline
                ? Term("declining", [(ChoiceModel.BuyingPlace, -1), .. model.Columns.Select(
                    (column, place) => (1 + place, column.Mean / column.Deviation))])
                : null,
            IsAmongBuyers = fitted != quotes,
            LogLikelihood = logLikelihood,
            Aic = 2 * (model.Fitted.Length - logLikelihood),
            Accuracy = new Accuracy(converged: true, Math.Abs(summit.Shortfall / summit.Sum.Value), summit.Steps),
            Shares = Shares(),
        };
    }

    /// <summary>A weighted sum of parameters, and its ratio to the sensitivity to price.</summary>
    private ChoiceTerm Term(string name, params (int Place, double Weight)[] parts)
    {
        double[] gradient = new double[parameters.Length];
        Array.ForEach(parts, part => gradient[part.Place] = part.Weight);
        double value = parts.Sum(part => part.Weight * parameters[part.Place]), worth = value / PriceSensitivity;
        var coefficient = Interval.Around(value, covariance.StandardError(gradient));
        gradient[ChoiceModel.PricePlace] += worth / model.Columns[0].Deviation;
        return new ChoiceTerm(name, coefficient, Interval.Around(worth, covariance.StandardError(gradient) / Math.Abs(PriceSensitivity)));
    }

    private AcceptanceBin[] Shares()
    {
        double[] utilities = new double[OfferCleaner.MostOptions], chances = new double[OfferCleaner.MostOptions];
        List<(double, bool, double)> points = [];
        foreach (int quote in fitted.Where(quote => log.OptionsOf(quote).Length > 1))
        {
            ReadOnlySpan<Offer> options = log.OptionsOf(quote);
            likelihood.Utilities(parameters, quote, utilities);
            likelihood.Chances(parameters, quote, chances);
            double mean = new ArraySegment<double>(utilities, 0, options.Length).Average();
            for (int option = 0; option < options.Length; option++)
            {
                points.Add(((float)((mean - utilities[option]) / PriceSensitivity), options[option].Accepted, chances[option]));
            }
        }

        return AcceptanceBins.Bin(points);
    }

    /// <summary>
    /// The logit of buyers alone, if it shows the whole logit to be wrong. Under a true logit the two agree (Hausman and McFadden).
    /// But a customer's value decides whether she buys and not which option, so its spread blurs only the first choice.
    /// </summary>
    private (ChoiceModel, int[], Summit)? AmongBuyers(Summit whole)
    {
        const double Ridge = 1e-3, LeastSharpness = 2, Significance = 0.001;
        int[] bought = [.. quotes.Where(quote => log.OptionsOf(quote).Length > 1 && Quotes.ChosenOf(log.OptionsOf(quote)) >= 0)];
        ChoiceModel terms = model with { HasDecline = false, Division = Division.None };
        double[] start = [0, .. whole.Parameters[1..terms.Size]];
        LikelihoodSum before = new ChoiceLikelihood(terms, bought, cancellation).At(start);
        int[] varying = [.. terms.Fitted.Where(place => place < terms.FirstConstant || before.Information[place, place] > 0)];
        if (new Cholesky(before.Information, varying, ridge: -RoundingPerQuote * bought.Length).Redundant is not null)
        {
            return null;
        }

        terms = terms with { Ridge = Ridge };
        Summit summit = Newton.Climb(new ChoiceLikelihood(terms, bought, cancellation), start);
        double gain = summit.Sum.Value - before.Value, sensitivity = -summit.Parameters[ChoiceModel.PricePlace];
        bool isSharper = sensitivity > LeastSharpness * Math.Abs(start[ChoiceModel.PricePlace]);
        bool fitsBetter = gain > 0 && SpecialFunctions.GammaUpperRegularized(varying.Length / 2.0, gain) < Significance;
        return summit.Converged && isSharper && fitsBetter ? (terms, bought, summit) : null;
    }
}
