using System.Diagnostics;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using Tarry.Output;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Api;

/// <summary>Stands before every route: checks host, site, rate, key and size, and turns whatever goes wrong into problem details.</summary>
internal sealed class Guard(ServiceOptions options, Keys keys, Addresses addresses, ServiceMetrics metrics, ILogger log) : IDisposable
{
    /// <summary>One for each key and one for callers without, so that none can use up another's rate.</summary>
    private readonly TokenBucketRateLimiter[] rates = [.. Enumerable.Range(0, keys.Count + 1).Select(_ => Bucket(options.Limits.Rate))];

    public async Task Invoke(HttpContext context, RequestDelegate next)
    {
        long start = Stopwatch.GetTimestamp();
        HttpResponse response = context.Response;
        Endpoint? endpoint = context.GetEndpoint();
        response.Headers.XContentTypeOptions = "nosniff";
        if (!context.Request.Path.StartsWithSegments("/v1"))
        {
            response.Headers.XFrameOptions = "SAMEORIGIN";
        }

        Problem? problem = Check(context, endpoint);
        if (problem is null)
        {
            try
            {
                await next(context);
                problem = response is { HasStarted: false, StatusCode: >= 400 } ? Bare(response) : null;
            }
            catch (Exception fault) when (!response.HasStarted)
            {
                problem = Explain(fault, context);
            }
        }

        if (problem is not null)
        {
            await ((Reply)problem).ExecuteAsync(context);
        }

        TimeSpan taken = Stopwatch.GetElapsedTime(start);
        metrics.Answered((endpoint as RouteEndpoint)?.RoutePattern.RawText ?? "none", response.StatusCode, taken);
        if (log.IsEnabled(LogLevel.Debug))
        {
            string path = context.Request.Path.ToUriComponent();
            log.Answered(context.Request.Method, path, response.StatusCode, taken.TotalMilliseconds);
        }
    }

    public void Dispose() => Array.ForEach(rates, rate => rate.Dispose());

    // A second's worth of requests may come at once.
    private static TokenBucketRateLimiter Bucket(int rate) => new(new TokenBucketRateLimiterOptions
    {
        TokenLimit = rate,
        TokensPerPeriod = rate >= 1000 ? rate / 10 : rate,
        ReplenishmentPeriod = TimeSpan.FromSeconds(rate >= 1000 ? 0.1 : 1),
    });

    private static Problem TooLarge(long? limit) =>
        Problem.Of(413, "too-large", $"The body is larger than this route's limit of {Format.Number(limit ?? 0)} bytes.");

    /// <summary>
    /// Browsers say where a request comes from. Following a link to a page is fine; anything else from another site is not.
    /// </summary>
    private static bool IsCrossSite(HttpRequest request)
    {
        if (request.Headers.Origin is [{ } origin, ..])
        {
            string? site = Uri.TryCreate(origin, UriKind.Absolute, out Uri? from) ? from.Authority : null;
            if (site is null || !site.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        if (request.Headers["Sec-Fetch-Site"] is not ["cross-site" or "same-site", ..])
        {
            return false;
        }

        bool followsLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        return !followsLink || request.Path.StartsWithSegments("/v1");
    }

    // Routing answers these with a status alone.
    private static Problem Bare(HttpResponse response) => response.StatusCode switch
    {
        404 => Problem.Of(404, "unknown-route", "There is no such route. /docs lists them."),
        405 => Problem.Of(405, "wrong-method", $"This route takes {response.Headers.Allow}."),
        int status => Problem.Of(status, "bad-request", "The request could not be read."),
    };

    private Problem? Check(HttpContext context, Endpoint? endpoint)
    {
        HttpRequest request = context.Request;
        if (!addresses.IsOwn(request.Host.Host))
        {
            return Problem.Of(
                403,
                "foreign-host",
                $"This service does not answer as {Format.Quoted(request.Host.Host)}. Start it with --allow-host if it should.");
        }

        if (IsCrossSite(request))
        {
            return Problem.Of(403, "cross-site", "Pages of other sites may not call this service. Call it from your own server.");
        }

        (Right held, int key) = keys.Identify(request.Headers.Authorization);
        using RateLimitLease lease = rates[key].AttemptAcquire();
        if (!lease.IsAcquired && request.Path != ServiceRoutes.HealthPath)
        {
            return Problem.Of(
                429, "too-fast", $"The limit is {Format.Number(options.Limits.Rate)} requests a second. Slow down, or raise --max-rate.");
        }

        Right usual = endpoint is RouteEndpoint ? Right.Full : Right.None;
        if (held < (endpoint?.Metadata.GetMetadata<RouteRules.NeededRight>()?.Right ?? usual))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            return held == Right.None
                ? Problem.Of(401, "no-key", "The key is missing or wrong. Send \"Authorization: Bearer KEY\".")
                : Problem.Of(403, "quoting-key", "The quoting key may only quote, order and cancel. This needs TARRY_API_KEY.");
        }

        // Without a limit, Kestrel reads and drops a refused body for a few seconds, so that a client that is still sending gets to
        // see the reply.
        long limit = endpoint?.Metadata.GetMetadata<RouteRules.BodyLimit>()?.Bytes ?? ServiceLimits.RequestBytes;
        bool tooLarge = request.ContentLength > limit;
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = tooLarge ? null : limit;
        return tooLarge ? TooLarge(limit) : null;
    }

    private Problem Explain(Exception fault, HttpContext context)
    {
        switch (fault)
        {
            case BadHttpRequestException { StatusCode: 413 }:
                return TooLarge(context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize);
            case BadHttpRequestException bad:
                return Problem.Of(bad.StatusCode, "bad-request", bad.Message);
            case StoreException:
                metrics.StoreFailed();
                log.StoreFailed(fault.Message);
                return Problem.StoreDown;
            case OperationCanceledException or Microsoft.AspNetCore.Connections.ConnectionResetException:
                return Problem.Unavailable("The request was broken off.");
            case var _ when Problem.From(fault) is { } problem:
                return problem;
            default:
                log.Failed(context.Request.Path.ToUriComponent(), fault);
                return Problem.Fault;
        }
    }
}
