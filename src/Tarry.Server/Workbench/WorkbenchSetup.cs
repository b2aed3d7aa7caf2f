using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Tarry.Server.Api;

namespace Tarry.Server.Workbench;

/// <summary>Where the workbench joins the service.</summary>
internal static class WorkbenchSetup
{
    public static void AddServices(IServiceCollection services, ServiceOptions options)
    {
    }

    public static void MapRoutes(WebApplication app, ServiceOptions options) => app.MapGet("/", () => Results.Redirect("/docs/")).Needs(Right.None);
}
