using System.Collections.Frozen;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;
using Tarry.Reports.Pages;
using Tarry.Server.Api;

namespace Tarry.Server.Workbench;

/// <summary>The page with its scripts and styles, from the assemblies and never from the disk. They hold no data, so they need no key.</summary>
internal static class PageFiles
{
    private const string Prefix = "workbench/";
    private const string ReportFrame = "frame.html";

    // The hash is that of an empty style element, which plotly.js makes and then fills by script.
    private const string PagePolicy =
        "default-src 'none'; script-src 'self'; style-src 'self' 'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='; img-src 'self'; "
        + "connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    // A report brings its own scripts, and a policy that allows only those. The sandbox keeps it from the page and the page's key.
    private const string FramePolicy =
        "sandbox allow-scripts; default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

    private static readonly string[] SharedWithReports = ["theme.css", "charts.js", "plotly.js", "map.css", "map.js"];
    private static readonly Lazy<FrozenDictionary<string, PageFile>> Files = new(Load);

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", context => Serve(context, "index.html")).Needs(Right.None);
        routes.MapGet("/workbench/page/{**name}", context => Serve(context, context.GetRouteValue("name") as string ?? "")).Needs(Right.None);
    }

    private static Task Serve(HttpContext context, string name)
    {
        if (!Files.Value.TryGetValue(name, out PageFile? file))
        {
            return Results.NotFound().ExecuteAsync(context);
        }

        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = name == ReportFrame ? FramePolicy : PagePolicy;
        headers.CacheControl = "no-cache";
        headers["Referrer-Policy"] = "same-origin";
        return Results.Bytes(file.Bytes, $"{TypeOf(name)}; charset=utf-8", entityTag: file.Tag).ExecuteAsync(context);
    }

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html",
        ".css" => "text/css",
        ".svg" => "image/svg+xml",
        _ => "text/javascript",
    };

    private static FrozenDictionary<string, PageFile> Load()
    {
        Assembly assembly = typeof(PageFiles).Assembly;
        Dictionary<string, PageFile> files = SharedWithReports.ToDictionary(name => name, name => new PageFile(Encoding.UTF8.GetBytes(Assets.Text(name))));
        foreach (string resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            using var bytes = new MemoryStream();
            using Stream? stream = assembly.GetManifestResourceStream(resource);
            stream?.CopyTo(bytes);

            // A build on Windows names folders with backslashes.
            files[resource[Prefix.Length..].Replace('\\', '/')] = new PageFile(bytes.ToArray());
        }

        return files.ToFrozenDictionary();
    }

    private sealed record PageFile(byte[] Bytes)
    {
        public EntityTagHeaderValue Tag { get; } = new($"\"{Convert.ToHexStringLower(SHA256.HashData(Bytes), 0, 12)}\"");
    }
}
