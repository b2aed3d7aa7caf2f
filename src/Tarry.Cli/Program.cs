using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using Tarry.Cli.Commands;
using Tarry.Output;

namespace Tarry.Cli;

internal static class Program
{
    private const int Failure = 1;
    private const int BadInput = 2;

    private static readonly Verb[] Commands =
    [
        new("plan", () => new PlanCommand(), ReadsTrips: true),
        new("inspect", () => new InspectCommand(), ReadsTrips: true),
        new("fit", () => new FitCommand()),
        new("experiment", () => new ExperimentCommand(), ReadsTrips: true),
        new("solve", () => new SolveCommand()),
        new("sweep", () => new SweepCommand()),
        new("simulate", () => new SimulateCommand()),
        new("audit", () => new AuditCommand()),
        new("example", () => new ExampleCommand()),
        new("serve", () => new ServeCommand()),
        new("export", () => new ExportCommand()),
        new("backup", () => new BackupCommand()),
        new("completion", () => new CompletionCommand(ParseLeniently)),
    ];

    private static int Main(string[] arguments)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (VerbOf(arguments) is { ReadsTrips: true })
        {
            Logs.Trips.BackgroundWarmUp.Begin();
        }

        try
        {
            return Parse(arguments).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception fault)
        {
            return Report(fault);
        }
    }

    /// <summary>Reads a command line, or refuses it, without running it.</summary>
    internal static ParseResult Parse(string[] arguments)
    {
        ParseResult parsed = ParseLeniently(arguments.Length == 0 ? ["--help"] : arguments);
        if (parsed.Errors.Count > 0)
        {
            Command root = parsed.RootCommandResult.Command;
            Command command = parsed.CommandResult.Command;
            string[] names = [.. command.Parents.Append(command).Where(part => part != root).Select(part => part.Name)];
            throw new BadInputException(
                string.Join(" ", parsed.Errors.Select(error => error.Message)),
                $"See \"{string.Join(' ', ["tarry", .. names, "--help"])}\".");
        }

        return parsed;
    }

    /// <summary>Errors are left in the result, so that an unfinished line can be completed.</summary>
    private static ParseResult ParseLeniently(string[] arguments)
    {
        var root = new Command("tarry", "Prices, pay and menus for on-demand platforms.") { new HelpOption(), new VersionOption() };

        // Building the other commands' flags would only slow the start.
        foreach (Verb verb in VerbOf(arguments) is { } named ? [named] : Commands)
        {
            root.Add(verb.Create().Build());
        }

        // Without this, an argument that starts with @ would be read as a file of further arguments.
        return root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
    }

    private static Verb? VerbOf(string[] arguments) => Array.Find(Commands, verb => arguments is [var first, ..] && first == verb.Name);

    private static int Report(Exception fault)
    {
        while (fault is AggregateException { InnerException: { } inner })
        {
            fault = inner;
        }

        bool expected = fault is BadInputException or NotConvergedException or IOException or UnauthorizedAccessException or OperationCanceledException;
        Console.Error.WriteLine(expected ? $"error: {Format.Printable(fault.Message)}" : $"error: Tarry failed; this is a fault of its own.\n{fault}");
        return fault is BadInputException ? BadInput : Failure;
    }

    private sealed record Verb(string Name, Func<ICommand> Create, bool ReadsTrips = false);
}
