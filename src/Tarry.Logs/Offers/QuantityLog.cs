using System.Text.Json.Nodes;
using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>Rows of a price and the quantity sold at it, such as a market's days, with an account of every row left out.</summary>
internal sealed class QuantityLog
{
    private static readonly string[] Quantities =
        "quantity qty quan q units unitssold quantitysold sold sales demand volume orders trips rides menge cantidad quantite".Split(' ');
    private static readonly string[] LogPrefixes = ["log", "ln", "l"];
    private readonly List<Table> tables = [];
    private readonly List<ColumnUse> columns = [];
    private readonly SortedDictionary<OfferDrop, DroppedOffers> dropped = [];

    // The logarithms of price and quantity, the extras, and the instruments.
    private readonly List<double>[] values;
    private readonly OfferLogOptions options;

    private QuantityLog(OfferLogOptions options)
    {
        this.options = options;
        values = [.. Enumerable.Range(0, 2 + options.Extras.Count + options.Instruments.Count).Select(_ => new List<double>())];
    }

    public string Name => tables.Count == 1 ? tables[0].Path : $"{tables[0].Path} and {tables.Count - 1} more";

    public long Rows { get; private set; }

    public int Used => values[0].Count;

    public double[] LogPrices => [.. values[0]];

    public double[] LogQuantities => [.. values[1]];

    public double[][] Extras => [.. values.Skip(2).Take(options.Extras.Count).Select(column => column.ToArray())];

    public double[][] Instruments => [.. values.Skip(2 + options.Extras.Count).Select(column => column.ToArray())];

    public IReadOnlyList<string> ExtraNames => options.Extras;

    public IReadOnlyList<string> InstrumentNames => options.Instruments;

    public IReadOnlyList<ColumnUse> Columns => [.. columns.Distinct()];

    public IReadOnlyList<DroppedOffers> Dropped => [.. dropped.Values];

    public IEnumerable<string> Warnings => tables.SelectMany(table => table.Warnings)
        .Concat(Dropped.Where(entry => entry.IsFault).Select(entry => entry.Warning(Rows)));

    /// <summary>Whether the file has a quantity and no answers.</summary>
    public static bool Describes(string path, OfferLogOptions options)
    {
        if (options.QuantityColumn is { } named)
        {
            return named.Length > 0;
        }

        Table table = Open(path, options)[0];
        return !options.Columns.ContainsKey(OfferField.Accepted)
            && !table.Header.Any(column => OfferColumns.Names(OfferField.Accepted, column))
            && !(OfferColumns.FindCounts(table, options, []) is { Count: > 1 } counts && counts.ContainsKey(OfferField.Accepted))
            && Find(table, IsQuantity) is not null;
    }

    /// <exception cref="BadInputException">A file cannot be read, or no row can be used.</exception>
    public static QuantityLog Read(IReadOnlyList<string> paths, OfferLogOptions options, CancellationToken cancellation = default)
    {
        var log = new QuantityLog(options);
        foreach (Table table in paths.SelectMany(path => Open(path, options)))
        {
            log.Add(table, cancellation);
        }

        return log.Used > 0 ? log : throw DroppedOffers.NothingLeft(log.Dropped, log.Name);
    }

    public JsonObject ToJson() => new()
    {
        ["rows"] = Rows,
        ["used"] = Used,
        ["dropped"] = DroppedOffers.ToJson(Dropped),
        ["columns"] = new JsonObject(columns.Take(2).Select(use => KeyValuePair.Create(use.Field, (JsonNode?)use.Column))),
    };

    private static Table[] Open(string path, OfferLogOptions options) =>
        OfferFile.Open(path, options, name => IsQuantity(name) || IsLogarithm(name, IsPrice));

    private static bool IsPrice(string column) =>
        OfferColumns.Names(OfferField.Price, column) || ColumnNames.Fold(column) is "p" or "avgprice";

    private static bool IsQuantity(string column) => Quantities.Contains(ColumnNames.Fold(column));

    /// <summary>"lprice", "ln_q" and "log(price)" hold logarithms already.</summary>
    private static bool IsLogarithm(string column, Func<string, bool> isField)
    {
        string folded = ColumnNames.Fold(column);
        return LogPrefixes.Any(prefix => folded.StartsWith(prefix, StringComparison.Ordinal) && isField(folded[prefix.Length..]));
    }

    private static int? Find(Table table, Func<string, bool> isField) =>
        table.PlacesOf(isField).Concat(table.PlacesOf(column => IsLogarithm(column, isField))).Cast<int?>().FirstOrDefault();

    private void Add(Table table, CancellationToken cancellation)
    {
        tables.Add(table);
        int price = options.Columns.GetValueOrDefault(OfferField.Price) is { Length: > 0 } priceName
            ? table.Require(priceName)
            : Find(table, IsPrice) ?? throw OfferColumns.Missing(table, OfferField.Price);
        int quantity = options.QuantityColumn is { } quantityName ? table.Require(quantityName) : Find(table, IsQuantity)
            ?? throw new BadInputException("No column holds the quantity.", "Name it with --column quantity=NAME.", file: table.Path);
        bool[] areLogarithms = [IsLogarithm(table.Header[price], IsPrice), IsLogarithm(table.Header[quantity], IsQuantity)];
        int[] places = [price, quantity, .. options.Extras.Concat(options.Instruments).Select(table.Require)];
        string[] roles = ["price", "quantity", .. options.Extras.Select(_ => "extra"), .. options.Instruments.Select(_ => "instrument")];
        columns.AddRange(places.Select((place, role) =>
            new ColumnUse(roles[role], table.Header[place], role < 2 && areLogarithms[role] ? "logarithm" : null)));

        Column[] numbers =
            [.. places.Select((place, role) => role < 2 ? new Column(place, CellKind.Number) : OfferFile.NumberColumn(table, place))];
        double[] cells = new double[places.Length];
        foreach (TableBatch batch in table.Read(numbers, cancellation))
        {
            if ((Rows += batch.Count) > OfferRows.Most)
            {
                throw new BadInputException(
                    $"It has more than {Format.Number(OfferRows.Most)} rows, which is the limit.", "Add up like rows.", file: table.Path);
            }

            for (int row = 0; row < batch.Count; row++)
            {
                OfferDrop drop = OfferReader.DropFor(batch.Faults[row]);
                for (int role = 0; role < cells.Length && drop == OfferDrop.None; role++)
                {
                    double number = batch.Number(role, row) ?? double.NaN;
                    cells[role] = role < 2 && !areLogarithms[role] ? Math.Log(number) : number;
                    drop = role switch
                    {
                        _ when double.IsFinite(cells[role]) => OfferDrop.None,
                        _ when batch.IsUnreadable(role, row) => OfferDrop.UnreadableNumber,
                        < 2 => OfferDrop.NotPositive,
                        _ => OfferDrop.NoExtra,
                    };
                }

                Keep(cells, drop, table, batch.Line(row));
            }
        }
    }

    private void Keep(double[] cells, OfferDrop drop, Table table, long line)
    {
        if (drop != OfferDrop.None)
        {
            dropped[drop] = dropped.TryGetValue(drop, out DroppedOffers? known)
                ? known with { Rows = known.Rows + 1 }
                : new DroppedOffers(drop, 1, table.Path, table.Place(line));
            return;
        }

        for (int role = 0; role < cells.Length; role++)
        {
            values[role].Add(cells[role]);
        }
    }
}
