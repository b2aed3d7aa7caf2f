using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Logs.Offers;
using Tarry.Logs.Tables;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Fitting;

namespace Tarry.Cli.Commands;

/// <summary><c>--offers</c>, and the flags of <c>tarry fit</c> that say how to read and fit them.</summary>
internal sealed class PlanOffersFlags
{
    private readonly Option<string[]> files =
        Repeatable("--offers", "FILE", "A log of offers, as for \"tarry fit\". Demand and the cost of waiting are then fitted to it.");
    private readonly Option<string> family =
        new("--family") { HelpName = "NAME", Description = "With --offers: the family of the valuation." };

    private readonly (string Key, Option<string[]> Option)[] readingFlags =
    [
        ("column", Repeatable("--offers-column", "FIELD=NAME", "With --offers: read a field from this column.")),
        ("where", Repeatable("--offers-where", "COLUMN=VALUE", "With --offers: use only the offers with this value.")),
        ("side", Repeatable("--offers-side", "customer|provider", "With --offers: whether they are prices or pay, where no name tells.")),
        ("waitUnit", Repeatable("--wait-unit", "seconds|minutes|hours", "With --offers: the unit of their waits.")),
        ("answer", Repeatable("--answer", "WORD=yes|no|skip", "With --offers: what a word in the column of answers means.")),
        ("extra", Repeatable("--extra", "NAME", "With --offers: a further column that bears on the choice among options.")),
        ("instrument", Repeatable("--instrument", "COLUMN", "With --offers: a column that moved prices at random.")),
        ("repeats", Repeatable("--repeats", "bound|separate", "With --offers: whether a customer's several offers bound one value.")),
    ];

    private IEnumerable<Option> Details => [family, .. readingFlags.Select(flag => flag.Option)];

    public void AddTo(Command command)
    {
        foreach (Option option in Details.Prepend(files))
        {
            command.Add(option);
        }
    }

    /// <summary>Only the flags that say how to read offers, for a command that fits no valuation and has its own instrument.</summary>
    public void AddReadingTo(Command command, string description)
    {
        files.Description = description;
        command.Add(files);
        foreach ((_, Option<string[]> option) in readingFlags.Where(flag => flag.Key is "column" or "where" or "waitUnit" or "answer"))
        {
            command.Add(option);
        }
    }

    public string[] Files(ParseResult parsed) => parsed.GetValue(files) ?? [];

    /// <summary>Null without <c>--offers</c>. The offers are taken to be saved as the log is, but for its sheet and delimiter.</summary>
    public OfferSource? Read(ParseResult parsed, TableOptions table, OfferLogOptions? basis = null)
    {
        if (Files(parsed).Length == 0)
        {
            return Details.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } stray
                ? throw new BadInputException("It has no offers to apply to.", "Add --offers FILE.", stray.Name)
                : null;
        }

        OfferLogOptions options = (basis ?? new()) with { Table = table with { Sheet = null, Delimiter = null } };
        foreach ((string key, Option<string[]> flag) in readingFlags)
        {
            options = Under(flag, () => (parsed.GetValue(flag) ?? []).Aggregate(options, (sofar, value) => sofar.With(key, value)));
        }

        FitOptions fitting = Under(family, () => new FitOptions { Family = parsed.GetValue(family) });
        try
        {
            using var progress = new ProgressBar("Reading the offers");
            return OfferSource.Read(Files(parsed), options, fitting, progress);
        }
        catch (BadInputException fault)
        {
            throw new BadInputException(fault.Cause, OfferEvidence.InPlanFlags(fault.Remedy), fault.Place, fault.File, fault);
        }
    }

    private static Option<string[]> Repeatable(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, Arity = ArgumentArity.OneOrMore };

    private static T Under<T>(Option flag, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException fault)
        {
            throw new BadInputException(fault.Cause, fault.Remedy, flag.Name, inner: fault);
        }
    }
}
