using System.Net;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Tarry.Output;
using Tarry.Server.Settings;

namespace Tarry.Server.Api;

/// <summary>Where the service listens, and under which names it may be called.</summary>
internal sealed class Addresses
{
    private readonly List<Listener> listeners;
    private readonly HashSet<string> hosts;
    private readonly bool isOpen;

    /// <exception cref="BadInputException">An address is malformed, or would open the service to other machines without a key.</exception>
    public Addresses(ServiceOptions options)
    {
        listeners = [.. options.Urls.Select(Parse)];
        if (listeners.Count == 0)
        {
            throw new BadInputException("It names no address.", $"Write one such as {ServiceOptions.DefaultUrl}.", "--urls");
        }

        if (options.ApiKeys.Count == 0 && listeners.Find(listener => !listener.IsLoopback) is { } open)
        {
            throw new BadInputException(
                $"{Format.Quoted(open.Url)} can be reached from other machines, and no API key is set.",
                "Set TARRY_API_KEY to a long random key, or listen on 127.0.0.1.",
                "--urls");
        }

        isOpen = listeners.Exists(listener => !listener.IsLoopback);
        hosts = new(["localhost", "127.0.0.1", .. options.AllowedHosts], StringComparer.OrdinalIgnoreCase);
        if (options.PublicUrl is { } outside)
        {
            hosts.Add(outside.IdnHost);
        }

        if (isOpen)
        {
            hosts.Add(Dns.GetHostName());
        }
    }

    public void Listen(KestrelServerOptions kestrel)
    {
        foreach ((_, IPAddress? address, int port, bool isLoopback) in listeners)
        {
            if (address is not null || (isLoopback && port == 0))
            {
                kestrel.Listen(address ?? IPAddress.Loopback, port);
            }
            else if (isLoopback)
            {
                kestrel.ListenLocalhost(port);
            }
            else
            {
                kestrel.ListenAnyIP(port);
            }
        }
    }

    /// <summary>
    /// A foreign site can point a name of its own at this machine, but it cannot make a browser send a bare address as its name.
    /// </summary>
    public bool IsOwn(string host) =>
        hosts.Contains(host) || (IPAddress.TryParse(host, out IPAddress? address) && (isOpen || IPAddress.IsLoopback(address)));

    private static Listener Parse(string url)
    {
        string written = url.Contains("://", StringComparison.Ordinal) ? url : "http://" + url;
        string text = written.Replace("://*", "://any", StringComparison.Ordinal).Replace("://+", "://any", StringComparison.Ordinal);
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? uri)
            || uri.Scheme != Uri.UriSchemeHttp
            || uri.PathAndQuery != "/"
            || uri.UserInfo.Length > 0)
        {
            throw new BadInputException(
                $"{Format.Quoted(url)} is not an address to listen on.",
                $"Write one such as {ServiceOptions.DefaultUrl}. For HTTPS, put a proxy in front.",
                "--urls");
        }

        bool everywhere = text != written && uri.Host == "any";
        if (IPAddress.TryParse(uri.IdnHost, out IPAddress? address))
        {
            return new Listener(url, address, uri.Port, IPAddress.IsLoopback(address));
        }

        return uri.Host == "localhost" || everywhere
            ? new Listener(url, null, uri.Port, !everywhere)
            : throw new BadInputException(
                $"{Format.Quoted(url)} names a host, not an address.",
                "Write localhost or an IP address; any but loopback needs TARRY_API_KEY. Give the name to --allow-host.",
                "--urls");
    }

    /// <summary>Without an address, it is both loopback addresses or all addresses.</summary>
    private sealed record Listener(string Url, IPAddress? Address, int Port, bool IsLoopback);
}
