using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Tarry.Server.Settings;

namespace Tarry.Server.Api;

/// <summary>
/// The service's address as a caller sees it through a proxy: from --public-url, or else from the X-Forwarded headers.
/// Those are believed from anybody, since they only shape links in the reply to whoever sent them.
/// </summary>
internal sealed partial class PublicAddress(ServiceOptions options, Addresses addresses)
{
    /// <summary>Empty, or a path such as "/pricing".</summary>
    public string Prefix(HttpRequest request)
    {
        string prefix = options.PublicUrl?.AbsolutePath ?? First(request, "X-Forwarded-Prefix") ?? "";
        return options.PublicUrl is not null || PlainPath().IsMatch(prefix) ? prefix.TrimEnd('/') : "";
    }

    /// <summary>Without a slash at its end.</summary>
    public string Root(HttpRequest request)
    {
        if (options.PublicUrl is { } given)
        {
            return given.GetLeftPart(UriPartial.Authority) + Prefix(request);
        }

        string scheme = First(request, "X-Forwarded-Proto") == Uri.UriSchemeHttps ? Uri.UriSchemeHttps : request.Scheme;
        var forwarded = new HostString(First(request, "X-Forwarded-Host") ?? "");
        HostString host = addresses.IsOwn(forwarded.Host) ? forwarded : request.Host;
        string port = host.Port is { } number ? $":{number}" : "";
        return $"{scheme}://{host.Host}{port}{Prefix(request)}";
    }

    // Each proxy on the way adds its own value to the end.
    private static string? First(HttpRequest request, string header) =>
        request.Headers[header] is [{ } values, ..] ? values.Split(',')[0].Trim() : null;

    [GeneratedRegex(@"^(/[A-Za-z0-9._~%-]+)+/?\z")]
    private static partial Regex PlainPath();
}
