using System.Globalization;
using Tarry.Input;
using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Planning.Sales;

/// <summary>Which columns of a log of past events' sales hold what.</summary>
internal sealed class SalesColumns
{
    private static readonly Dictionary<string, string[]> Names = new()
    {
        ["event"] =
        [
            "event", "event id", "event name", "show", "show id", "flight", "flight id", "performance", "performance id", "departure id",
            "concert", "game", "match", "sailing", "screening",
        ],
        ["price"] = ["price", "ticket price", "unit price", "fare", "price paid", "price charged"],
        ["sold"] = ["sold", "sales", "units", "units sold", "quantity", "qty", "tickets", "tickets sold", "seats sold", "bookings"],
        ["capacity"] = ["capacity", "stock", "total seats", "seats available at opening"],
        ["time"] =
        [
            "time", "day", "days", "days on sale", "days since opening", "elapsed", "hour", "hours", "week", "weeks",
            "date", "sale date", "sold at", "purchase date", "booking date", "booked at", "order date", "timestamp",
        ],
        ["before"] =
        [
            "before", "days before", "days out", "days left", "days to go", "days to event", "days before event", "days to departure",
            "days before departure", "days prior", "lead time", "lead days", "hours before", "weeks before", "weeks out",
        ],
        ["eventDate"] = ["event date", "show date", "departure date", "flight date", "performance date", "deadline"],
    };

    private static readonly string[] Answers = ["accepted", "accept", "bought", "purchased", "converted", "chosen", "booked"];

    private readonly Dictionary<string, int> places = [];

    /// <param name="table">The file.</param>
    /// <param name="given">The user's own FIELD=NAME pairs.</param>
    public SalesColumns(Table table, IEnumerable<string> given)
    {
        Table = table;
        Dictionary<string, string> named =
            given.Select(Split).GroupBy(pair => pair.Field).ToDictionary(same => same.Key, same => same.Last().Name);
        foreach ((string field, string[] names) in Names)
        {
            int? place = named.TryGetValue(field, out string? name) ? PlaceOf(name) : table.Find(names);
            if (place is { } found)
            {
                places[field] = found;
            }
        }

        // A flight number comes round again every day, so where there is an event's date too, both name the event.
        Require.That(Has("event") || Has("eventDate"), "event", "No column names the event.", Remedy("event"));
        Require.That(Has("price"), "price", "No column holds the price.", Remedy("price"));
        Require.That(
            Has("time") || Has("before"),
            "time",
            "No column says when each sale was made.",
            Remedy("time") + " For a countdown, use before=NAME.");

        int? PlaceOf(string name) => name.Length == 0 ? null : table.Require(name);
        string Remedy(string field) => $"Name it with --column {field}=NAME. The columns are {table.ListColumns()}.";
    }

    public Table Table { get; }

    /// <summary>Field → column, for the user to check.</summary>
    public IEnumerable<(string Field, string Column)> Uses => places.Select(use => (use.Key, Table.Header[use.Value]));

    /// <summary>The unit of a column of numbers, as its name says; days otherwise.</summary>
    public string TimeUnit
    {
        get
        {
            string name = ColumnNames.Fold(Table.Header[places[Has("before") ? "before" : "time"]]);
            return Array.Find(["hour", "week"], unit => name.Contains(unit, StringComparison.Ordinal)) ?? "day";
        }
    }

    public static bool IsKnown(string column) =>
        Names.Values.Any(names => names.Any(name => ColumnNames.Fold(name) == ColumnNames.Fold(column)));

    /// <summary>Whether the file has events, prices and times, and not the answers that a log of offers has.</summary>
    public static bool Fit(Table table)
    {
        bool Shows(params string[] names) =>
            table.Header.Any(column => names.Any(name => ColumnNames.Fold(name) == ColumnNames.Fold(column)));
        return Shows([.. Names["event"], .. Names["eventDate"]]) && Shows(Names["price"]) && Shows([.. Names["time"], .. Names["before"]])
            && !Shows(Answers);
    }

    public bool Has(string field) => places.ContainsKey(field);

    public int PlaceOf(string field) => places[field];

    /// <summary>Whether the times are dates, and not a count from the opening. Most of the first filled cells decide.</summary>
    public bool HasDates()
    {
        if (Has("before"))
        {
            return false;
        }

        foreach (TableBatch batch in Table.Read([new Column(places["time"], CellKind.Spelled)], threads: 1, CancellationToken.None))
        {
            string[] cells =
                [.. Enumerable.Range(0, batch.Count).Select(row => batch.Written(0, row).Trim()).Where(cell => cell.Length > 0)];
            if (cells.Length > 0)
            {
                return 2 * cells.Count(IsCount) < cells.Length;
            }
        }

        return false;
    }

    private static bool IsCount(string cell)
    {
        // A spreadsheet's serial dates are numbers too, but larger than any sale is long.
        const double SmallestSerialDate = 20_000;
        return double.TryParse(cell.Replace(',', '.'), CultureInfo.InvariantCulture, out double number) && number <= SmallestSerialDate;
    }

    private static (string Field, string Name) Split(string pair) =>
        pair.Split('=', 2, StringSplitOptions.TrimEntries) is [var field, var name] && Names.ContainsKey(field)
        ? (field, name)
        : throw new BadInputException(
            $"{Format.Quoted(pair)} names no field of a log of sales.",
            $"Write FIELD=NAME, with one of: {string.Join(", ", Names.Keys)}.",
            "--column");
}
