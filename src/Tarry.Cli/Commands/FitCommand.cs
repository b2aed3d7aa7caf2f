using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Input;
using Tarry.Logs.Offers;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Fitting;
using Tarry.Reports.Fits;

namespace Tarry.Cli.Commands;

/// <summary><c>tarry fit</c>: willingness to pay and the value of time, from a log of offers.</summary>
internal sealed class FitCommand : ICommand
{
    private readonly Argument<string[]> files = new("OFFERS")
    {
        Description = "Logs with the columns price and accepted, and perhaps wait, quote, option, customer, zone and time; "
            + "or with price and quantity. \"tarry example offers\" prints one.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> family = new("--family")
    {
        Description = "The family of the valuation: lognormal, weibull, gamma, normal, exponential, uniform or beta. By default, "
            + "the one with the least AIC.",
        HelpName = "NAME",
    };

    private readonly Option<string?> cost =
        new("--cost") { Description = "What one sale costs you, for the best price; 0 by default.", HelpName = "AMOUNT" };
    private readonly Option<bool> noConstants = new("--no-constants")
    {
        Description = "Gives a menu's named options no constants of their own.",
    };
    private readonly Option<bool> plainLogit = new("--plain-logit")
    {
        Description = "Fits menus as one logit with declining, even where buyers' choices reject it.",
    };
    private readonly Option<bool> pooled = new("--pooled") { Description = "Fits all zones and hours as one, even where they differ." };
    private readonly Option<string?> report = new("--report") { Description = "Also writes a page with charts.", HelpName = "FILE.html" };
    private readonly Option<bool> json = new("--json") { Description = "Prints JSON, for programs." };
    private readonly LogOptions tableFlags = new();
    private readonly SalesFlags sales = new();
    private readonly (string Key, Option<string[]> Option)[] readingFlags =
    [
        Flag("extra", "NAME", "A further column that bears on the choice among options, or a control beside instruments. May be repeated."),
        Flag("instrument", "COLUMN", "A column that moves prices and not demand, such as a multiplier drawn at random. May be repeated."),
        Flag("where", "COLUMN=VALUE", "Uses only the rows with this value, such as one city or currency. May be repeated."),
        Flag("side", "customer|provider", "Whether the offers are prices or pay. By default, the column's name tells."),
        Flag("column", "FIELD=NAME", "Reads a field from this column, or from none if NAME is empty. May be repeated. Fields: "
            + string.Join(", ", Enum.GetValues<OfferField>().Select(field => field.Key())) + ", quantity."),
        Flag("answer", "WORD=yes|no|skip", "What a word in the column of answers means; an empty WORD is an empty cell. May be repeated."),
        Flag("waitUnit", "seconds|minutes|hours", "The unit of waits whose column names none."),
        Flag("repeats", "bound|separate", "Whether a customer's several offers bound one value or are separate purchases. By default, "
            + "the answers tell."),
    ];

    public Command Build()
    {
        var command = new Command("fit", "Fits willingness to pay and the value of time to a log of offers.")
        {
            files, family, cost, noConstants, plainLogit, pooled, report, json,
        };
        Array.ForEach(readingFlags, flag => command.Add(flag.Option));
        tableFlags.AddTableFlagsTo(command);
        sales.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static (string, Option<string[]>) Flag(string key, string value, string description)
    {
        string name = "--" + Format.Label(key).Replace(' ', '-').ToLowerInvariant();
        return (key, new(name) { HelpName = value, Description = description, Arity = ArgumentArity.OneOrMore });
    }

    private static DisplayTable TableOf(IEnumerable<Headline> headlines) =>
        new(null, [.. headlines.Select(headline => new[] { headline.Label, headline.Value, headline.Note ?? "" })]);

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

    private void Run(ParseResult parsed)
    {
        string[] paths = parsed.GetRequiredValue(files);
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)) is { } unknown)
        {
            throw new BadInputException($"{Format.Quoted(unknown)} is not an option.", "See \"tarry fit --help\".");
        }

        OutputFiles.RequireApart(parsed.GetValue(report), paths);
        string[] columns = parsed.GetValue<string[]>("--column") ?? [];
        if (sales.Apply(parsed, paths, tableFlags.ReadTable(parsed), columns))
        {
            Require.That(parsed.GetValue(report) is null, report.Name, "A fit of sales has no page.", "Use --scenario, then tarry solve --report.");
            sales.Run(parsed, paths, tableFlags.ReadTable(parsed), columns, parsed.GetValue(json));
            return;
        }

        FitOptions options = ReadFitOptions(parsed);
        OfferLogOptions reading = ReadLogOptions(parsed);
        if (QuantityLog.Describes(paths[0], reading))
        {
            Show(parsed, QuantityFit.Of(QuantityLog.Read(paths, reading)));
            return;
        }

        OfferLog log;
        using (var progress = new ProgressBar("Reading"))
        {
            log = OfferLog.Read(paths, reading, progress);
        }

        Show(parsed, OfferFitter.Fit(log, options));
    }

    private void Show(ParseResult parsed, QuantityFit fit)
    {
        if (parsed.GetValue(report) is { } page)
        {
            OutputFiles.Write(page, FitReport.Render(fit));
        }

        Print.Warnings(fit.Warnings);
        if (parsed.GetValue(json))
        {
            Print.Json(fit.ToJson());
            return;
        }

        var tables = new QuantityTables(fit);
        Print.Tables($"{tables.Title}\n{tables.Lead}", [TableOf(tables.Headlines()), .. tables.Reading()], QuantityTables.Footnote);
    }

    private void Show(ParseResult parsed, OfferFit fit)
    {
        if (parsed.GetValue(report) is { } page)
        {
            OutputFiles.Write(page, FitReport.Render(fit));
        }

        Print.Warnings(fit.Warnings);
        if (parsed.GetValue(json))
        {
            Print.Json(fit.ToJson());
            return;
        }

        var tables = new FitTables(fit);
        DisplayTable headlines = TableOf(tables.Headlines());
        Print.Tables(
            $"{tables.Title}\n{tables.Lead}",
            [headlines, .. tables.Estimates(), .. tables.Acceptance(), .. tables.Reading()],
            tables.Footnote());
        if (tables.ScenarioLine is { } line)
        {
            Console.Out.WriteLine($"For a scenario file: {line}");
        }
    }

    private FitOptions ReadFitOptions(ParseResult parsed)
    {
        var options = new FitOptions
        {
            OptionConstants = !parsed.GetValue(noConstants),
            PlainLogit = parsed.GetValue(plainLogit),
            Pooled = parsed.GetValue(pooled),
        };
        options = Under(family, () => options with { Family = parsed.GetValue(family) });
        return parsed.GetValue(cost) is not { } text ? options : Under(cost, () => options with
        {
            Cost = double.TryParse(
                text, System.Globalization.NumberStyles.Float, System.Globalization.CultureInfo.InvariantCulture, out double amount)
                ? amount
                : throw new BadInputException($"{Format.Quoted(text)} is not a number.", "Write it as in 7.50."),
        });
    }

    private OfferLogOptions ReadLogOptions(ParseResult parsed)
    {
        var options = new OfferLogOptions { Table = tableFlags.ReadTable(parsed) };
        foreach ((string key, Option<string[]> flag) in readingFlags)
        {
            options = Under(flag, () => (parsed.GetValue(flag) ?? []).Aggregate(options, (sofar, value) => sofar.With(key, value)));
        }

        return options;
    }
}
