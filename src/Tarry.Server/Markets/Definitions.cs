using System.Text.Json.Nodes;
using Tarry.Scenarios;
using Tarry.Server.Journal;
using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

/// <summary>Tells a plan from a scenario, and checks a scenario as far as that is possible without solving it.</summary>
internal static class Definitions
{
    public static Definition Of(JsonObject parsed, string text, string? timeZone) =>
        !parsed.ContainsKey("model") && parsed.ContainsKey("formatVersion")
            ? new Definition(IsPlan: true, text, timeZone)
            : Of(new Scenario(parsed));

    /// <summary>Comments and layout are dropped, so that only a change of inputs makes a new version.</summary>
    public static Definition Of(Scenario scenario)
    {
        Pricing.SecondsIn(scenario.Units);
        return new Definition(IsPlan: false, scenario.ToJson().ToJsonString());
    }
}
