using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Tarry.Reports.Pages;

/// <summary>Markup that is safe to show. In <c>Html.Of($"…")</c> every hole is escaped unless it is <see cref="Html"/> itself; keep attribute holes in quotes.</summary>
internal readonly struct Html
{
    private readonly string? markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty => default;

    public static Html Of(Builder template) => new(template.Finish());

    public static Html Join(params IEnumerable<Html> parts) => new(string.Concat(parts));

    /// <summary>Only for the project's own styles and scripts.</summary>
    public static Html Trusted(string markup) => new(markup);

    public override string ToString() => markup ?? "";

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => text.Append(literal);

        public void AppendFormatted<T>(T value, string? format = null) => text.Append(value switch
        {
            Html safe => safe.ToString(),
            IEnumerable<Html> parts => string.Concat(parts),
            IFormattable number => WebUtility.HtmlEncode(number.ToString(format, CultureInfo.InvariantCulture)),
            _ => WebUtility.HtmlEncode(value?.ToString()),
        });

        public string Finish() => text.ToString();
    }
}
