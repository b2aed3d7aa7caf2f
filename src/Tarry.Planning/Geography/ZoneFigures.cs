using Tarry.Planning.Stored;

namespace Tarry.Planning.Geography;

/// <summary>What a map shows of some cells of one zone. Amounts are for the average trip, weighted by today's trips.</summary>
internal sealed record ZoneFigures
{
    public required double PriceToday { get; init; }

    public required double Price { get; init; }

    public required double WageToday { get; init; }

    public required double Wage { get; init; }

    /// <summary>Under the plan, as are the next two.</summary>
    public required double? WaitMinutes { get; init; }

    public required double TripsPerHour { get; init; }

    /// <summary>Trips an hour that end here, less those that start here.</summary>
    public required double? NetInflow { get; init; }

    public double PriceChange => PriceToday > 0 ? (Price / PriceToday) - 1 : 0;

    public double WageChange => WageToday > 0 ? (Wage / WageToday) - 1 : 0;

    public (string Name, double? Value)[] Named =>
    [
        ("price", Price), ("priceChange", PriceChange), ("wage", Wage), ("wageChange", WageChange),
        ("waitMinutes", WaitMinutes), ("tripsPerHour", TripsPerHour), ("netInflow", NetInflow),
    ];

    /// <summary>Null for no cells.</summary>
    public static ZoneFigures? Of(IReadOnlyList<StoredCell> cells)
    {
        // The least weight keeps a cell without trips, or from a plan without these figures, from dividing by 0.
        const double Least = 1e-9;
        double? Mean(Func<StoredCell, double?> figure, Func<StoredCell, double> weight)
        {
            StoredCell[] known = [.. cells.Where(cell => figure(cell) is { } value && double.IsFinite(value))];
            return known.Length == 0
                ? null
                : known.Sum(cell => (Least + weight(cell)) * figure(cell)) / known.Sum(cell => Least + weight(cell));
        }

        double? PerTrip(Func<StoredCell, double?> figure) => Mean(figure, cell => cell.HoursPerWeek * cell.Today.Trips);
        double? PerHour(Func<StoredCell, double?> figure) => Mean(figure, cell => cell.HoursPerWeek);
        return cells.Count == 0 ? null : new ZoneFigures
        {
            PriceToday = PerTrip(cell => cell.Today.Price) ?? 0,
            Price = PerTrip(cell => cell.Planned.Price) ?? 0,
            WageToday = PerTrip(cell => cell.Today.Wage) ?? 0,
            Wage = PerTrip(cell => cell.Planned.Wage) ?? 0,
            WaitMinutes = PerTrip(cell => cell.Planned.WaitMinutes),
            TripsPerHour = PerHour(cell => cell.Planned.Trips) ?? 0,
            NetInflow = PerHour(cell => cell.Fleet?.NetInflow),
        };
    }
}
