using Tarry.Logs.Offers;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Planning.Fitting.Likelihoods;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Fitting.Choices;

/// <summary>Fits the choices among a quote's options, and reduces each quote to one full price for the fit of the valuation.</summary>
internal sealed class ChoiceFitter
{
    private readonly OfferLog log;
    private readonly int[] quotes;
    private readonly bool isClustered;
    private readonly CancellationToken cancellation;
    private readonly ChoiceModel model;
    private readonly ChoiceLikelihood likelihood;
    private readonly double[] parameters;
    private readonly Covariance covariance;

    /// <exception cref="BadInputException">The choices do not identify the effect of price.</exception>
    public ChoiceFitter(OfferLog log, Division possible, FitOptions options, List<string> warnings, CancellationToken cancellation)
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
            throw Identification.Refusal(log, "Price, wait or another column foretells the choices without fail, and the likelihood has no maximum", "Gather more quotes.");
        }

        Dictionary<Division, Summit> summits = new() { [Division.None] = summit };
        Summit SummitOf(Division division) =>
            summits.TryGetValue(division, out Summit? known) ? known : summits[division] = Climb(model with { Division = division }, summits[Division.None].Parameters);
        model = model with { Division = Segments.Choose(possible, division => SummitOf(division) is { Converged: true } top ? top.Sum.Value : null) };
        summit = SummitOf(model.Division);
        (likelihood, parameters) = (new ChoiceLikelihood(model, quotes, cancellation), summit.Parameters);
        covariance = Covariance.Of(new Cholesky(summit.Sum.Information, model.Fitted), isClustered ? likelihood.At(parameters, keepsScores: true) : null);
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
    public Evidence AsSingleOffers()
    {
        double sharpness = Sharpness(), valueOfTime = Fit.ValueOfTime?.Value ?? 0, origin = model.Columns[0].Mean + (valueOfTime * model.Columns[1].Mean);
        double[] shares = new double[OfferCleaner.MostOptions];
        List<Bracket> brackets = new(quotes.Length);
        foreach (int quote in quotes)
        {
            ReadOnlySpan<Offer> options = log.OptionsOf(quote);
            double inclusive = Sharpened(quote, sharpness, shares) / sharpness, wait = 0;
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
        return new Evidence(all, all) { InheritedError = Fit.ValueOfTime?.StandardError ?? 0 };
    }

    private Summit Climb(ChoiceModel terms, double[] start) =>
        Newton.Climb(new ChoiceLikelihood(terms, quotes, cancellation), [.. start, .. new double[terms.Size - start.Length]]);

    /// <summary>Leaves out the terms that others make redundant, which shows at any parameters.</summary>
    private ChoiceModel Identified(ChoiceModel terms, List<string> warnings)
    {
        double[,] information = new ChoiceLikelihood(terms, quotes, cancellation).At(new double[terms.Size]).Information;
        while (true)
        {
            // The ridge is negative: a column that is constant within quotes leaves only rounding error, which must not pass for information.
            switch (new Cholesky(information, terms.Fitted, ridge: -1e-11 * log.Quotes).Redundant)
            {
                case null:
                    return terms;
                case <= ChoiceModel.PricePlace:
                    throw Identification.Refusal(log, terms.HasDecline ? "There is one price only" : "Everyone accepted, and no quote has options at different prices");
                case ChoiceModel.WaitPlace:
                    warnings.Add("The wait does not vary among a customer's options apart from the price, so the offers cannot identify the value of time.");
                    terms = terms with { UsesWait = false };
                    break;
                case int place when place < terms.FirstConstant:
                    throw new BadInputException(
                        $"Column {Format.Quoted(log.ExtraNames[place - ChoiceModel.WaitPlace - 1])} does not vary among a customer's options, or only in step with other columns.",
                        "Leave it out of --extra.",
                        file: log.Name);
                default:
                    warnings.Add("An option's name fixes its price, its wait or the quotes that it is in, so the options' constants are left out. Any liking for an option as such is counted as price or wait.");
                    terms = terms.WithoutConstants();
                    break;
            }
        }
    }

    private ChoiceFit Summarise(Summit summit, ChoiceTerm price)
    {
        ChoiceTerm Column(string name, int column) => Term(name, (1 + column, 1 / model.Columns[column].Deviation));
        return new ChoiceFit
        {
            Price = price,
            Wait = model.UsesWait ? Column("wait", 1) : null,
            Extras = [.. log.ExtraNames.Select((name, extra) => Column(name, 2 + extra))],
            Constants = [.. model.Constants.Select((option, place) => Term(log.OptionNames[option], (model.FirstConstant + place, 1)))],
            BaseOption = model.BaseOption < 0 ? null : log.OptionNames[model.BaseOption],
            Decline = model.HasDecline
                ? Term("declining", [(ChoiceModel.BuyingPlace, -1), .. model.Columns.Select((column, place) => (1 + place, column.Mean / column.Deviation))])
                : null,
            LogLikelihood = summit.Sum.Value,
            Aic = 2 * (model.Fitted.Length - summit.Sum.Value),
            Accuracy = new Accuracy(Converged: true, Math.Abs(summit.Shortfall / summit.Sum.Value), summit.Steps),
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
        foreach (int quote in quotes.Where(quote => log.OptionsOf(quote).Length > 1))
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

        return Calibration.Bin(points);
    }

    /// <summary>How many times more sharply buyers choose among options than between buying and declining; 1 in a true logit.</summary>
    private double Sharpness()
    {
        const int MostUsed = 20_000;
        const double Least = 0.25, Most = 1000;
        int[] bought = [.. quotes.Where(quote => log.OptionsOf(quote).Length > 1 && Quotes.ChosenOf(log.OptionsOf(quote)) >= 0)];
        int[] used = [.. bought.Where((_, index) => index % ((bought.Length / MostUsed) + 1) == 0)];
        double[] shares = new double[OfferCleaner.MostOptions], utilities = new double[OfferCleaner.MostOptions];
        double Score(double logSharpness) => used.Sum(quote =>
        {
            likelihood.Utilities(parameters, quote, utilities);
            Sharpened(quote, Math.Exp(logSharpness), shares);
            double chosen = utilities[Quotes.ChosenOf(log.OptionsOf(quote))], score = 0;
            for (int option = 0; option < log.OptionsOf(quote).Length; option++)
            {
                score += shares[option] * (chosen - utilities[option]);
            }

            return score;
        });

        return Score(Math.Log(Most)) >= 0 ? Most : Score(Math.Log(Least)) <= 0 ? Least : Math.Exp(Roots.Find(Score, Math.Log(Least), Math.Log(Most), 1e-6));
    }

    /// <summary>Fills in each option's share of the buyers, and returns the inclusive value, with utilities multiplied.</summary>
    private double Sharpened(int quote, double sharpness, double[] shares)
    {
        Span<double> utilities = shares.AsSpan(0, log.OptionsOf(quote).Length);
        likelihood.Utilities(parameters, quote, utilities);
        foreach (ref double utility in utilities)
        {
            utility *= sharpness;
        }

        return ChoiceLikelihood.Normalise(utilities);
    }
}
