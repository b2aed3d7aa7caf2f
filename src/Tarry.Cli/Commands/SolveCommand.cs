using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Output;
using Tarry.Reports;
using Tarry.Scenarios;

namespace Tarry.Cli.Commands;

internal sealed class SolveCommand : ICommand
{
    private readonly ScenarioArguments scenario = new();
    private readonly Option<string?> report = new("--report") { Description = "Also writes a page with charts.", HelpName = "FILE.html" };

    public Command Build()
    {
        Command command = scenario.Command("solve", "Solves a scenario: the best prices, pay and menus, and what they earn.", report);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        SolvedScenario solved = scenario.Read(parsed, report).Solved();
        if (parsed.GetValue(report) is { } path)
        {
            WriteReport(path, solved);
        }

        Print.Warnings(solved.Warnings);
        if (scenario.WantsJson(parsed))
        {
            Print.Json(solved.ToJson());
        }
        else
        {
            PrintTables(solved);
        }
    }

    // Apart from Run, so that a plain solve never loads the reports.
    private static void WriteReport(string path, SolvedScenario solved) => OutputFiles.Write(path, ScenarioReport.ForSolution(solved));

    private static void PrintTables(SolvedScenario solved)
    {
        var headlines = new DisplayTable(
            null, [.. solved.Headlines().Select(headline => new[] { headline.Label, headline.Value, headline.Note ?? "" })]);
        Print.Tables(solved.Scenario.Title, [headlines, .. solved.Tables()], $"{solved.Footnote()} --json has every result.");
    }
}
