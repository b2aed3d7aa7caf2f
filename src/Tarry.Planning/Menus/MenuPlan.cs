using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Scenarios;

namespace Tarry.Planning.Menus;

internal sealed record Menu(string KindKey, Zone? Destination, Scenario Scenario)
{
    public JsonObject ToJson() => new() { ["kind"] = KindKey, ["destination"] = Destination?.Key, ["scenario"] = Scenario.ToJson() };
}

internal sealed record MenuPlan(string Verdict, ILookup<int, Menu> Offered)
{
    public IEnumerable<Menu> In(int cell) => Offered[cell];

    public JsonObject ToJson() => new() { ["verdict"] = Verdict };
}
