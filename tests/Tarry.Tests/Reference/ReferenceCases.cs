using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Scenarios;

namespace Tarry.Tests.Reference;

/// <summary>
/// Scenarios with verified results, in Fixtures/NAME.json. Each case maps paths in the result to an exact value
/// or to a value and its tolerance, and says whether its figures were published or computed independently.
/// </summary>
internal static class ReferenceCases
{
    public static TheoryData<string> Names(string file) => [.. Load(file).Select(one => (string)one["name"])];

    public static Scenario Scenario(string file, string name) => Tarry.Scenarios.Scenario.Parse(Find(file, name)["scenario"].ToJsonString());

    public static void Check(string file, string name)
    {
        JsonNode result = Scenario(file, name).Solve();
        Assert.All(Find(file, name)["expect"].AsObject(), expected =>
        {
            JsonNode found = expected.Key.Split('.').Aggregate(result, (node, key) => node is JsonArray list ? list[int.Parse(key, CultureInfo.InvariantCulture)] : node?[key]);
            bool agrees = expected.Value is JsonArray wanted
                ? JsonText.NumberIn(found) is { } number && Math.Abs(number - (double)wanted[0]) <= (double)wanted[1]
                : JsonNode.DeepEquals(found, expected.Value);
            Assert.True(agrees, $"{expected.Key} is {found?.ToJsonString() ?? "null"}, not {expected.Value?.ToJsonString() ?? "null"}");
        });
    }

    private static JsonNode Find(string file, string name) => Load(file).Single(one => (string)one["name"] == name);

    private static JsonArray Load(string file) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", "Fixtures", file + ".json"))).AsArray();
}
