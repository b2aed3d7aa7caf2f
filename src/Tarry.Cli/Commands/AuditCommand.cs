using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Input;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Cli.Commands;

internal sealed class AuditCommand : ICommand
{
    private readonly ScenarioArguments scenario = new();
    private readonly Option<long> seed = ScenarioArguments.Seed();
    private readonly Option<double?> spoil = new("--spoil")
    {
        Description = "Multiplies one option's price by this, to see the audit catch it.",
        HelpName = "FACTOR",
    };

    public Command Build()
    {
        Command command = scenario.Command("audit", "Searches by simulation for a customer who gains by lying or stalling.", seed, spoil);
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var options = new AuditOptions { SpoilPrice = Require.Positive(parsed.GetValue(spoil) ?? 1, spoil.Name) };
        SolvedScenario solved = scenario.Read(parsed).Solved();
        AuditResult result;
        using (var progress = new ProgressBar("Auditing"))
        {
            result = solved.Audit(options, parsed.GetValue(seed), progress);
        }

        if (scenario.WantsJson(parsed))
        {
            Print.Json(result.ToJson());
            return;
        }

        string verdict = result.Passed
            ? $"Passed: none of {Format.Number(result.Tried)} deviations gains more than chance and rounding explain."
            : $"Failed: {result.Largest?.Deviation.Description}, and gains {solved.Units.Money(result.Largest?.Gain.Mean ?? 0)}.";
        var findings = new DisplayTable(
            ["Real", "Gain", "Standard error", "Deviation"],
            [
                .. result.Findings.Select(
                    found => new[]
                    {
                        found.Significant ? "yes" : "no",
                        Format.Number(found.Gain.Mean, 3),
                        Format.Number(found.Gain.StandardError, 2),
                        found.Deviation.Description,
                    }),
            ]);
        Print.Tables(
            $"{solved.Scenario.Title}\n{verdict}",
            [findings],
            "These are the most promising deviations, measured afresh. "
                + $"Gains under {Format.Number(result.Tolerance, 2)} {solved.Units.Currency} are within the solver's own error.");
    }
}
