using Tarry.Logs.Tables;

namespace Tarry.Logs.Offers;

/// <summary>The rows of all files, before they are judged by each other.</summary>
internal sealed class OfferRows(bool keepsCustomerNames = false)
{
    public const int Most = 30_000_000;

    public List<OfferRow> Rows { get; } = [];

    /// <summary>Row by row, a value for each extra column and then for each instrument.</summary>
    public List<double> Extras { get; } = [];

    public IdColumn Quotes { get; } = new();

    public IdColumn Customers { get; } = new(keepsCustomerNames);

    public NameColumn Options { get; } = new();

    public NameColumn Zones { get; } = new();

    public SkippedLines Skipped { get; set; }

    public string? Currency { get; set; }
}
