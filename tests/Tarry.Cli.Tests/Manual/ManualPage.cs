using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Tarry.Cli.Tests.Manual;

/// <summary>A block of code, with what the comment before it says. <paramref name="Line"/> is that of its opening fence, from 1.</summary>
internal sealed record ManualBlock(int Line, string Kind, string Text, string File, bool NotRun);

/// <summary>A page of Markdown, read as GitHub reads it.</summary>
internal sealed partial class ManualPage(string path)
{
    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument document = Markdown.Parse(File.ReadAllText(path), Pipeline);

    /// <summary>The manual's pages, from the root of the checkout.</summary>
    public static IEnumerable<string> Names =>
        Directory.EnumerateFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Repository.Root, file).Replace('\\', '/'))
            .Order(StringComparer.Ordinal)
            .Prepend("README.md");

    public string FullPath => path;

    public IEnumerable<ManualBlock> Blocks => document.Descendants<CodeBlock>().Select(Read);

    /// <summary>The blocks of C#, and the code within sentences.</summary>
    public IEnumerable<string> Code =>
        Blocks.Where(block => block.Kind == "csharp").Select(block => block.Text)
            .Concat(document.Descendants<CodeInline>().Select(code => code.Content));

    /// <summary>The files that the page links to or shows.</summary>
    public IEnumerable<string> LinkedFiles => RelativeLinks.Select(FileOf);

    [GeneratedRegex(@"^\s*<!--\s*(?:file: (?<file>\S+)|not run: (?<reason>\S.*?))\s*-->\s*$", RegexOptions.Singleline)]
    private static partial Regex Mark { get; }

    [GeneratedRegex("^[a-z]+:")]
    private static partial Regex Scheme { get; }

    private IEnumerable<LinkInline> RelativeLinks => document.Descendants<LinkInline>().Where(link => !Scheme.IsMatch(link.Url));

    public IEnumerable<string> BrokenLinks() =>
        RelativeLinks.Where(link => !Resolves(link)).Select(link => $"The link to {link.Url} leads nowhere.");

    private static ManualBlock Read(CodeBlock block)
    {
        int place = block.Parent.IndexOf(block);
        string before = place > 0 && block.Parent[place - 1] is HtmlBlock comment ? comment.Lines.ToString() : "";
        GroupCollection mark = Mark.Match(before).Groups;
        string kind = (block as FencedCodeBlock)?.Info ?? "";
        string file = mark["file"].Success ? mark["file"].Value : null;
        return new ManualBlock(block.Line + 1, kind, block.Lines.ToString(), file, mark["reason"].Success);
    }

    private string FileOf(LinkInline link)
    {
        string file = Uri.UnescapeDataString(link.Url.Split('#')[0]);
        return file == "" ? path : Path.GetFullPath(file, Path.GetDirectoryName(path));
    }

    private bool Resolves(LinkInline link)
    {
        string file = FileOf(link);
        if (link.Url.Split('#') is not [_, string anchor])
        {
            return Path.Exists(file);
        }

        return File.Exists(file)
            && new ManualPage(file).document.Descendants<HeadingBlock>().Any(heading => heading.GetAttributes().Id == anchor);
    }
}
