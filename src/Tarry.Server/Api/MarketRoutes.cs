using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tarry.Scenarios;
using Tarry.Server.Cluster;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;

namespace Tarry.Server.Api;

/// <summary>The routes under /v1.</summary>
internal sealed class MarketRoutes(LiveMarkets markets, EventFeed feed, PublicAddress address)
{
    private const string OneMarket = "/v1/markets/{market}";
    private const string OneOrder = "/v1/orders/{id}";

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/v1/markets", List).Produces<MarketList>()
            .Describe(
                "Markets",
                "listMarkets",
                "List the open markets",
                "Each with its state, totals, waits and recent orders, in order of name.")
            .WithQuery(
                ("after", "string", "Start after this name."), ("limit", "integer", "At most this many: 100 unless given, up to 1,000."));
        routes.MapPut(OneMarket, PutScenario).TakesUpTo(ServiceLimits.ScenarioBytes).Produces<Market>().Produces<Market>(201)
            .Describe(
                "Markets",
                "putMarket",
                "Create or re-price a market",
                "Takes a scenario file, as \"tarry example\" prints them. Open orders keep their terms. The same scenario again "
                + "changes nothing. The market goes on quoting while the new version is solved. A market's name has up to 64 ASCII "
                + "letters, digits, dots, dashes and underscores, and starts with a letter or digit.")
            .WithDocument(() => Examples.Load(Models.All[0].Name).ToJson());
        routes.MapPut(OneMarket + "/plan", PutPlan).TakesUpTo(ServiceLimits.PlanBytes).Produces<Market>().Produces<Market>(201)
            .Describe(
                "Markets",
                "putPlan",
                "Publish a plan",
                "Takes a plan.json. The market then quotes by zone, local time and trip length. Publishing waits up to 20 s for "
                + "the menus to be solved, and a restart only for those in use; the first request for an unsolved one holds the "
                + "market up. When a zone is dropped, its free providers leave, and its orders keep their terms and take providers "
                + "posted under its old name. Under dispatchByPool, a regrouped pool's orders go first with the providers of the "
                + "zones that now cover it; its free providers move if one zone covers it, and otherwise leave.")
            .WithDocument(() => null).WithQuery(
                ("timeZone", "string", "Where the plan's hours are local to, such as America/New_York, if the plan does not say."),
                ("confirm", "boolean", "Publish it even if it moves a price by more than the market's confirmFactor."));
        routes.MapGet(OneMarket, Describe).Produces<Market>()
            .Describe("Markets", "getMarket", "Read a market", "Its state, totals, waits, recent orders, and its scenario or zones.");
        routes.MapDelete(OneMarket, markets.Close).Produces(204)
            .Describe("Markets", "closeMarket", "Close a market", "Waiting orders are released. Orders and events can still be read.");
        routes.MapGet(OneMarket + "/events", feed.Answer).Produces<EventPage>(200, "application/json", EventFeed.StreamType)
            .Describe(
                "Markets",
                "listEvents",
                "Read events",
                "A page, or with \"Accept: text/event-stream\" an endless stream that honours Last-Event-ID. "
                + "A filtered page can be empty while there is more. "
                + "During an outage of the store a stream opens and ends, so that EventSource tries again.")
            .WithQuery(
                ("from", "integer", "The first sequence to read; the first that is not archived unless given."),
                ("after", "string", "The cursor of the last page, or the last sequence already read, in place of from."),
                ("cursors", "boolean", "Give a stream's events cursors as their ids, and not bare sequences."),
                ("limit", "integer", "At most this many on a page: 1,000 unless given, and never more than 10,000."),
                ("type", "string", "Only these types, separated by commas, such as served,released."));

        routes.MapPost(OneMarket + "/quotes", Quote).Needs(Right.Quote).Produces<Quote>()
            .Describe(
                "Orders",
                "createQuote",
                "Ask for a quote",
                "It counts as an arrival and reserves nothing. Its prices hold until it expires. A market ignores the keys that "
                + "it has no use for. A plan takes a zone by id or name, in any case, and gives no options for an hour that its log "
                + "did not cover. It gives 422 for more than 1,440 minutes where those are priced, and for a distance beyond "
                + "longestDistance: twice the log's longest trip, or for an earlier plan 100 times its median cell's average.")
            .WithBody(Bodies.QuoteFields);
        routes.MapPost("/v1/orders", Accept).Needs(Right.Quote).Produces<Order>(201)
            .Describe(
                "Orders",
                "createOrder",
                "Accept a quote",
                "409 if what was offered is gone or the quote is taken, 410 if it has expired.")
            .WithBody(Bodies.OrderFields).WithKey(required: true);
        routes.MapGet(OneOrder, markets.Order).Needs(Right.Quote).Produces<Order>()
            .Describe("Orders", "getOrder", "Read an order", "Its terms, its status, and what was charged.");
        routes.MapDelete(OneOrder, markets.Cancel).Needs(Right.Quote).Produces<Order>()
            .Describe("Orders", "cancelOrder", "Cancel an order", "Free of charge while it waits; 409 once it is served.");

        routes.MapPost(OneMarket + "/providers", Arrive).Produces<Provider>().Produces<Provider>(201)
            .Describe(
                "Providers",
                "addProvider",
                "A provider is free",
                "Post it again after each job. Served events say whom it is to serve. Posting one who is already free changes "
                + "nothing, or in a plan moves them to the new zone. Without a key, a late retry could free them during a job. The "
                + "status is unneeded in a market that has no providers. Pools play no part in dispatch, except under "
                + "dispatchByPool, and that whoever names only a pool counts as near all of it.")
            .WithBody(Bodies.ProviderFields).WithKey(required: false);
        routes.MapDelete(OneMarket + "/providers/{id}", Leave).Produces<Provider>()
            .Describe("Providers", "removeProvider", "A provider leaves", "404 if it is not free, as when it has just been dispatched.")
            .WithKey(required: false);
    }

    private async Task<Reply> List(HttpRequest request) => Reply.Ok(
        await markets.List(request.Query["after"], (int)(Bodies.Whole(request.Query["limit"], "limit", 1, 1000) ?? 100)),
        ViewJson.Default.MarketList);

    private async Task<Reply> Describe(string market) => Reply.Ok(await markets.Describe(market), ViewJson.Default.Market);

    private async Task<Reply> PutScenario(string market, HttpRequest request, CancellationToken cancellation)
    {
        string text = await Bodies.Text(request);
        Definition definition = Definitions.Of(Bodies.Json(text), text, request.Query["timeZone"]);
        return await markets.Price(market, definition, Bodies.Switch(request, "confirm"), cancellation);
    }

    private async Task<Reply> PutPlan(string market, HttpRequest request, CancellationToken cancellation)
    {
        var definition = new Definition(IsPlan: true, await Bodies.Text(request), request.Query["timeZone"]);
        return await markets.Price(market, definition, Bodies.Switch(request, "confirm"), cancellation);
    }

    private async Task<Reply> Quote(string market, HttpRequest request) =>
        await markets.Quote(market, Bodies.Quote(await Bodies.Text(request)));

    private async Task<Reply> Accept(HttpRequest request)
    {
        string key = Bodies.RequiredKey(request, "order");
        (string quote, string option) = Bodies.Order(await Bodies.Text(request));
        Reply reply = await markets.Accept(key, quote, option);
        if (reply.Succeeded)
        {
            request.HttpContext.Response.Headers.Location = $"{address.Prefix(request)}/v1/orders/{JournalId.OrderId(quote)}";
        }

        return reply;
    }

    private async Task<Reply> Arrive(string market, HttpRequest request)
    {
        (string? id, string? zone, Position? location) = Bodies.Provider(await Bodies.Text(request));
        return await markets.Arrive(market, id, zone, Bodies.Key(request), location);
    }

    private Task<Reply> Leave(string market, string id, HttpRequest request) => markets.Leave(market, id, Bodies.Key(request));
}
