using Tarry.Logs.Offers;

namespace Tarry.Planning.Fitting.Choices;

/// <summary>
/// The terms of a conditional logit. Its parameters are the constant of buying at all, the coefficients of price, wait and the
/// extra columns (each centred and in standard deviations), the options' constants, and the segments' additions to the first.
/// </summary>
internal sealed record ChoiceModel
{
    public const int BuyingPlace = 0, PricePlace = 1, WaitPlace = 2;
    private const int MostConstants = 50;

    public ChoiceModel(OfferLog log)
    {
        Log = log;
        HasDecline = Enumerable.Range(0, log.Quotes).Any(quote => Quotes.ChosenOf(log.OptionsOf(quote)) < 0);
        Columns = [.. Enumerable.Range(0, 2 + log.ExtraNames.Count).Select(column => Spread(offer => Amount(offer, column)))];
        UsesWait = log.WaitUnit is not null;
    }

    public OfferLog Log { get; }

    /// <summary>Some customer took nothing, so that is an option in every quote.</summary>
    public bool HasDecline { get; init; }

    /// <summary>
    /// Half of this times each parameter's square is taken off the log likelihood, which keeps a maximum where choices never err.
    /// </summary>
    public double Ridge { get; init; }

    /// <summary>For price, wait and the extra columns.</summary>
    public (double Mean, double Deviation)[] Columns { get; }

    public bool UsesWait { get; init; }

    /// <summary>The options that have a constant, by id.</summary>
    public int[] Constants { get; init; } = [];

    /// <summary>The option that the constants are measured from, by id; −1 where there are none.</summary>
    public int BaseOption { get; init; } = -1;

    public Division Division { get; init; } = Division.None;

    public int FirstConstant => 1 + Columns.Length;

    public int FirstSegment => FirstConstant + Constants.Length;

    public int Size => FirstSegment + Division.Extra;

    public int[] Fitted =>
        [.. Enumerable.Range(0, Size).Where(place => place switch { BuyingPlace => HasDecline, WaitPlace => UsesWait, _ => true })];

    /// <summary>
    /// A constant for each option that was both taken and passed over, except the one taken most. Any other's would be infinite.
    /// </summary>
    public ChoiceModel WithConstants(FitWarnings warnings)
    {
        IReadOnlyList<string> names = Log.OptionNames;
        var counts = new (int Taken, int Passed)[names.Count];
        foreach (Offer offer in Log.Offers.Where(offer => offer.Option >= 0))
        {
            (offer.Accepted ? ref counts[offer.Option].Taken : ref counts[offer.Option].Passed)++;
        }

        int[] offered = [.. Enumerable.Range(0, names.Count).Where(option => counts[option] != (0, 0))];
        if (offered.Length > MostConstants)
        {
            warnings.Add($"There are more than {MostConstants} different options, so they have no constants. Name kinds of option, "
                + "not single ones, to fit them.");
            return this;
        }

        int[] usable =
        [
            .. offered.Where(option => counts[option] is ( > 0, > 0)).OrderByDescending(option => counts[option].Taken)
                .ThenBy(option => names[option], StringComparer.Ordinal),
        ];
        if (offered.Length > 1)
        {
            warnings.AddRange(offered.Except(usable).Select(option =>
                $"Option {Output.Format.Quoted(names[option])} was {(counts[option].Taken == 0 ? "never" : "always")} chosen, "
                    + "so it has no constant of its own."));
        }

        return usable.Length > 1 ? this with { BaseOption = usable[0], Constants = usable[1..] } : this;
    }

    public ChoiceModel WithoutConstants() => this with { BaseOption = -1, Constants = [] };

    public double Amount(int offer, int column) =>
        column switch { 0 => Log.Offers[offer].Price, 1 => Log.Offers[offer].Wait, _ => Log.ExtrasOf(offer)[column - 2] };

    private (double, double) Spread(Func<int, double> amount)
    {
        Estimate estimate = Estimate.Of(Enumerable.Range(0, Log.Offers.Count).Select(amount));
        return (estimate.Mean, estimate.StandardError > 0 ? estimate.StandardError * Math.Sqrt(Log.Offers.Count) : 1);
    }
}
