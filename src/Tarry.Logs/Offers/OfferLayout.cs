using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>What a file's column of answers holds.</summary>
internal enum AnswerKind
{
    YesOrNo,

    /// <summary>How many of the row's offers were accepted.</summary>
    Number,

    /// <summary>The share of them, from 0 to 1.</summary>
    Share,

    /// <summary>The share of them, from 0 to 100.</summary>
    Percent,

    /// <summary>Which option was taken.</summary>
    OptionName,
}

/// <summary>Whether a file has a row for each offer, for each quote or for many like offers, and which column holds what.</summary>
/// <param name="Places">Where each option has columns of its own, only those that the options share.</param>
internal sealed record OfferLayout(SortedDictionary<OfferField, int> Places)
{
    private static readonly OfferField[] MenuFields = [OfferField.Quote, OfferField.Option];
    private static readonly string[] RateWords = ["rate", "share", "pct", "percent", "%"];

    public AnswerKind Answers { get; private init; }

    /// <summary>Empty unless each option has columns of its own.</summary>
    public IReadOnlyList<OptionColumns> Options { get; private init; } = [];

    /// <summary>For <see cref="AnswerKind.OptionName"/>: by folded value, the place in <see cref="Options"/>.</summary>
    public IReadOnlyDictionary<string, int> Choices { get; private init; } = new Dictionary<string, int>();

    /// <exception cref="BadInputException">No column holds the price, or none the answer.</exception>
    public static OfferLayout Find(Table table, OfferLogOptions options, OfferSide side)
    {
        int[] taken = [.. options.Extras.Concat(options.Instruments).Where(name => Has(table, name)).Select(table.Require)];
        IEnumerable<OfferField> fields = Enum.GetValues<OfferField>();

        // A provider answers for one job at a time, and her wait is not a customer's.
        fields = side == OfferSide.Provider ? fields.Except([.. MenuFields, OfferField.Wait]) : fields;
        bool hasPlainPrice = options.Columns.TryGetValue(OfferField.Price, out string? named)
            ? Has(table, named)
            : table.Header.Any(column => OfferColumns.Names(OfferField.Price, column));
        if (side == OfferSide.Customer && !hasPlainPrice && WithColumnsForOptions(table, options, taken) is { } wide)
        {
            return wide;
        }

        var layout = new OfferLayout(OfferColumns.Find(table, options, side, fields, taken));
        layout = layout.Places.TryGetValue(OfferField.Price, out int price)
            ? layout.WithCounts(table, options, [.. taken, price])
            : throw OfferColumns.Missing(table, OfferField.Price);
        return layout.Places.ContainsKey(OfferField.Accepted) ? layout : throw OfferColumns.Missing(table, OfferField.Accepted);
    }

    private static bool Has(Table table, string name) => name.StartsWith('#') || table.Header.Any(column => Same(column, name));

    private static bool Same(string column, string name) => ColumnNames.Fold(column) == ColumnNames.Fold(name);

    private static OfferLayout? WithColumnsForOptions(Table table, OfferLogOptions options, int[] taken)
    {
        OptionColumns[] found = OptionColumns.Find(table, options);
        if (found.Length == 0)
        {
            return null;
        }

        bool IsOwn(OfferField field) => found.Any(option => option.Fields.ContainsKey(field));
        bool hasFlags = found.All(option => option.Fields.ContainsKey(OfferField.Accepted));
        IEnumerable<OfferField> shared = Enum.GetValues<OfferField>()
            .Where(field => field == OfferField.Accepted ? !hasFlags : !IsOwn(field))
            .Except([OfferField.Quote, OfferField.Count, OfferField.Declined]);
        int[] own = [.. found.SelectMany(option => option.Fields.Values).Select(column => column.Place)];
        SortedDictionary<OfferField, int> places = OfferColumns.Find(table, options, OfferSide.Customer, shared, [.. taken, .. own]);
        bool namesOptions = places.Remove(OfferField.Option, out int optionPlace);
        if (hasFlags)
        {
            return new OfferLayout(places) { Options = found };
        }

        List<int> candidates = places.TryGetValue(OfferField.Accepted, out int answers) ? [answers] : [];
        candidates.AddRange(namesOptions ? [optionPlace] : []);
        foreach (int place in candidates)
        {
            // Under "accepted", 0 and 1 are no and yes, and count no options.
            bool mayCount = place != answers || options.Columns.ContainsKey(OfferField.Accepted) || Same(table.Header[place], "choice");
            if (OptionColumns.Spellings(table, place, found, mayCount) is { } choices)
            {
                places[OfferField.Accepted] = place;
                return new OfferLayout(places) { Options = found, Answers = AnswerKind.OptionName, Choices = choices };
            }
        }

        throw new BadInputException(
            $"There are prices for the options {string.Join(", ", found.Select(option => Format.Quoted(option.Name)))}, "
                + "but no column names the one taken.",
            "Name it with --column accepted=NAME. If each row is one offer, name its price with --column price=NAME.",
            file: table.Path);
    }

    /// <summary>
    /// The greatest number in a column's first rows, and whether all are whole; null for a column that is not of numbers.
    /// </summary>
    private static (double Most, bool AreWhole)? Numbers(Table table, int place)
    {
        foreach (TableBatch batch in table.Read([new(place, CellKind.Number)], threads: 1, CancellationToken.None))
        {
            double[] numbers = [.. Enumerable.Range(0, batch.Count).Select(row => batch.Number(0, row)).OfType<double>()];
            if (batch.Count > 0)
            {
                return 2 * numbers.Length > batch.Count ? (numbers.Max(), numbers.All(double.IsInteger)) : null;
            }
        }

        return null;
    }

    private OfferLayout WithCounts(Table table, OfferLogOptions options, int[] taken)
    {
        Dictionary<OfferField, int> counts = OfferColumns.FindCounts(table, options, taken)
            .Where(entry => Numbers(table, entry.Value) is not null).ToDictionary();
        bool hasTotal = counts.ContainsKey(OfferField.Count);
        var places = new SortedDictionary<OfferField, int>(Places);
        AnswerKind kind = AnswerKind.YesOrNo;
        if (counts.TryGetValue(OfferField.Accepted, out int yes) && counts.Count > 1 && Numbers(table, yes) is var (most, areWhole))
        {
            bool isRate = !areWhole || RateWords.Any(word => table.Header[yes].Contains(word, StringComparison.OrdinalIgnoreCase));

            // A column of yes and no beside "orders" and "sessions" is the answer, and those are the customer's history.
            bool hasPlainAnswers = places.TryGetValue(OfferField.Accepted, out int plain) && plain != yes
                && Numbers(table, plain) is not { Most: > 1 };

            // Rare sales leave only 0 and 1, which beside "offers" still count, while beside "frequency" they are answers.
            bool countsOffers = hasTotal && table.Header[counts[OfferField.Count]].Contains("offer", StringComparison.OrdinalIgnoreCase)
                && !places.ContainsKey(OfferField.Quote) && !places.ContainsKey(OfferField.Customer)
                && Numbers(table, counts[OfferField.Count]) is { AreWhole: true, Most: > 1 };
            kind = (isRate, most > 1) switch
            {
                _ when hasPlainAnswers => AnswerKind.YesOrNo,
                (true, true) when hasTotal => AnswerKind.Percent,
                (true, false) when hasTotal => AnswerKind.Share,
                (false, true) => AnswerKind.Number,
                _ => countsOffers ? AnswerKind.Number : AnswerKind.YesOrNo,
            };
        }

        if (kind != AnswerKind.YesOrNo)
        {
            foreach (OfferField field in places.Where(entry => counts.ContainsValue(entry.Value)).Select(entry => entry.Key).ToArray())
            {
                places.Remove(field);
            }

            places[OfferField.Accepted] = yes;
            OfferField other = hasTotal ? OfferField.Count : OfferField.Declined;
            places[other] = counts[other];
            places.Remove(OfferField.Quote);
            places.Remove(OfferField.Customer);
        }
        else if (!options.Columns.ContainsKey(OfferField.Count) && places.TryGetValue(OfferField.Count, out int count)
            && (places.ContainsKey(OfferField.Quote) || places.ContainsKey(OfferField.Customer)
                || Numbers(table, count) is not { AreWhole: true }))
        {
            // A row of one quote or one customer stands for no others.
            places.Remove(OfferField.Count);
        }

        return new OfferLayout(places) { Answers = kind };
    }
}
