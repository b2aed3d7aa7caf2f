using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Planning.Menus;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Files;

/// <summary>Each cell's market and menus as scenario files, with names such as 74-weekday-07.json.</summary>
internal static class ScenarioFiles
{
    private const int LongestPart = 40;

    public static IEnumerable<(string Name, string Text)> Of(Plan plan)
    {
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        (string, string) File(string stem, JsonObject scenario)
        {
            string name = stem;
            for (int copy = 2; !taken.Add(name); copy++)
            {
                name = $"{stem}-{Format.Exact(copy)}";
            }

            return (name + ".json", JsonText.Write(scenario) + "\n");
        }

        foreach (PlannedCell cell in plan.Cells)
        {
            string stem = $"{Safe(cell.Observed.Zone.Key)}-{cell.Observed.Days}-{cell.Observed.HoursLabel[..2]}";
            yield return File(stem, CellScenario.For(cell, plan.Log.Currency));
            foreach (Menu menu in plan.Menus.In(cell.Observed.Index))
            {
                yield return File(menu.Destination is { } zone ? $"{stem}-shared-to-{Safe(zone.Key)}" : $"{stem}-wait-and-save", menu.Scenario.ToJson());
            }
        }
    }

    // A zone is the user's text, and must not choose the folder.
    private static string Safe(string zone) => string.Concat(zone.Take(LongestPart).Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));
}
