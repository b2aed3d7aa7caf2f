using System.Collections.Immutable;
using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>Settles what a log of offers leaves open. Whatever is null or absent is found from the file.</summary>
internal sealed record OfferLogOptions
{
    public const int MostExtras = 20;

    public TableOptions Table { get; init; } = new();

    /// <summary>An empty name reads the field from no column.</summary>
    public ImmutableDictionary<OfferField, string> Columns { get; init; } = ImmutableDictionary<OfferField, string>.Empty;

    /// <summary>Further columns of numbers that bear on the choice among options.</summary>
    public ImmutableList<string> Extras { get; init; } = [];

    /// <summary>Columns that move the price and have no other bearing on demand, such as a multiplier drawn at random.</summary>
    public ImmutableList<string> Instruments { get; init; } = [];

    /// <summary>What words in the column of answers mean, by their lower-case spelling. Null leaves the row out.</summary>
    public ImmutableDictionary<string, bool?> Answers { get; init; } = ImmutableDictionary<string, bool?>.Empty;

    /// <summary>The column of a <see cref="QuantityLog"/>'s quantities. An empty name reads the file as offers.</summary>
    public string? QuantityColumn { get; init; }

    public ImmutableList<RowCondition> Where { get; init; } = [];

    public OfferSide? Side { get; init; }

    public double? SecondsPerWaitUnit { get; init; }

    public Repeats? Repeats { get; init; }

    /// <summary>Fills <see cref="OfferLog.CustomerNames"/>, at a cost in memory.</summary>
    public bool KeepsCustomerNames { get; init; }

    /// <summary>The names that <see cref="With"/> takes, besides those of <see cref="TableOptions"/>.</summary>
    public static IReadOnlyList<string> Keys { get; } = ["column", "extra", "instrument", "answer", "waitUnit", "repeats", "where", "side"];

    /// <summary>A copy with one option set from text, as a flag, a settings file or a form gives it.</summary>
    public OfferLogOptions With(string key, string value) => key switch
    {
        "column" when Pair(key, value, "price=fare") is ("quantity", var column) => this with { QuantityColumn = column },
        "column" when Pair(key, value, "price=fare") is ("pay", var column) =>
            this with { Columns = Columns.SetItem(OfferField.Price, column), Side = OfferSide.Provider },
        "where" when Pair(key, value, "currency=USD") is var (column, wanted) => this with { Where = Where.Add(new(column, wanted)) },
        "side" => this with { Side = Choice.Of(key, value, ("customer", OfferSide.Customer), ("provider", OfferSide.Provider)) },
        "column" when Pair(key, value, "price=fare") is var (name, column) =>
            this with { Columns = Columns.SetItem(OfferColumns.Parse(name), column) },
        "extra" => Extras.Count < MostExtras
            ? this with { Extras = Extras.Add(value) }
            : throw new BadInputException(
                $"More than {MostExtras} extra columns are given, which is the limit.", "Give those that matter most.", key),
        "instrument" => Instruments.Count < MostExtras
            ? this with { Instruments = Instruments.Add(value) }
            : throw new BadInputException($"More than {MostExtras} instruments are given, which is the limit.", "Give the strongest.", key),
        "answer" when Pair(key, value, "expired=no") is var (word, meaning) => this with
        {
            Answers = Answers.SetItem(
                word.ToLowerInvariant(), Choice.Of<bool?>(key, meaning, ("yes true 1", true), ("no false 0", false), ("skip", null))),
        },
        "waitUnit" => this with
        {
            SecondsPerWaitUnit =
                Choice.Of(key, value, ("seconds second sec s", 1.0), ("minutes minute min m", 60.0), ("hours hour hr h", 3600.0)),
        },
        "repeats" => this with { Repeats = Choice.Of(key, value, ("bound", Offers.Repeats.Bound), ("separate", Offers.Repeats.Separate)) },
        _ => this with { Table = Table.With(key, value) },
    };

    private static (string, string) Pair(string key, string value, string example) =>
        value.Split('=', 2, StringSplitOptions.TrimEntries) is [var left, var right]
        ? (left, right)
        : throw new BadInputException($"{Format.Quoted(value)} has no equals sign.", $"Write it as in {example}.", key);
}
