using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tarry.Input;
using Tarry.Server.Cluster;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;

namespace Tarry.Server.Api;

/// <summary>The routes for a platform that dispatches by itself, and for what follows a trip.</summary>
internal sealed class TripRoutes(LiveMarkets markets)
{
    private const string OneOrder = "/v1/orders/{id}";

    private static readonly Field[] AssignFields = [new("provider", FieldKind.Text, "Provider", "Your own name for the provider.")];

    private static readonly Field[] CompleteFields =
    [
        Bodies.Optional("distance", FieldKind.Number, "The trip's actual length; as quoted if absent."),
        Bodies.Optional("units", FieldKind.Number, "The actual size of a workforce job. It is another name for distance."),
        Bodies.Optional("minutes", FieldKind.Number, "The trip's actual duration; as quoted if absent."),
    ];

    private static readonly Field[] RefundFields =
    [
        Bodies.Optional("amount", FieldKind.Number, "How much to give back; all that is left of the charge if absent."),
        Bodies.Optional("reason", FieldKind.Text, "A note for the refunded event."),
    ];

    private static readonly Field[] SupplyFields =
    [
        new("idle", FieldKind.Names, "Idle", "The number of idle providers in each zone, by its id or name."),
    ];

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPost(OneOrder + "/assign", Assign).Produces<Order>()
            .Describe(
                "Orders",
                "assignOrder",
                "Assign a provider",
                "Serves and charges a waiting order, out of turn. The provider need not be posted. It works for plans and "
                + "workforce markets. A held order must wait for its ready event, and one rider assigns a whole shared trip.")
            .WithBody(AssignFields).WithKey(required: false);
        routes.MapPost(OneOrder + "/complete", Complete).Produces<Order>()
            .Describe(
                "Orders",
                "completeOrder",
                "Complete a trip",
                "A shorter trip lowers the charge, a longer one never raises it, and pay follows both. Any served order can be "
                + "completed.")
            .WithBody(CompleteFields).WithKey(required: false);
        routes.MapPost(OneOrder + "/refund", Refund).Produces<Order>()
            .Describe(
                "Orders",
                "refundOrder",
                "Refund an order",
                "In whole or in part, and never more than was charged. Pay stays as it is.")
            .WithBody(RefundFields).WithKey(required: true);
        routes.MapPut("/v1/markets/{market}/supply", ReportIdle).TakesUpTo(ServiceLimits.ScenarioBytes).Produces<SupplyReceipt>()
            .Describe(
                "Providers",
                "reportSupply",
                "Report idle providers",
                "For five minutes, a plan's waits and live prices follow these counts.")
            .WithBody(SupplyFields);
    }

    private static async Task<InputObject> Read(HttpRequest request, Field[] fields) =>
        new(Bodies.Json(await Bodies.Text(request)), fields);

    private async Task<Reply> Assign(string id, HttpRequest request)
    {
        InputObject input = await Read(request, AssignFields);
        string provider = Bodies.Name(input, "provider") ?? input.Text("provider");
        string key = Bodies.Key(request) ?? IdempotencyKey.New();
        return await markets.SendAboutOrder(id, number => new Command.Assign(key, id, number, provider));
    }

    private async Task<Reply> Complete(string id, HttpRequest request, CancellationToken cancellation)
    {
        InputObject input = await Read(request, CompleteFields);
        double? distance = Bodies.Distance(input);
        double? minutes = Bodies.Amount(input, "minutes");
        string key = Bodies.Key(request) ?? IdempotencyKey.New();
        return await markets.SendAboutOrder(id, number => new Command.Complete(key, id, number, distance, minutes), cancellation);
    }

    private async Task<Reply> Refund(string id, HttpRequest request)
    {
        string key = Bodies.RequiredKey(request, "refund");
        InputObject input = await Read(request, RefundFields);
        double? amount = Bodies.Amount(input, "amount");
        Require.That(amount != 0, "amount", "It is 0.", "Give more, or leave it out to refund all that is left.");
        string? reason = Bodies.Name(input, "reason");
        return await markets.SendAboutOrder(id, number => new Command.Refund(key, id, number, amount, reason));
    }

    private async Task<Reply> ReportIdle(string market, HttpRequest request)
    {
        const string Remedy = "Write such as {\"idle\": {\"Station\": 4, \"Old Town\": 0}}.";
        JsonObject body = Bodies.Json(await Bodies.Text(request));
        _ = new InputObject(body, SupplyFields);
        Dictionary<string, double> idle = [];
        foreach ((string zone, JsonNode? value) in body["idle"] as JsonObject ?? [])
        {
            double count = value is JsonValue number && number.TryGetValue(out double read) ? read : double.NaN;
            Require.That(count is >= 0 and <= 1e9, $"idle.{zone}", "It is not a number of providers.", Remedy);
            idle[zone] = count;
        }

        Require.That(idle.Count > 0, "idle", "It holds no zone's count.", Remedy);
        return await markets.Send(market, new Command.ReportIdle(idle));
    }
}
