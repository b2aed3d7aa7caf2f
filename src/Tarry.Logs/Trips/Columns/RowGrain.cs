using System.Numerics;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>What one row of a file stands for: a trip, one line item of a trip, several alike, or all those of a period.</summary>
internal sealed class RowGrain
{
    public const long ShortestPeriod = 5 * Moment.Minute;
    private const long LongestPeriod = 6 * Moment.Hour;
    private static readonly TripField[] Amounts = [TripField.Distance, TripField.Duration, TripField.Fare, TripField.Pay];

    /// <summary>Where amounts are totals, the sample's become those of one trip.</summary>
    public RowGrain(ColumnChoice choice, Sample sample)
    {
        TripField start = choice.Has(TripField.PickupTime) ? TripField.PickupTime : TripField.RequestTime;
        if (choice.Has(TripField.Id))
        {
            int[][] repeats = RowsOfRepeatedIds(choice, sample, start);
            Itemised = [.. ((TripField[])[TripField.Fare, TripField.Pay]).Where(field => DiffersWithinIds(sample[field], repeats))];
        }

        if (choice[TripField.Count] is { } count)
        {
            Period = choice.Name(count).Has(Sense.Quantity) ? 0 : PeriodOf(sample[start]);
            Totals =
            [
                .. Amounts
                    .Where(field => choice[field] is { } place && IsTotal(choice.Name(place), sample[field], sample[TripField.Count])),
            ];
            foreach (TripField field in Totals)
            {
                sample.DivideByCount(field);
            }

            RequireFewEnough(choice.Source.Table, count);
            WarnOfCounts(choice, count);
        }
    }

    /// <summary>The amounts that are added up over the rows of one trip. Others are the same in all its rows.</summary>
    public IReadOnlyList<TripField> Itemised { get; } = [];

    /// <summary>The amounts that are of all the trips that a row counts. Others are of each.</summary>
    public IReadOnlyList<TripField> Totals { get; } = [];

    /// <summary>The milliseconds after a row's time in which the trips that it counts began; 0 where they began at once.</summary>
    public long Period { get; }

    private static int[][] RowsOfRepeatedIds(ColumnChoice choice, Sample sample, TripField start)
    {
        IReadOnlyList<Sample.Cell> ids = sample[TripField.Id];
        int[] rows =
        [
            .. Enumerable.Range(0, ids.Count)
                .Where(row => ids[row].Written.Length > 0 && !(sample[TripField.Fare].ElementAtOrDefault(row)?.Number < 0)),
        ];
        int[][] repeats = [.. rows.GroupBy(row => (ids[row].Written, sample[start][row].Time)).Select(same => same.ToArray())];

        // Numbers that start again each day repeat too, but not within hours.
        int apart = rows.DistinctBy(row => (ids[row].Written, sample[start][row].Time.Milliseconds / (6 * Moment.Hour))).Count();
        int again = repeats.Length - apart;
        if (again >= 10 && 5 * again > repeats.Length && sample[start][0].Time.HasDate
            && !ids[rows[0]].Written.Contains("E+", StringComparison.Ordinal))
        {
            string column = choice.Quoted(choice[TripField.Id].GetValueOrDefault());
            choice.Source.Table.Warn($"Many ids in column {column} come again at another time, and each such row counts as a trip. "
                + "If the rows are the events of trips, choose one kind of event with --where COLUMN=VALUE.");
        }

        return [.. repeats.Where(same => same.Length > 1)];
    }

    // One id with two fares may be a correction; most of several are line items.
    private static bool DiffersWithinIds(IReadOnlyList<Sample.Cell> amounts, int[][] repeats)
    {
        int differing = amounts.Count == 0
            ? 0
            : repeats.Count(rows => rows.Select(row => amounts[row].Number).OfType<double>().Distinct().Count() > 1);
        return differing >= Math.Min(3, 1 + (amounts.Count / 20)) && 3 * differing >= repeats.Length;
    }

    // A pass takes time for each trip, so a small file must not ask for hours of it.
    private static void RequireFewEnough(Table table, int place)
    {
        double trips = 0;
        foreach (TableBatch batch in table.Read([new Column(place, CellKind.Number)]))
        {
            for (int row = 0; row < batch.Count; row++)
            {
                double count = batch.Faults[row] == RowFault.None ? batch.Number(0, row) ?? 0 : 0;
                trips += count is > 0 and <= Limits.TripsInRow ? count : 0;
            }
        }

        if (trips > Limits.CountedTrips)
        {
            throw new BadInputException(
                $"Its rows count more than {Format.Number(Limits.CountedTrips)} trips, which is the limit.",
                "Check the column of counts, or choose fewer rows with --where.",
                file: table.Path);
        }
    }

    private static long PeriodOf(IReadOnlyList<Sample.Cell> starts)
    {
        long[] times =
        [
            .. starts.Where(cell => cell.Time.HasDate || cell.Time.IsTimeOfDay)
                .Select(cell => cell.Time.Milliseconds % Moment.Day).Distinct(),
        ];
        long step = (long)times.Aggregate(BigInteger.Zero, (sofar, time) => BigInteger.GreatestCommonDivisor(sofar, time - times[0]));
        if (times.Any(time => time % ShortestPeriod != 0))
        {
            return 0;
        }

        // A few times may share a long step by chance.
        return step == 0 ? Moment.Hour : Math.Min(step, times.Length >= 4 ? LongestPeriod : Moment.Hour);
    }

    // A total grows with the count, and an amount for each trip does not: the slope of one logarithm on the other is 1 or 0.
    private static bool IsTotal(NameWords name, IReadOnlyList<Sample.Cell> amounts, IReadOnlyList<Sample.Cell> counts)
    {
        if (name.Has(Sense.Mean) || name.HasWord("unit"))
        {
            return false;
        }

        (double X, double Y)[] points =
        [
            .. counts.Zip(amounts).Where(pair => pair.First.Number > 0 && pair.Second.Number > 0)
                .Select(pair => (Math.Log(pair.First.Number.GetValueOrDefault()), Math.Log(pair.Second.Number.GetValueOrDefault()))),
        ];
        double mean = points.Length == 0 ? 0 : points.Average(point => point.X);
        double spread = points.Sum(point => (point.X - mean) * (point.X - mean));
        bool isNamedSo = name.Has(Sense.Total) || name.HasWord("revenue", "sales", "gmv", "umsatz");
        return spread < 1 ? isNamedSo : points.Sum(point => (point.X - mean) * point.Y) / spread > 0.5;
    }

    private void WarnOfCounts(ColumnChoice choice, int count)
    {
        string each = Totals.Contains(TripField.Fare) ? "of all those trips together" : "of each trip";
        string fare = choice.Has(TripField.Fare) ? $", and the fare is taken to be that {each}" : "";
        string spread = Period == 0
            ? ""
            : $" They are spread at random over the {Format.Number((double)Period / Moment.Minute)} minutes after the row's time, "
            + "so the log cannot show how demand bunches or how trips differ.";
        choice.Source.Table.Warn($"Each row counts as many trips as column {choice.Quoted(count)} says{fare}.{spread} "
            + "If a row is one trip, give --column count=.");
        if (Period > 0)
        {
            choice.Source.Doubt("it holds totals, not single trips");
        }
    }
}
