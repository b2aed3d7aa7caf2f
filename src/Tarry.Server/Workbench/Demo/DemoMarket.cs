using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Server.Pricings;

namespace Tarry.Server.Workbench.Demo;

/// <summary>A model's demonstration as a live market, with a time unit that is short enough to watch.</summary>
internal sealed class DemoMarket(Demonstration demonstration)
{
    public Demonstration People => demonstration;

    public string Name => demonstration.Name;

    public Scenario Scenario { get; } = SpedUp(demonstration);

    /// <summary>How many times faster than the example its clock runs.</summary>
    public double Speed => Pricing.SecondsIn(demonstration.Example.Units) / demonstration.UnitSeconds;

    public static IReadOnlyList<DemoMarket> All() =>
        [.. Models.All.Select(model => model.Demonstrate()).OfType<Demonstration>().Select(shown => new DemoMarket(shown))];

    private static Scenario SpedUp(Demonstration demonstration)
    {
        JsonObject fast = demonstration.Example.ToJson();
        fast.Remove("at");
        fast["timeUnit"] = $"{Format.Exact(demonstration.UnitSeconds)} seconds";
        fast["name"] = $"{demonstration.Example.Title} (simulated)";
        return new Scenario(fast);
    }
}
