using Tarry.Logs.Offers;
using Tarry.Logs.Tables;
using Tarry.Output;
using Tarry.Planning.Fitting;
using Tarry.Planning.Fitting.Choices;
using Tarry.Planning.Fitting.Instruments;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Reports.Fits;

/// <summary>A fit in words and tables, for the terminal and the report alike.</summary>
internal sealed class FitTables(OfferFit fit)
{
    private const int MostColumnsListed = 12;

    public string Title => $"{(IsPay ? "Supply" : "Demand")} fitted to {Path.GetFileName(fit.Log.Name)}";

    public string Lead => $"{Format.Number(fit.Log.Used)} of {Format.Number(fit.Log.Rows)} rows are used, "
        + (fit.Log.HasCounts ? $"which count {Format.Number(fit.Log.Answers)} offers " : "")
        + $"with {(IsPay ? "pay" : "prices")} from {Money(fit.Prices.Lowest)} to {Money(fit.Prices.Highest)}. " + fit switch
        {
            { HasModel: false } => "The instruments allow no fit.",
            { Elasticity: not null, Choice: null, Log.Repeats: not Repeats.Bound } =>
                "That is for the average trip, as the instruments alone moved it.",
            _ when IsPay => "A provider accepts if the pay covers her reservation wage.",
            { Choice: not null } =>
                $"They are the options of {Format.Number(fit.Log.Quotes)} quotes, fitted as a conditional "
                    + $"logit{(fit.Choice.IsAmongBuyers ? " among buyers" : "")}.",
            { Log.Repeats: Repeats.Bound } => "Each customer's answers bound one value.",
            _ => $"A customer accepts if her value covers the price{(fit.ValueOfTime is null ? "" : " and her cost of the wait")}.",
        };

    /// <summary>What the acceptance is set against.</summary>
    public string FullPriceName => fit switch
    {
        { Choice: not null } => "Full price of the quote",
        { ValueOfTime: not null } => "Price + cost of waiting",
        _ => IsPay ? "Pay" : "Price",
    };

    /// <summary>The valuation as a line of a scenario file.</summary>
    public string? ScenarioLine => fit.Valuation is { } valuation && !IsPay
        ? "\"valuation\": {" + string.Join(", ", valuation.Distribution.ToJson().Select(entry =>
            $"\"{entry.Key}\": "
                + (JsonText.NumberIn(entry.Value) is { } number ? Format.Number(number, 6)
                    .Replace(",", "", StringComparison.Ordinal) : $"\"{entry.Value}\""))) + "}"
        : null;

    private string PerWait => fit.Log.WaitUnit is { IsGuessed: false } unit ? $"per {unit.Name}" : "per unit of wait";

    private bool IsPay => fit.Log.Side == OfferSide.Provider;

    public static Headline ElasticityHeadline(string label, ElasticityFit elasticity)
    {
        string strength = elasticity.Strength is { } value ? $"first-stage F {Format.Number(value, 3)}" : "no instrument";
        return elasticity.Estimate is { } estimate
            ? new(label, Format.Number(estimate.Value, 3), $"{Range(estimate, number => Format.Number(number, 3))}; {strength}")
            : new(label, "none", $"{strength}; Anderson–Rubin set {elasticity.AndersonRubin}");
    }

    public static IEnumerable<DisplayTable> Reading(IEnumerable<ColumnUse> columns, IReadOnlyList<DroppedOffers> dropped)
    {
        yield return new(
            ["Field", "Column", "Unit"], [.. columns.Distinct().Select(use => new[] { use.Field, use.Column, use.Unit ?? "" })])
        {
            Title = "Columns read",
        };
        if (dropped.Count > 0)
        {
            string[][] rows = [.. dropped.Select(entry => new[] { entry.Explanation, Format.Number(entry.Rows), entry.FirstPlace })];
            yield return new(["Reason", "Rows", "The first"], rows) { Title = "Rows left out" };
        }
    }

    public IEnumerable<Headline> Headlines()
    {
        if (fit.Elasticity is { } elasticity)
        {
            yield return ElasticityHeadline(IsPay ? "Elasticity of acceptance to pay" : "Elasticity of orders to price", elasticity);
        }

        if (fit.Valuation is { } valuation)
        {
            yield return new(
                IsPay ? "Median reservation wage" : "Median willingness to pay",
                Money(valuation.Median.Value),
                $"{Range(valuation.Median, Money)}; {valuation.Family}");
        }

        if (fit is { ValueOfTime: { } value, ValueOfTimePerHour: { } hourly, Log.WaitUnit: { } unit })
        {
            string hour = unit.Seconds == 3600 && !unit.IsGuessed
                ? ""
                : $"; {Money(hourly.Value)} an hour{(unit.IsGuessed ? $" if waits are in {unit.Name}s" : "")}";
            yield return new($"Value of time, {PerWait}", Small(value.Value), Range(value, Small) + hour);
        }

        if (fit.BestPrice is { } best)
        {
            string goal = fit.Options.Cost == 0 ? "Price for most revenue" : $"Best price at a cost of {Money(fit.Options.Cost)}";
            yield return best is { Price: { } price, Acceptance: { } share }
                ? new(goal, Money(price.Value), $"{Range(price, Money)}; {Format.Percent(share, 0)} "
                    + $"accept{(best.IsWithinPricesSeen ? "" : "; outside the prices seen")}")
                : new(goal, "none", "the offers show no finite best price");
        }
    }

    public IEnumerable<DisplayTable> Estimates()
    {
        if (fit.Choice is { } choice)
        {
            string[] Row(ChoiceTerm term, string name) =>
            [
                name,
                Number(term.Coefficient.Value),
                Number(term.Coefficient.StandardError),
                .. term.Worth is { } worth ? Cells(worth) : ["", "", ""],
            ];
            IEnumerable<string[]> rows = choice.Terms.Select(term => Row(
                term, choice.Constants.Contains(term) ? $"{term.Name} against {choice.BaseOption}" : term.Name));
            yield return new(["Term", "Coefficient", "Standard error", "Worth in money", "95% from", "to"], [.. rows])
            {
                Title = "Choice among options",
            };
        }

        if (fit.Valuation is not { } valuation)
        {
            yield break;
        }

        yield return new(
            ["Parameter", "Estimate", "95% from", "to"],
            [.. valuation.Parameters.Select(entry => (string[])[entry.Name, .. Cells(entry.Estimate)])])
        {
            Title = $"{(IsPay ? "Reservation wage" : "Valuation")}: {valuation.Family}"
                + (fit.Choice?.BaseOption is { } option ? $", for option {option}" : ""),
        };
        foreach ((string name, IReadOnlyList<SegmentScale> scales) in new[] { ("Zone", valuation.Zones), ("Hours", valuation.Hours) }.Where(
            entry => entry.Item2.Count > 0))
        {
            yield return new(
                [name, "Quotes", "Values × typical", "95% from", "to"],
                [.. scales.Select(scale => (string[])[scale.Name, Format.Number(scale.Quotes), .. Cells(scale.Scale)])])
            {
                Title = $"Where values differ: {(name == "Zone" ? "zones" : "hours of the day")}",
            };
        }

        if (valuation.Families is [{ Aic: { } least }, _, ..])
        {
            IEnumerable<string[]> rows = valuation.Families.Select(score => score is { LogLikelihood: { } value, Aic: { } aic }
                ? new[] { score.Family, Format.Number(score.Parameters), Fixed(value), Fixed(Math.Max(0, aic - least)), "" }
                : [score.Family, Format.Number(score.Parameters), "", "", "no maximum"]);
            yield return new(["Family", "Parameters", "Log likelihood", "AIC above best", ""], [.. rows])
            {
                Title = valuation.FamiliesAreRough ? "Families, compared with near-equal offers merged" : "Families",
            };
        }
    }

    public IEnumerable<DisplayTable> Acceptance()
    {
        DisplayTable Bins(string title, string price, string count, IReadOnlyList<AcceptanceBin> bins) => new(
            [price, count, "Observed", "Fitted"],
            [.. bins.Select(bin =>
                new[] { Money(bin.FullPrice), Format.Number(bin.Offers), Format.Percent(bin.Observed), Format.Percent(bin.Fitted) })])
        { Title = title };
        if (fit.Valuation is { } valuation)
        {
            yield return Bins(
                fit.Log.Repeats == Repeats.Bound ? "Acceptance of the first offer" : "Acceptance",
                FullPriceName,
                "Quotes",
                valuation.Acceptance);
        }

        if (fit.Choice is { Shares.Count: > 0 } choice)
        {
            yield return Bins("Options chosen", "Full price above the quote's mean", "Options", choice.Shares);
        }
    }

    public IEnumerable<DisplayTable> Reading() => Reading(fit.Log.Files.SelectMany(file => file.Columns), fit.Log.Dropped);

    public string Footnote()
    {
        string[] unused = [.. fit.Log.Files.SelectMany(file => file.UnusedColumns).Distinct()];
        string columns = unused.Length == 0 ? ""
            : $" Columns not used: {string.Join(", ", unused.Take(MostColumnsListed).Select(Format.Quoted))}"
                + (unused.Length > MostColumnsListed ? " and more." : ".")
                + (fit.Choice is null ? "" : " --extra NAME adds one to the logit.");
        long lines = fit.Log.Skipped.Totals + fit.Log.Skipped.Notes;
        string skipped = lines == 0 ? "" : $" Lines of totals or notes skipped: {Format.Number(lines)}.";
        string likelihood = fit.HasModel ? $"Log likelihood {Fixed(fit.LogLikelihood)}. " : "";
        return $"{likelihood}Ranges are 95% confidence intervals, which take the model to be right.{skipped}{columns}";
    }

    private static string Number(double value) => Format.Number(value);

    private static string Fixed(double value) => value.ToString("N3", System.Globalization.CultureInfo.InvariantCulture);

    private static string[] Cells(Interval interval) => [Number(interval.Value), Number(interval.Low), Number(interval.High)];

    private static string Range(Interval interval, Func<double, string> write) => $"{write(interval.Low)} to {write(interval.High)}";

    private string Money(double amount) => Format.Money(amount, fit.Log.Currency);

    private string Small(double amount) =>
        Format.Money(amount, fit.Log.Currency, Math.Abs(amount) switch { >= 1 or 0 => 2, >= 0.05 => 3, _ => 5 });
}
