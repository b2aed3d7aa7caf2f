using System.CommandLine;
using System.CommandLine.Completions;
using Tarry.Cli.Terminal;
using Tarry.Input;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Fitting;
using Tarry.Planning.Sales;
using Tarry.Scenarios;

namespace Tarry.Cli.Commands;

internal sealed class ExampleCommand : ICommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        HelpName = "NAME",
        Description = "Which one to print. Leave it out for the list.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public Command Build()
    {
        name.CompletionSources.Add(_ => Starters().Select(starter => new CompletionItem(starter.Name, detail: starter.Description)));
        var command = new Command("example", "Lists or prints a starter scenario, settings file, synthetic log or JSON Schema.") { name };
        command.SetAction(Run);
        return command;
    }

    private static Starter[] Starters() =>
    [
        .. Examples.Names.Select(example => new Starter(example, Examples.Description(example), writer => writer.Write(Examples.Text(example)))),
        new("trips", "A synthetic trip log for tarry plan: two weeks in a made-up town.", SyntheticTown.WriteCsv),
        new("offers", SyntheticOffers.Description, writer => SyntheticOffers.Write(writer)),
        new("sales", SyntheticSales.Description, writer => SyntheticSales.Write(writer)),
        new("settings", "Assumptions and guardrails for tarry plan.", writer => writer.Write(PlanSettings.StarterText)),
        new("settings-schema", "The JSON Schema of settings files, for editors.", writer => writer.Write(JsonText.Write(PlanSettings.Schema()) + "\n")),
        new("scenario-schema", "The JSON Schema of scenario files, for editors.", writer => writer.Write(JsonText.Write(Scenario.Schema()) + "\n")),
    ];

    private void Run(ParseResult parsed)
    {
        Starter[] starters = Starters();
        if (parsed.GetValue(name) is not { } wanted)
        {
            var list = new DisplayTable(["Name", "What it is"], [.. starters.Select(starter => new[] { starter.Name, starter.Description })]);
            Print.Tables("Starter files", [list], "Save one with: tarry example NAME > FILE");
            return;
        }

        Starter chosen = starters.FirstOrDefault(starter => starter.Name == wanted)
            ?? throw new BadInputException($"There is no example {Format.Quoted(wanted)}.", Spelling.Suggest(wanted, [.. starters.Select(starter => starter.Name)]));
        using var writer = new StreamWriter(Console.OpenStandardOutput());
        chosen.Write(writer);
    }

    private sealed record Starter(string Name, string Description, Action<TextWriter> Write);
}
