namespace Tarry.Cli.Tests.Manual;

/// <summary>
/// Runs the manual; <see cref="PageCheck"/> has the rules. TARRY_MANUAL_PAGE=first-plan picks the pages whose path holds that text, and
/// TARRY_MANUAL_REFRESH=1 brings the figures of shown output up to date.
/// </summary>
public class ManualTests
{
    private static readonly string Chosen = Environment.GetEnvironmentVariable("TARRY_MANUAL_PAGE") ?? "";

    public static TheoryData<string> Pages => [.. ManualPage.Names.Where(name => name.Contains(Chosen, StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Page_DoesWhatItShows(string page)
    {
        ReaderShell.SkipWithoutItsPrograms();
        bool refresh = Environment.GetEnvironmentVariable("TARRY_MANUAL_REFRESH") == "1";
        List<string> faults = PageCheck.FaultsOf(new ManualPage(Repository.PathOf(page)), refresh);
        Assert.True(faults.Count == 0, $"{page}\n{string.Join('\n', faults)}");
    }

    [Fact]
    public void Readme_LinksToEveryPage()
    {
        IEnumerable<string> pages = ManualPage.Names.Skip(1).Select(name => Path.GetFullPath(Repository.PathOf(name)));
        Assert.Empty(pages.Except(new ManualPage(Repository.PathOf("README.md")).LinkedFiles));
    }
}
