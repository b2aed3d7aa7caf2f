using System.Diagnostics;
using OpenTelemetry;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Tarry.Server.Telemetry;

/// <summary>Traces go out over OTLP, as OpenTelemetry's own variables say, and only if one of them names a collector.</summary>
internal static class ServiceTraces
{
    public static ActivitySource Source { get; } = new("Tarry");

    /// <summary>Null while no collector is named, and then no span is made.</summary>
    public static TracerProvider? Start()
    {
        if (!IsSet("OTEL_EXPORTER_OTLP_ENDPOINT") && !IsSet("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"))
        {
            return null;
        }

        return Sdk.CreateTracerProviderBuilder()
            .ConfigureResource(resource => resource.AddService("tarry").AddEnvironmentVariableDetector())
            .AddAspNetCoreInstrumentation(requests => requests.Filter = context => context.Request.Path.StartsWithSegments("/v1"))
            .AddSource(Source.Name)
            .AddOtlpExporter()
            .Build();
    }

    private static bool IsSet(string variable) => !string.IsNullOrWhiteSpace(Environment.GetEnvironmentVariable(variable));
}
