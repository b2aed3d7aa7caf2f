using System.IO.Compression;
using System.Text;
using Tarry.Planning;
using Tarry.Planning.Geography;
using Tarry.Planning.Stored;
using Tarry.Reports.Plans;

namespace Tarry.Server.Workbench.Plans;

/// <summary>The files that <c>tarry plan</c> writes, for download.</summary>
internal static class PlanOutputs
{
    private const string Json = "plan.json", Prices = "prices.csv", Report = "report.html", Scenarios = "scenarios.zip";

    public static IReadOnlyList<string> NamesOf(MadePlan plan) =>
        plan.Document.Shapes is null ? [Json, Prices, Report, Scenarios] : [Json, Prices, Report, ZonesGeoJson.FileName, Scenarios];

    public static byte[] Write(MadePlan plan, string name, Func<string, string> tidy)
    {
        byte[] Text(Action<TextWriter> write)
        {
            using var text = new StringWriter { NewLine = "\n" };
            write(text);
            return Encoding.UTF8.GetBytes(tidy(text.ToString()));
        }

        return name switch
        {
            Json => Text(writer => PlanFile.Write(plan.Document, writer)),
            Prices => Text(writer => PricesCsv.Write(plan.Document, writer)),
            ZonesGeoJson.FileName => Text(writer => ZonesGeoJson.Write(plan.Document, writer)),
            Report => Text(writer => writer.Write(PlanReport.Render(plan))),
            _ => Zip(ScenarioFiles.Of(plan.Document)),
        };
    }

    private static byte[] Zip(IEnumerable<(string Name, string Text)> files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in files)
            {
                using Stream entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }
}
