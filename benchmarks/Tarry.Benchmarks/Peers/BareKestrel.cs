using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Tarry.Benchmarks.Peers;

/// <summary>One route that answers with a small JSON object, on a free port of loopback, with no logging and no middleware.</summary>
internal static class BareKestrel
{
    public static void Run()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        WebApplication app = builder.Build();
        app.MapPost("/", () => new Answer("bare", 12.5m));
        app.StartAsync().GetAwaiter().GetResult();
        Console.WriteLine($"Listening on {app.Urls.First()}");
        Thread.Sleep(Timeout.Infinite);
    }

    private sealed record Answer(string Id, decimal Price);
}
