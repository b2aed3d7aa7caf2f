using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>Finds a file's currency, whether its amounts are in cents, and whether a fare of zero is a price.</summary>
internal sealed class MoneyUnits
{
    private const string OneCurrency = "Convert the amounts to one currency, or give --currency if they are in one.";
    private const int FewestRows = 20;

    // In these currencies no short trip costs hundreds, and none costs 15 a minute.
    private const double LeastTypicalCents = 200, LeastCentsPerMinute = 15;
    private static readonly string[] DearCurrencies = ["USD", "EUR", "GBP", "CHF", "CAD", "AUD", "NZD", "SGD"];

    private readonly ColumnChoice choice;
    private readonly Sample sample;
    private readonly Table table;

    /// <summary>The file's <paramref name="own"/> rows tell its currency, and the sample, which may be shared, the rest.</summary>
    public MoneyUnits(ColumnChoice choice, Sample own, Sample sample, double typicalSeconds)
    {
        this.choice = choice;
        this.sample = sample;
        table = choice.Source.Table;
        Currency = choice.Source.Options.Currency ?? FindCurrency(own) ?? (choice.Header.City is null ? null : "USD");
        string? unnamed = choice.Source.Options.AmountsInMinorUnits switch
        {
            true => "minor",
            false => null,
            null => SeemsToBeInCents(typicalSeconds) ? "cents" : null,
        };
        Fare = ScaleOf(TripField.Fare, unnamed);
        Pay = ScaleOf(TripField.Pay, unnamed ?? UnitThatPayShares());
        HasFreeTrips = choice[TripField.Fare] is { } fare && choice.Header.City is null && ZeroIsAPrice(choice.Name(fare));
    }

    public string? Currency { get; }

    public FieldScale Fare { get; }

    public FieldScale Pay { get; }

    public bool HasFreeTrips { get; }

    /// <summary>The code of a currency column's cell, such as "eur" or "€"; null if it is none.</summary>
    public static string? CurrencyOf(string cell) =>
        cell.Length == 3 && cell.All(char.IsAsciiLetter) ? cell.ToUpperInvariant() : UnitWords.CurrencyIn(cell);

    private FieldScale ScaleOf(TripField field, string? unnamed)
    {
        string word = choice.UnitWord(field);
        word = UnitWords.IsMinorUnit(word) || choice[field] is not { } place
            ? word
            : choice.Name(place).Words.Select(each => each.Text).FirstOrDefault(UnitWords.IsMinorUnit) ?? unnamed ?? "";
        double scale = UnitWords.IsMinorUnit(word) ? UnitWords.WorthOf(word, Currency) : 1;
        string? unit = scale switch { 1 => Currency, 0.01 => "cents", 0.001 => "thousandths", _ => "millionths" };
        return new FieldScale(scale, scale * sample.Typical(field) ?? double.NaN, unit);
    }

    // Beside "fare_cents", a bare "pay" of like size is in cents too.
    private string? UnitThatPayShares() =>
        choice.UnitWord(TripField.Fare) is var word && UnitWords.IsMinorUnit(word)
            && sample.Typical(TripField.Pay) > 0.2 * sample.Typical(TripField.Fare)
        && sample[TripField.Pay].All(cell => cell.Number is not { } amount || double.IsInteger(amount))
            ? word
            : null;

    private bool SeemsToBeInCents(double typicalSeconds)
    {
        double[] fares = [.. sample[TripField.Fare].Select(cell => cell.Number).OfType<double>()];
        if (fares.Length < FewestRows || !DearCurrencies.Contains(Currency) || UnitWords.IsMinorUnit(choice.UnitWord(TripField.Fare))
            || !fares.All(double.IsInteger) || sample.Typical(TripField.Fare) is not (>= LeastTypicalCents and double typical)
            || sample[TripField.Fare].Any(cell => cell.Written.AsSpan().ContainsAnyExceptInRange('-', '9')))
        {
            return false;
        }

        string size = $"A typical fare is {Format.Money(typical, Currency, 0)}";
        double perMinute = typical / (typicalSeconds / 60);
        if (perMinute >= LeastCentsPerMinute)
        {
            table.Warn($"{size} for {Format.Number(typicalSeconds / 60, 2)} minutes, so amounts are taken to be in cents. "
                + "If they are not, give --money-unit whole.");
            return true;
        }

        if (double.IsNaN(perMinute) || perMinute > 5)
        {
            table.Warn($"{size}, and none has decimals, so the amounts may be in cents. "
                + choice.Source.Command.Try(("moneyUnit", "cents")));
        }

        return false;
    }

    // Deliveries are often free, and so are a member's rentals. Elsewhere, a rare zero is a broken meter or a voided trip.
    private bool ZeroIsAPrice(NameWords fare)
    {
        IReadOnlyList<Sample.Cell> fares = sample[TripField.Fare];
        bool Moved(int row) =>
            sample[TripField.Distance].ElementAtOrDefault(row)?.Number > 0
                || sample[TripField.Duration].ElementAtOrDefault(row)?.Number > 0;
        int free = Enumerable.Range(0, fares.Count).Count(row => fares[row].Number == 0 && Moved(row));
        bool areUsual = free >= FewestRows / 2 && 10 * free >= fares.Count
            && !choice.Has(TripField.Status) && !choice.Has(TripField.Cancelled);
        bool isFee = choice.Header.IsOfDeliveries && fare.Has(Sense.Delivery | Sense.Fee);
        return (isFee || choice.Header.IsOfRentals || areUsual) && sample.Typical(TripField.Fare) is not null;
    }

    private string? FindCurrency(Sample own) =>
        choice.OneUnitIn(own, [TripField.Fare, TripField.Pay], UnitWords.CurrencyIn, OneCurrency)
        ?? CurrencyInColumn()
        ?? UnitWords.CurrencyIn(choice.UnitWord(TripField.Fare))
        ?? (choice[TripField.Fare] is { } place ? UnitWords.CurrencySignIn(table.Header[place]) : null);

    // Logs of several markets tend to be sorted by market, so the whole column is read.
    private string? CurrencyInColumn()
    {
        if (choice[TripField.Currency] is not { } place)
        {
            return null;
        }

        string? first = null;
        foreach (TableBatch batch in table.Read([new Column(place, CellKind.Text)]))
        {
            for (int row = 0; row < batch.Count; row++)
            {
                string? text = batch.Faults[row] == RowFault.None ? batch.Text(0, row) : null;
                first ??= text;
                if (text is not null && !text.Equals(first, StringComparison.OrdinalIgnoreCase))
                {
                    throw new BadInputException(
                        $"It has {Format.Quoted(text)}, but earlier rows have {Format.Quoted(first ?? "")}.",
                        "Choose the rows of one currency with --where, or give --currency if all amounts are in one. "
                            + choice.Source.Command.Try(("where", $"{table.Header[place]}={first}")),
                        table.Place(batch.Line(row), place),
                        table.Path);
                }
            }
        }

        return first is null ? null : CurrencyOf(first);
    }
}
