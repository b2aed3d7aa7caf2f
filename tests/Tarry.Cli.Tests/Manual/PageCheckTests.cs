namespace Tarry.Cli.Tests.Manual;

/// <summary>The manual's test is worth only as much as the wrong pages that it catches.</summary>
public sealed class PageCheckTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public PageCheckTests() => ReaderShell.SkipWithoutItsPrograms();

    [Theory]
    [InlineData("```sh\nfalse\necho on\n```", "Exit code 1 from: false")]
    [InlineData("```sh\ntarry example nothing | cat\n```", "The block failed")]
    [InlineData("```sh\ntrue  # fails\n```", "its comment says that it fails")]
    [InlineData("```sh\necho 12.5\n```\n```text\n12.6\n```", "Only figures differ")]
    [InlineData("```sh\necho profit rises\n```\n```text\nprofit\n```", "not in its place")]
    [InlineData("```sh\nseq 3\n```\n```text\n1\n3\n```", "not in its place")]
    [InlineData("```sh\nseq 3\n```\n```text\n3\n...\n1\n```", "not in its place")]
    [InlineData("```sh\necho a\n```\n```sh\necho b\n```\n```text\na\n```", "not in its place")]
    [InlineData("```sh\ntarry serve --demo\n```", "would never end")]
    [InlineData("```sh\ntarry serve missing.json &\n```", "The block failed")]
    [InlineData("<!-- not run: slow -->\n```sh\nA=1 tarry solve 'a b' \\\n  --seats 2 | cat\n```", "tarry solve a b --seats 2:")]
    [InlineData("<!-- not run: slow -->\n```csharp\nPlanner.Run();\n```", "'Planner' does not exist")]
    [InlineData("<!-- not run: -->\n```json\n{}\n```", "Nothing checks this block")]
    [InlineData("```bash\ntrue\n```", "Nothing checks this block")]
    [InlineData("```text\nof nothing\n```", "Nothing checks this block")]
    [InlineData("    indented", "Nothing checks this block")]
    [InlineData("```csharp\nConsole.WriteLine(typeof(Tarry.Output.Format));\n```", "inaccessible")]
    [InlineData("```csharp\nTarry.Planning.Plan.Load(\"missing.json\");\n```", "The block failed")]
    [InlineData("[gone](other.md)", "other.md leads nowhere")]
    [InlineData("# Here\n| A |\n| --- |\n| [there](page.md#there) |", "#there leads nowhere")]
    public void WrongPage_IsCaught(string text, string fault) => Assert.Contains(fault, Assert.Single(PageCheck.FaultsOf(Page(text))));

    [Fact]
    public void RightPage_Passes() => Assert.Empty(PageCheck.FaultsOf(Page("""
        # A `service`, and more
        See [above](#a-service-and-more).

        <!-- file: in/note.json -->
        ```json
        {"id": "car-7"}
        ```
        ```sh
        tarry example workforce > rides.json
        tarry serve rides.json &   # it's stopped for us
        api=http://127.0.0.1:5080/v1
        ```
        ```text
        Listening on http://127.0.0.1:5080
        ```
        ```sh
        curl $api/markets/nowhere   # fails
        echo
        curl $api/markets/workforce/providers -d @in/note.json
        ```
        ```text
        ...unknown-market...
        ...
        {...car-7...}
        ```
        ```csharp
        Console.WriteLine(Tarry.Scenarios.Scenario.Parse(File.ReadAllText("rides.json")).Solve()["model"]);
        ```
        ```text
        workforce
        ```
        """)));

    [Fact]
    public void Refresh_RewritesFiguresAndKeepsGaps()
    {
        const string Commands = "```sh\nprintf 'Profit  1,204.5\\nskipped\\nid 77 gains -3 now\\n'\n```\n";
        ManualPage page = Page(Commands + "```text\nProfit    998.0\n...\nid ... gains +2 now\n```\n");
        Assert.Empty(PageCheck.FaultsOf(page, refresh: true));
        Assert.Equal(Commands + "```text\nProfit  1,204.5\n...\nid ... gains -3 now\n```\n", File.ReadAllText(page.FullPath));
    }

    public void Dispose() => folder.Dispose();

    private ManualPage Page(string text) => new(folder.Write("page.md", text));
}
