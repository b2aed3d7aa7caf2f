using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Scalar.AspNetCore;
using Tarry.Server.Cluster;
using Tarry.Server.Markets;
using Tarry.Server.Storage;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Api;

/// <summary>Health, metrics and the API's reference.</summary>
internal sealed class ServiceRoutes(Store store, IMarketHost host, ServiceMetrics metrics)
{
    public const string HealthPath = "/healthz";
    private static readonly TimeSpan LongestProbe = TimeSpan.FromSeconds(3);
    private readonly SharedRun probe = new(store.Probe);

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(HealthPath, Check).Needs(Right.None).Produces<Health>()
            .Describe(
                "Service",
                "getHealth",
                "Check this node",
                "200 while it is in the cluster and can write the journal, otherwise 503.");
        routes.MapPrometheusScrapingEndpoint("/metrics").Needs(Right.Quote);
        routes.MapApiDocument().Needs(Right.None);
        routes.MapScalarApiReference(
            "/docs",
            page => page.WithTitle("Tarry API").DisableDefaultFonts().DisableTelemetry().DisableAgent().HideDeveloperTools()
                .HideClientButton())
            .Needs(Right.None);
    }

    private async Task<Reply> Check()
    {
        try
        {
            await probe.Join().WaitAsync(LongestProbe);
        }
        catch (TimeoutException)
        {
            return Problem.StoreDown;
        }

        // A disk can have room for the probe and none for a commit.
        if (metrics.CommitsFail)
        {
            return Problem.StoreDown;
        }

        return host.ActiveNodes is > 0 and int nodes
            ? Reply.Ok(new Health("ok", nodes), ViewJson.Default.Health)
            : Problem.Unavailable("This node is out of the cluster.");
    }
}
