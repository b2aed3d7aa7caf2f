using System.Security.Cryptography;
using System.Text;

namespace Tarry.Reports.Pages;

/// <summary>The frame of every report: one file that asks nothing of the network, and runs no script but its own.</summary>
internal static class Page
{
    /// <param name="kind">A few words above the title, such as "Pricing plan".</param>
    /// <param name="title">The main heading.</param>
    /// <param name="lead">A line under it.</param>
    /// <param name="body">The sections.</param>
    /// <param name="assets">Names of further .css and .js files in <see cref="Assets"/>.</param>
    public static string Render(string kind, string title, string lead, Html body, params IReadOnlyList<string> assets)
    {
        string[] Load(string ending, params string[] common) => [.. common.Concat(assets.Where(name => name.EndsWith(ending, StringComparison.Ordinal))).Select(Assets.Text)];
        string[] scripts = Load(".js", "plotly.js", "charts.js");
        string hashes = string.Join(' ', scripts.Select(script => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'"));
        return Html.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src {hashes}">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>{Load(".css", "theme.css").Select(Html.Trusted)}</style>
            </head>
            <body>
            <main class="report">
            <header><p class="eyebrow">Tarry · {kind}</p><h1>{title}</h1><p class="lead">{lead}</p></header>
            <noscript><p class="notice">The charts need JavaScript. The text and tables do not.</p></noscript>
            {body}
            </main>
            {scripts.Select(script => Html.Of($"<script>{Html.Trusted(script)}</script>"))}
            </body>
            </html>

            """).ToString();
    }
}
