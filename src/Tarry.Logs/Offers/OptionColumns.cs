using System.Globalization;
using System.Text.RegularExpressions;
using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>The columns of one option, in a file that has a row for each quote: cost.bus and time.bus, BUS_CO, or price2.</summary>
/// <param name="Name">As the header spells it.</param>
/// <param name="Fields">For each field, its column, and that column's name without the option.</param>
/// <param name="Extras">For each extra, the option's own column, if it has one.</param>
internal sealed partial record OptionColumns(
    string Name, IReadOnlyDictionary<OfferField, (int Place, string Stem)> Fields, IReadOnlyList<int?> Extras)
{
    private static readonly OfferField[] OwnFields = [OfferField.Price, OfferField.Wait, OfferField.Available, OfferField.Accepted];

    public static bool IsKnown(string column) => OwnFields.Any(field => Split(column, stem => Means(field, stem)) is not null);

    /// <summary>
    /// Empty unless at least two options have a price. A stem such as "comfort" among the extras stands for each option's column.
    /// </summary>
    public static OptionColumns[] Find(Table table, OfferLogOptions options)
    {
        Dictionary<string, (string Option, int Place, string Stem)> Columns(Func<string, bool> isStem)
        {
            Dictionary<string, (string, int, string)> found = [];
            foreach ((int place, string column) in table.Header.Index())
            {
                if (Split(column, isStem) is var (option, stem))
                {
                    found.TryAdd(ColumnNames.Fold(option), (option, place, stem));
                }
            }

            return found;
        }

        static Func<string, bool> Spelled(string name) => stem => ColumnNames.Fold(stem) == ColumnNames.Fold(name);
        var byField = OwnFields.ToDictionary(
            field => field,
            field => Columns(options.Columns.TryGetValue(field, out string? name) ? Spelled(name) : stem => Means(field, stem)));
        var byExtra = options.Extras.Select(name => Columns(Spelled(name))).ToArray();
        if (byField[OfferField.Price].Count < 2)
        {
            return [];
        }

        return
        [
            .. byField[OfferField.Price].OrderBy(price => price.Value.Place).Select(price => new OptionColumns(
                price.Value.Option,
                byField.Where(field => field.Value.ContainsKey(price.Key))
                    .ToDictionary(field => field.Key, field => (field.Value[price.Key].Place, field.Value[price.Key].Stem)),
                [.. byExtra.Select(columns => columns.TryGetValue(price.Key, out var own) ? own.Place : (int?)null)])),
        ];
    }

    /// <summary>
    /// What the column of choices may hold, folded, with the option that each value names. Values are the options' names, perhaps after
    /// the column's own ("choice2"), or else numbers that count the options from the left. Null if the first rows hold nothing like that.
    /// </summary>
    public static Dictionary<string, int>? Spellings(Table table, int choicePlace, OptionColumns[] options, bool mayCount)
    {
        Dictionary<string, int> spellings = [];
        foreach ((int place, OptionColumns option) in options.Index())
        {
            foreach (string prefix in new[] { "", table.Header[choicePlace], "option", "alt" })
            {
                spellings.TryAdd(ColumnNames.Fold(prefix + option.Name), place);
            }
        }

        string[] written = [.. FirstValues(table, choicePlace)];
        if (written.Any(spellings.ContainsKey))
        {
            return spellings;
        }

        int[] numbers =
        [
            .. written.Select(text => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : -1)
                .Where(number => number >= 0),
        ];
        if (!mayCount || numbers.Length == 0 || numbers.Max() > options.Length)
        {
            return null;
        }

        int first = numbers.Min() == 0 && numbers.Max() < options.Length ? 0 : 1;
        string meanings = string.Join(", ", options.Select((option, place) => $"{first + place} is {Format.Quoted(option.Name)}"));
        table.Warn($"Column {Format.Quoted(table.Header[choicePlace])} is taken to count the options from the left: {meanings}.");
        return Enumerable.Range(0, options.Length).ToDictionary(place => Format.Exact(first + place));
    }

    private static HashSet<string> FirstValues(Table table, int place)
    {
        const int MostRows = 5_000;
        HashSet<string> values = [];
        int rows = 0;
        foreach (TableBatch batch in table.Read([new(place, CellKind.Text)], threads: 1, CancellationToken.None))
        {
            values.UnionWith(Enumerable.Range(0, batch.Count).Select(row => batch.Text(0, row)).OfType<string>().Select(ColumnNames.Fold));
            if ((rows += batch.Count) >= MostRows)
            {
                break;
            }
        }

        return values;
    }

    // Beside an option's name, a time is how long it takes.
    private static bool Means(OfferField field, string stem) => (field, ColumnNames.Fold(WordBreak().Split(stem)[0])) switch
    {
        (OfferField.Price, "co") when stem.Length == 2 => true,
        (OfferField.Wait, "time" or "tt" or "duration") when OfferColumns.IsUnitOf(field, string.Concat(stem.Split(' ').Skip(1))) => true,
        _ => OfferColumns.Names(field, stem),
    };

    /// <summary>Takes the longest run of words at either end that is a stem. A unit at the very end belongs to the stem.</summary>
    private static (string Option, string Stem)? Split(string column, Func<string, bool> isStem)
    {
        string[] words = [.. WordBreak().Split(column).Where(word => word.Length > 0)];
        for (int count = words.Length - 1; count > 0; count--)
        {
            (string[] Option, string[] Stem)[] ways =
            [
                (words[count..], words[..count]),
                (words[..^count], words[^count..]),
                (words[(count - 1)..^1], [.. words[..(count - 1)], words[^1]]),
            ];
            foreach ((string[] option, string[] stem) in ways.Where(way => isStem(string.Join(' ', way.Stem))))
            {
                return (string.Join(' ', option), string.Join(' ', stem));
            }
        }

        return null;
    }

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\p{N})")]
    private static partial Regex WordBreak();
}
