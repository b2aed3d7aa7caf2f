using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Tarry.Server.Settings;
using Tarry.Server.Workbench.Demo;
using Tarry.Server.Workbench.Experiments;
using Tarry.Server.Workbench.Explore;
using Tarry.Server.Workbench.Plans;

namespace Tarry.Server.Workbench;

/// <summary>Where the workbench joins the service. Its routes serve its own page, and are no part of the versioned API.</summary>
internal static class WorkbenchSetup
{
    public static void AddServices(IServiceCollection services, ServiceOptions options)
    {
        services.AddSingleton<Updates>().AddSingleton<ExploreRoutes>().AddSingleton<PlanRoutes>().AddSingleton<ExperimentPageRoutes>();
        services.AddSingleton(_ => new Drafts(Path.GetTempPath(), UploadLimits.Default, options.Clock));
        if (options.Demo)
        {
            services.AddHostedService<DemoFeeder>();
        }
    }

    public static void MapRoutes(WebApplication app, ServiceOptions options)
    {
        PageFiles.Map(app);
        RouteGroupBuilder routes = app.MapGroup("/workbench");
        routes.MapGet("/catalog", context => Updates.Reply(context, Catalog.Describe(options)));
        routes.MapGet("/markets/{market}/map", MarketMap.Send);
        app.Services.GetRequiredService<ExploreRoutes>().Map(routes.MapGroup("/scenario"));
        app.Services.GetRequiredService<PlanRoutes>().Map(routes);
        app.Services.GetRequiredService<ExperimentPageRoutes>().Map(routes);
    }
}
