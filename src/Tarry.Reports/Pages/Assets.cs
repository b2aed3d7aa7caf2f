namespace Tarry.Reports.Pages;

/// <summary>The styles and scripts built into this assembly, by file name: theme.css, charts.js and plotly.js among them.</summary>
internal static class Assets
{
    public static string Text(string name)
    {
        using Stream stream = typeof(Assets).Assembly.GetManifestResourceStream(name) ?? throw new ArgumentException($"No asset is named {name}.", nameof(name));
        using var reader = new StreamReader(stream);

        // Browsers hash a script after turning its line ends into line feeds.
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
