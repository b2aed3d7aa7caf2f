using System.CommandLine;
using System.CommandLine.Completions;

namespace Tarry.Cli.Completion;

/// <summary>What may stand at the cursor. Paths are left to the shell, which knows how to quote and expand them.</summary>
internal enum SuggestionKind
{
    Words,
    Files,
    Folders,
}

/// <summary>
/// Completions from the commands' own definitions. <see cref="ParseResult.GetCompletions"/> is not enough: it mixes flags with values,
/// matches in the middle of words, and cannot say that a path is wanted.
/// </summary>
internal sealed record Suggestions(SuggestionKind Kind, IReadOnlyList<CompletionItem> Words)
{
    private static readonly Suggestions Files = new(SuggestionKind.Files, []);
    private static readonly Suggestions Folders = new(SuggestionKind.Folders, []);

    /// <param name="before">The words before the cursor's, parsed.</param>
    /// <param name="current">As much of the cursor's word as has been typed.</param>
    public static Suggestions For(ParseResult before, string current)
    {
        Command command = before.CommandResult.Command;
        string? previous = before.Tokens is [.., var last] ? last.Value : null;
        if (command.Options.FirstOrDefault(option => option.Name == previous) is { Arity.MinimumNumberOfValues: > 0 } flag)
        {
            return ValuesOf(flag, current);
        }

        if (current.StartsWith('-'))
        {
            return Matching(FlagsOf(command), current);
        }

        if (command.Subcommands.Count > 0)
        {
            return Matching(command.Subcommands.Select(Described), current);
        }

        bool HasRoom(Argument argument) => (before.GetResult(argument)?.Tokens.Count ?? 0) < argument.Arity.MaximumNumberOfValues;
        if (command.Arguments.FirstOrDefault(HasRoom) is not { } next)
        {
            return Matching(FlagsOf(command), current);
        }

        CompletionItem[] choices = [.. next.GetCompletions(CompletionContext.Empty)];
        return choices.Length > 0 ? Matching(choices, current) : Files;
    }

    /// <summary>As the shells' scripts read it: the kind, and then a line for each word, with a tab before its description.</summary>
    public void Write(TextWriter writer)
    {
        writer.WriteLine(Kind.ToString().ToLowerInvariant());
        foreach (CompletionItem word in Words)
        {
            writer.WriteLine($"{word.Label}\t{word.Detail}");
        }
    }

    /// <summary>A flag's name for its value in the help says what it takes: FILE, DIR or folder, or choices such as mile|km|m.</summary>
    private static Suggestions ValuesOf(Option flag, string current)
    {
        string shown = flag.HelpName ?? "";
        if (shown is "DIR" or "folder")
        {
            return Folders;
        }

        if (shown.StartsWith("FILE", StringComparison.Ordinal))
        {
            return Files;
        }

        bool listsChoices = shown.Contains('|') && !shown.Contains('=');
        return listsChoices
            ? Matching(shown.Split('|').Select(choice => new CompletionItem(choice)), current)
            : Matching(flag.GetCompletions(CompletionContext.Empty), current);
    }

    private static IEnumerable<CompletionItem> FlagsOf(Command command) =>
        command.Options.Concat(InheritedBy(command)).Where(flag => !flag.Hidden).Select(Described);

    private static IEnumerable<Option> InheritedBy(Command command) =>
        command.Parents.OfType<Command>().SelectMany(parent => parent.Options.Where(flag => flag.Recursive).Concat(InheritedBy(parent)));

    private static CompletionItem Described(Symbol symbol) => new(symbol.Name, detail: symbol.Description);

    private static Suggestions Matching(IEnumerable<CompletionItem> words, string current) =>
        new(SuggestionKind.Words, [.. words.Where(word => word.Label.StartsWith(current, StringComparison.Ordinal))]);
}
