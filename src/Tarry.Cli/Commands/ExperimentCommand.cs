using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Output;

namespace Tarry.Cli.Commands;

/// <summary><c>tarry experiment</c>, which only holds its two verbs.</summary>
internal sealed class ExperimentCommand : ICommand
{
    public Command Build() => new("experiment", "Designs a randomised test of prices, pay or a plan, and analyses it.")
    {
        new ExperimentDesignCommand().Build(),
        new ExperimentAnalyzeCommand().Build(),
    };

    /// <summary>The logs' paths. A misspelt flag would otherwise be taken for one.</summary>
    public static string[] Paths(ParseResult parsed, Argument<string[]> logs)
    {
        string[] paths = parsed.GetRequiredValue(logs);
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)) is { } flag)
        {
            Command command = parsed.CommandResult.Command;
            string? meant = Input.Spelling.Nearest(flag, command.Options.Select(option => option.Name));
            throw new BadInputException(
                $"{Format.Quoted(flag)} is not an option.",
                (meant is null ? "" : $"Did you mean {meant}? ") + $"See \"tarry experiment {command.Name} --help\".");
        }

        return paths;
    }

    /// <summary>The paths of files to write in a folder, none of which is an input.</summary>
    public static string[] Outputs(string folder, IEnumerable<string?> inputs, params string[] names)
    {
        Input.Require.That(!string.IsNullOrWhiteSpace(folder), "--out", "It is empty.", "Name a folder, as in --out test.");
        Input.Require.That(
            !File.Exists(folder), "--out", "It is a file, and a folder is needed.", "Give the name of a folder, new or not.");
        string[] outputs = [.. names.Select(name => Path.Combine(folder, name))];
        Array.ForEach(outputs, output => OutputFiles.RequireApart(output, inputs.OfType<string>().Where(input => input.Length > 0)));
        return outputs;
    }

    public static void WriteLines(IEnumerable<string> lines)
    {
        foreach (string line in lines.Append(""))
        {
            Console.Out.WriteLine(Format.Printable(line));
        }
    }
}
