using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Logs.Tables;
using Tarry.Planning.Sales;
using Tarry.Stock;

namespace Tarry.Cli.Commands;

/// <summary><c>tarry fit</c> on a log of past events' sales: a booking curve, a prior and the scenario for the next event.</summary>
internal sealed class SalesFlags
{
    private readonly Option<string?> scenario = new("--scenario")
    {
        Description =
            "Reads the log as past events' sales, and writes the stock scenario for the next. \"tarry example sales\" prints such a log.",
        HelpName = "FILE.jsonc",
    };

    private readonly Option<int?> units = new("--units") { Description = "For events' sales: the stock of an event.", HelpName = "COUNT" };

    private readonly Option<string?> valuation = new("--valuation")
    {
        Description = "For events' sales: what buyers would pay, as a distribution's JSON. By default it is fitted.",
        HelpName = "JSON",
    };

    public void AddTo(Command command) => Array.ForEach<Option>([scenario, units, valuation], command.Add);

    /// <summary>Whether one of these flags is given, or the first file has the columns of sales.</summary>
    public bool Apply(ParseResult parsed, string[] paths, TableOptions table, IReadOnlyList<string> columns) =>
        (parsed.GetValue(scenario) ?? parsed.GetValue(valuation)) is not null
        || parsed.GetValue(units) is not null
        || columns.Any(pair => pair.StartsWith("event=", StringComparison.Ordinal))
        || (columns.Count == 0 && SalesLog.Describes(paths[0], table));

    public void Run(ParseResult parsed, string[] paths, TableOptions table, IReadOnlyList<string> columns, bool wantsJson)
    {
        string? output = parsed.GetValue(scenario);
        OutputFiles.RequireApart(output, paths);
        int? stock = parsed.GetValue(units) is { } given ? Require.Count(given, 1, StockMarket.MostUnits, units.Name) : null;
        var options = new SalesFitOptions(stock, ReadValuation(parsed));
        SalesFit fit = SalesFitter.Fit(SalesLog.Read(paths, table, columns), options);
        if (output is not null)
        {
            OutputFiles.Write(output, fit.ScenarioText());
        }

        Print.Warnings(fit.Warnings);
        if (wantsJson)
        {
            Print.Json(fit.ToJson());
            return;
        }

        string next = output is null ? "Add --scenario FILE to write the scenario for the next event." : $"Next: tarry solve {output}";
        Print.Tables(fit.Title, fit.Tables(), $"Ranges are 95% intervals. {next}");
    }

    private Distribution? ReadValuation(ParseResult parsed)
    {
        try
        {
            return parsed.GetValue(valuation) is { } json ? Distribution.Parse(json) : null;
        }
        catch (BadInputException fault)
        {
            throw fault.Under(valuation.Name);
        }
    }
}
