using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Tarry.Cli.Tests.Commands;

public sealed class InspectCommandTests : IDisposable
{
    private const string Log = """
        Wann;zone;km;Umsatz;status
        04/03/2024 08:10;1;2,5;12,50 €;completed
        04/03/2024 08:40;1;3;-9,00 €;completed
        05/03/2024 17:00;2;;;no driver

        """;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Inspect_AsJson_AccountsForEveryRow()
    {
        JsonNode result = Tool.Run([.. Arguments(), "--json", "--sample-rate", "1/10"]).Json();
        Assert.Equal((3, 2, """{"refund":1}"""), ((int)result["rows"], (int)result["used"], result["dropped"].ToJsonString()));
        Assert.Equal(("2024-03-04T08:10:00", "2024-03-05T17:00:00"), ((string)result["from"], (string)result["to"]));
        Assert.Equal(("Umsatz", "EUR", 0.1, "Altstadt"), ((string)result["columns"]["fare"], (string)result["currency"], (double)result["sampleRate"], (string)result["zoneNames"]["1"]));
        Assert.Equal(Enumerable.Range(0, 24).Select(hour => hour == 17 ? 1 : 0), result["zones"]["2"].AsArray().Select(count => (int)count));
        Assert.Equal(1, (int)result["droppedByZone"]["1"][8]);
    }

    [Fact]
    public void Inspect_ForPeople_ShowsColumnsReasonsAndZonesInAnyLocale()
    {
        ProcessStartInfo abroad = Tool.StartInfo(Arguments());
        (abroad.Environment["TZ"], abroad.Environment["LC_ALL"]) = ("Asia/Kathmandu", "de_DE.UTF-8");
        ToolRun run = Tool.Run(abroad);
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.All(
            ["Umsatz", "2 of 3 (66.7%)", "1 completed, 1 unserved", "2024-03-04 08:10 to 2024-03-05 17:00", "A refund", "€12.50", "Altstadt (1)"],
            part => Assert.Contains(part, run.Output, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--date-order", "--column", "time=Wann")]
    [InlineData("--sample-rate: 5 is out of range", "--sample-rate", "5")]
    [InlineData("\"--sample\" is not an option", "--sample", "5")]
    [InlineData("none.csv: There is no such file", "none.csv")]
    public void Inspect_BadInput_ExitsWith2AndTheRemedy(string message, params string[] more)
    {
        ToolRun run = Tool.Run(["inspect", folder.Write("log.csv", Log), .. more]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    private string[] Arguments() =>
    [
        "inspect", "--column", "time=Wann", folder.Write("log.csv", Log), "--column", "fare=Umsatz", "--date-order", "day-first",
        "--zones", folder.Write("zones.csv", "id,name\n1,Altstadt\n"),
    ];
}
