using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Designing;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Geography;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;
using Tarry.Reports.Experiments;

namespace Tarry.Cli.Commands;

/// <summary><c>tarry experiment design</c>: from a history to a schedule, with what it will show and cost.</summary>
internal sealed class ExperimentDesignCommand : ICommand
{
    private readonly Argument<string[]> logs =
        new("LOG") { Description = "Trip logs of the weeks before the test.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> from =
        new("--from") { HelpName = "DATE", Description = "The test's first day, as in 2025-09-01.", Required = true };
    private readonly Option<int> days =
        new("--days") { HelpName = "N", Description = "Its length. Whole fortnights are best.", Required = true };
    private readonly Option<string> folder =
        new("--out") { HelpName = "DIR", Description = "Where to write experiment.json, schedule.csv and design.html.", Required = true };
    private readonly Option<string> price =
        new("--price") { HelpName = "SHARE", Description = "Move prices up and down by this much, as in 10%." };
    private readonly Option<string> wage =
        new("--wage") { HelpName = "SHARE", Description = "Move pay up and down by this much, apart from prices." };
    private readonly Option<string> plan = new("--plan") { HelpName = "FILE", Description = "Test this plan.json against today's terms." };
    private readonly Option<string> unit =
        new("--unit") { HelpName = "city|zone|customer", Description = "What takes a price together; the whole city unless given." };
    private readonly Option<int?> blockHours = new("--block-hours")
    {
        HelpName = "N",
        Description = "How long a price or a plan lasts; at least 2 hours and four burn-ins unless given.",
    };
    private readonly Option<int?> blockDays = new("--block-days")
    {
        HelpName = "1|2|3|7",
        Description = "The least days that pay, or a plan that changes pay, lasts; the most that leave six random draws unless given.",
    };
    private readonly Option<int?> burnIn = new("--burn-in")
    {
        HelpName = "MINUTES",
        Description = "The unmeasured start of each block; unless given, a mean wait and trip, or a day in blocks of three days or more.",
    };
    private readonly Option<string> orderDrop = new("--largest-order-drop")
    {
        HelpName = "SHARE",
        Description = "Stop if one arm's orders are clearly so far below the other's; "
            + "unless given, what an elasticity of -2.5 would lose, and at least 15%.",
    };
    private readonly Option<string> largestChange =
        new("--largest-change") { HelpName = "SHARE", Description = "The guardrail on any change; 15% unless set." };
    private readonly Option<int?> seed =
        new("--seed") { HelpName = "N", Description = "Another seed gives another schedule; 1 unless set." };
    private readonly Option<string> settingsFile =
        new("--settings") { HelpName = "FILE", Description = "A plan's settings: guardrails, bands and how to read the log." };
    private readonly Option<string[]> assignments =
        new("--set") { HelpName = "PATH=VALUE", Description = "Change one key of the settings. May be repeated." };
    private readonly Option<bool> json = new("--json") { Description = "Print experiment.json in place of the summary." };
    private readonly LogOptions logFlags = new();

    public Command Build()
    {
        var command = new Command("design", "Writes a seeded schedule, and says from the history what it can detect and will cost.")
        {
            logs, from, days, folder, price, wage, plan, unit, blockHours, blockDays, burnIn,
            orderDrop, largestChange, seed, settingsFile, assignments, json,
        };

        // Here --from and --days are the test's. The history's own days can be set in the settings.
        var reading = new Command("reading");
        logFlags.AddTo(reading);
        foreach (Option option in reading.Options.Where(option => option.Name is not ("--from" or "--to" or "--days")))
        {
            command.Add(option);
        }

        command.SetAction(Run);
        return command;
    }

    private static double? Share(ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is { } text ? DesignRequest.ParseShare(text, flag.Name) : null;

    private PlanSettings ReadSettings(ParseResult parsed)
    {
        PlanSettings settings = parsed.GetValue(settingsFile) is { } path ? PlanSettings.Load(path) : PlanSettings.Default;
        string?[] changes =
        [
            .. parsed.GetValue(assignments) ?? [],
            parsed.GetValue(seed) is { } number ? $"seed={Format.Exact(number)}" : null,
            Share(parsed, largestChange) is { } share ? $"guardrails.largestChange={Format.Exact(share)}" : null,
        ];
        return changes.OfType<string>().Aggregate(settings, (sofar, change) => sofar.With(change));
    }

    private void Run(ParseResult parsed)
    {
        string[] paths = ExperimentCommand.Paths(parsed, logs);
        var request = new DesignRequest(DesignRequest.ParseDay(parsed.GetRequiredValue(from), from.Name), parsed.GetRequiredValue(days))
        {
            Price = Share(parsed, price),
            Wage = Share(parsed, wage),
            Plan = parsed.GetValue(plan) is { } path ? PlanArm.Of(PlanFile.Load(path)) : null,
            Unit = DesignRequest.ParseUnit(parsed.GetValue(unit), unit.Name),
            BlockHours = parsed.GetValue(blockHours),
            BlockDays = parsed.GetValue(blockDays),
            BurnInMinutes = parsed.GetValue(burnIn),
            LargestOrderDrop = Share(parsed, orderDrop),
            Settings = ReadSettings(parsed).Options,
        };
        request.Check();
        TripLogOptions options =
            logFlags.Read(parsed, request.Settings.Log) with { ReadCustomers = request.Unit == AssignmentUnit.Customer };
        string?[] inputs = [.. paths, parsed.GetValue(plan), parsed.GetValue(settingsFile), options.ZonesFile];
        string[] outputs =
            ExperimentCommand.Outputs(parsed.GetRequiredValue(folder), inputs, "experiment.json", "schedule.csv", "design.html");

        TripLog log = ZonedLog.Of(TripLog.Open(paths, options)).Log;
        Experiment experiment;
        using (var bar = new ProgressBar("Reading the history"))
        {
            experiment = Designer.Design(log, request, bar);
        }

        OutputFiles.Write(
            (outputs[0], writer => writer.Write(experiment.ToJson())),
            (outputs[1], writer => ScheduleCsv.Write(experiment.ToSchedule(), writer)),
            (outputs[2], writer => writer.Write(DesignReport.Render(experiment))));
        Print.Warnings([.. log.Inspect().Warnings, .. experiment.Warnings]);
        if (parsed.GetValue(json))
        {
            Print.Copy(outputs[0]);
            return;
        }

        var tables = new DesignTables(experiment);
        ExperimentCommand.WriteLines([$"{tables.Title}: {tables.Lead}", "", .. tables.Sentences()]);
        TextTable.Write(Console.Out, tables.Detectable());
        Console.Out.WriteLine();
        Console.Out.WriteLine(Format.Printable($"Wrote {Words.List(outputs)}."));
    }
}
