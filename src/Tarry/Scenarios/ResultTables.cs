using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Scenarios;

/// <summary>Any model's JSON result as tables for people.</summary>
internal static class ResultTables
{
    private const int MostRows = 24;
    private static readonly string[] ShownElsewhere = ["model", "ironed", "warnings", "accuracy"];

    public static IReadOnlyList<DisplayTable> From(JsonObject result) => [.. Tables(result.Where(member => !ShownElsewhere.Contains(member.Key)), title: null)];

    public static string Footnote(SolvedScenario solved) =>
        (solved.Accuracy.EstimatedError < 1e-12
            ? "Solved to rounding error."
            : $"Solved with an estimated relative error of {Format.Number(solved.Accuracy.EstimatedError, 2)}.")
        + (solved.Ironed ? " A virtual value or cost was not increasing, and was ironed." : "");

    /// <summary>Every single value under its dotted path.</summary>
    public static IEnumerable<(string Path, JsonNode? Value)> Flatten(JsonNode? node, string path = "")
    {
        string prefix = path.Length == 0 ? "" : path + ".";
        return node switch
        {
            JsonObject members => members.SelectMany(member => Flatten(member.Value, prefix + member.Key)),
            JsonArray items => items.SelectMany((item, index) => Flatten(item, prefix + Format.Exact(index))),
            _ => [(path, node)],
        };
    }

    private static IEnumerable<DisplayTable> Tables(IEnumerable<KeyValuePair<string, JsonNode?>> members, string? title)
    {
        (string Label, JsonNode? Value)[] all = [.. members.Where(member => member.Value is not JsonArray { Count: 0 }).Select(member => (Format.Label(member.Key), member.Value))];
        string Under(string label) => title is null ? label : $"{title}: {label.ToLowerInvariant()}";
        if (all.Where(member => !IsNested(member.Value)).ToArray() is [_, ..] plain)
        {
            yield return new DisplayTable(null, [.. plain.Select(member => new[] { member.Label, JsonText.Inline(member.Value) })]) { Title = title };
        }

        // Objects that share a key are alternatives to one another, and stand side by side.
        List<(string Label, JsonObject Members)> groups = [.. all.Where(member => member.Value is JsonObject).Select(member => (member.Label, member.Value!.AsObject()))];
        while (groups is [var first, ..])
        {
            (string Label, JsonObject Members)[] alike = [first, .. groups.Skip(1).Where(other => Resembles(other.Members, first.Members))];
            groups.RemoveAll(alike.Contains);
            IEnumerable<DisplayTable> tables = alike.Length == 1
                ? Tables(first.Members, Under(first.Label))
                : [SideBySide(alike) with { Title = title }, .. alike.SelectMany(group => Tables(group.Members.Where(member => IsNested(member.Value)), Under(group.Label)))];
            foreach (DisplayTable table in tables)
            {
                yield return table;
            }
        }

        foreach ((string label, JsonNode? value) in all.Where(member => member.Value is JsonArray && IsNested(member.Value)))
        {
            JsonObject[] items = [.. value!.AsArray().OfType<JsonObject>()];
            string name = Under(label == "At" ? "State" : label);
            yield return OnePerRow(items) with { Title = items.Length > MostRows ? $"{name} (the first {MostRows} of {items.Length})" : name };
            foreach (DisplayTable table in items.Take(MostRows).SelectMany((item, index) => Tables(item.Where(member => IsNested(member.Value)), $"{name} {index + 1}")))
            {
                yield return table;
            }
        }
    }

    private static bool IsNested(JsonNode? node) => node is JsonObject || (node is JsonArray items && items.FirstOrDefault() is JsonObject);

    private static bool Resembles(JsonObject other, JsonObject first) => 2 * PlainKeys([other]).Count(first.ContainsKey) > other.Count;

    private static string[] PlainKeys(IEnumerable<JsonObject> objects) =>
        [.. objects.SelectMany(members => members).Where(member => !IsNested(member.Value)).Select(member => member.Key).Distinct()];

    private static DisplayTable SideBySide((string Label, JsonObject Members)[] groups) => new(
        ["", .. groups.Select(group => group.Label)],
        [.. PlainKeys(groups.Select(group => group.Members)).Select(key => groups.Select(group => JsonText.Inline(group.Members[key])).Prepend(Format.Label(key)).ToArray())]);

    private static DisplayTable OnePerRow(JsonObject[] items)
    {
        string[] keys = PlainKeys(items);
        return new DisplayTable([.. keys.Select(Format.Label)], [.. items.Take(MostRows).Select(item => keys.Select(key => JsonText.Inline(item[key])).ToArray())]);
    }
}
