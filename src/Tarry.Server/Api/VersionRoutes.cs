using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tarry.Input;
using Tarry.Server.Cluster;
using Tarry.Server.Journal;
using Tarry.Server.Markets;

namespace Tarry.Server.Api;

/// <summary>The routes for changing a market safely: its versions, and its rules.</summary>
internal sealed class VersionRoutes(LiveMarkets markets, MarketVersions versions)
{
    private const string OneMarket = "/v1/markets/{market}";

    private static readonly Field[] RollBackFields =
    [
        Bodies.Optional("version", FieldKind.Number, "The version to return to; the one before if absent."),
    ];

    private static readonly Field[] RuleFields =
    [
        Bodies.Optional("releaseAfterSeconds", FieldKind.Number, "How long new orders may wait before they are released; 0 for no limit."),
        Bodies.Optional(
            "confirmFactor", FieldKind.Number, "A plan that multiplies or divides any price by more than this needs confirming."),
        Bodies.Optional("livePrices", FieldKind.Flag, "Whether a plan's prices and pay follow a shortage of providers."),
        Bodies.Optional(
            "dispatchByPool", FieldKind.Flag, "Whether zones that share a price also share their providers, however far apart."),
    ];

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(OneMarket + "/plan", ReadPlan).Produces<Dictionary<string, object>>()
            .Describe(
                "Markets",
                "getPlan",
                "Read the served plan",
                "The plan.json as it was published. Tarry-Version says which version it is.")
            .WithQuery(("version", "integer", "An earlier version."));
        routes.MapGet(OneMarket + "/versions", List).Produces<VersionList>()
            .Describe("Markets", "listVersions", "List the versions", "Newest first, with when each was published.")
            .WithQuery(
                ("before", "integer", "Start below this version."), ("limit", "integer", "At most this many: 20 unless given, up to 100."));
        routes.MapPost(OneMarket + "/rollback", RollBack).Produces<Market>().Produces<Market>(201)
            .Describe(
                "Markets",
                "rollBack",
                "Return to an earlier version",
                "It is published again as a new version. Open orders keep their terms. A second rollback goes one further back.")
            .WithBody(RollBackFields).WithKey(required: false);
        routes.MapPatch(OneMarket + "/rules", SetRules).Produces<Market>()
            .Describe(
                "Markets",
                "setRules",
                "Change a market's rules",
                "Those that are left out stay as they are, also when a plan is published.")
            .WithBody(RuleFields);
    }

    private static int? Version(HttpRequest request, string name) => (int?)Bodies.Whole(request.Query[name], name, 1, int.MaxValue);

    private async Task<Reply> ReadPlan(string market, HttpRequest request)
    {
        Entry priced = await versions.Read(market, Version(request, "version"));
        if (priced.Definition is not { IsPlan: true } plan)
        {
            return Problem.Of(404, "not-a-plan", $"Version {priced.Event.Version} is a scenario. GET on the market gives the current one.");
        }

        IHeaderDictionary headers = request.HttpContext.Response.Headers;
        headers["Tarry-Version"] = priced.Event.Version?.ToString(CultureInfo.InvariantCulture);
        return new Reply(StatusCodes.Status200OK, Encoding.UTF8.GetBytes(plan.Text));
    }

    private async Task<Reply> List(string market, HttpRequest request)
    {
        int limit = (int)(Bodies.Whole(request.Query["limit"], "limit", 1, 100) ?? 20);
        return Reply.Ok(await versions.List(market, Version(request, "before"), limit), ViewJson.Default.VersionList);
    }

    private async Task<Reply> RollBack(string market, HttpRequest request, CancellationToken cancellation)
    {
        var input = new InputObject(Bodies.Json(await Bodies.Text(request)), RollBackFields);
        int? version = input.OptionalWholeNumber("version") is { } named ? Require.Count(named, 1, int.MaxValue, "version") : null;

        // A version in the query must not be overlooked: that would return to another one.
        return await versions.RollBack(market, version ?? Version(request, "version"), Bodies.Key(request), cancellation);
    }

    private async Task<Reply> SetRules(string market, HttpRequest request)
    {
        var input = new InputObject(Bodies.Json(await Bodies.Text(request)), RuleFields);
        var change = new MarketRules(
            input.OptionalWholeNumber("releaseAfterSeconds") is { } seconds
                ? Require.Count(seconds, 0, int.MaxValue, "releaseAfterSeconds")
                : null,
            input.OptionalNumber("confirmFactor") is { } factor ? Require.Between(factor, 1, 1e9, "confirmFactor") : null,
            input.OptionalFlag("livePrices"),
            input.OptionalFlag("dispatchByPool"));
        return await markets.SetRules(market, change);
    }
}
