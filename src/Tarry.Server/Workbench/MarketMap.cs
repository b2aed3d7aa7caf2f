using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Tarry.Planning.Geography;
using Tarry.Planning.Stored;
using Tarry.Reports.Maps;
using Tarry.Server.Cluster;
using Tarry.Server.Journal;

namespace Tarry.Server.Workbench;

/// <summary>The outlines of a served plan's zones, on which the page draws its queues. They are null for a market without shapes.</summary>
internal static class MarketMap
{
    /// <summary>That of the market which the route names; null for a scenario.</summary>
    public static async Task<PlanDocument?> PlanOf(HttpContext context)
    {
        string market = context.GetRouteValue("market") as string ?? "";
        Entry current = await context.RequestServices.GetRequiredService<MarketVersions>().Read(market, version: null);
        return current.Definition is { IsPlan: true } definition ? PlanFile.Parse(definition.Text) : null;
    }

    public static async Task Send(HttpContext context)
    {
        PlanDocument? plan = await PlanOf(context);
        MapOutlines? outlines = plan is null ? null : MapOutlines.Of(plan, StoredShapes.MapOf(plan));
        await Updates.Reply(context, new JsonObject { ["outlines"] = outlines?.ToJson() });
    }
}
