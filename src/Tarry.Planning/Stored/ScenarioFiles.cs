using Tarry.Logs.Trips;
using Tarry.Output;

namespace Tarry.Planning.Stored;

/// <summary>Each cell's market and menus as scenario files, with names such as 74-weekday-07.json.</summary>
internal static class ScenarioFiles
{
    private const int LongestPart = 40;

    public static IEnumerable<(string Name, string Text)> Of(PlanDocument plan)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string stem, EmbeddedJson? scenario) in plan.Cells.SelectMany(Scenarios))
        {
            if (scenario is null)
            {
                continue;
            }

            string name = stem;
            for (int copy = 2; !taken.Add(name); copy++)
            {
                name = $"{stem}-{Format.Exact(copy)}";
            }

            yield return (name + ".json", JsonText.Write(scenario.ToJson()) + "\n");
        }
    }

    private static IEnumerable<(string Stem, EmbeddedJson? Scenario)> Scenarios(StoredCell cell)
    {
        string stem = $"{Safe(cell.Zone)}-{cell.Days.Key()}-{cell.HoursLabel[..2]}";
        yield return (stem, cell.Scenario);
        foreach (StoredMenu menu in cell.Menus)
        {
            yield return (menu.Destination is { } zone ? $"{stem}-shared-to-{Safe(zone)}" : $"{stem}-wait-and-save", menu.Scenario);
        }
    }

    // A zone is the user's text, and must not choose the folder.
    private static string Safe(string zone) => string.Concat(zone.Take(LongestPart).Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));
}
