using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Cleaning;

namespace Tarry.Logs.Trips;

/// <summary>How many completed trips have a measurement, and its sum over them.</summary>
internal readonly record struct Total(long Count, double Sum)
{
    public double? Mean => Count == 0 ? null : Sum / Count;

    public static Total operator -(Total whole, Total part) => new(whole.Count - part.Count, whole.Sum - part.Sum);
}

/// <summary>Counts rows by their fate, and by zone and hour.</summary>
internal sealed class Tally
{
    private const int PerZone = 48;
    private readonly long[] fates = new long[Enum.GetValues<DropReason>().Length];
    private readonly long[] repairs = new long[16];
    private readonly long[] statuses = new long[3];

    // For each zone, 24 counts of used rows and then 24 of dropped ones.
    private long[] byHour = [];
    private bool[] drivers = [];
    private long first = long.MaxValue, last;
    private Total distance, duration, wait, fare, pay, fareWithPay, payWithFare, fareWithDistance, distanceWithFare;

    public DateTime First => Moment.Wall(first).Local;

    public DateTime Last => Moment.Wall(last).Local;

    public long Rows => fates.Sum();

    public int Drivers => drivers.Count(seen => seen);

    /// <summary>What was paid for the trips left out for a fare of zero.</summary>
    public Total PayOfFreeTrips { get; private set; }

    public double? PayoutRatio => payWithFare.Sum / fareWithPay.Sum is > 0 and double ratio ? ratio : null;

    public IEnumerable<(TripField Field, Total Total)> Totals =>
        [(TripField.Distance, distance), (TripField.Duration, duration), (TripField.Wait, wait), (TripField.Fare, fare), (TripField.Pay, pay)];

    /// <summary>For a measurement, another one's total over the trips that have it and over those that lack it.</summary>
    public IEnumerable<(TripField Field, TripField Other, Total With, Total Without)> Comparisons =>
    [
        (TripField.Distance, TripField.Fare, fareWithDistance, fare - fareWithDistance),
        (TripField.Fare, TripField.Distance, distanceWithFare, distance - distanceWithFare),
        (TripField.Pay, TripField.Fare, fareWithPay, fare - fareWithPay),
    ];

    public long this[DropReason reason] => fates[(int)reason];

    public long this[Repairs repair] => repairs[BitOperations.TrailingZeroCount((uint)repair)];

    public long this[TripStatus status] => statuses[(int)status];

    public long[] ByHour(int zone, bool used) =>
        PerZone * zone < byHour.Length ? byHour.AsSpan((PerZone * zone) + (used ? 0 : 24), 24).ToArray() : new long[24];

    /// <summary>Counts the rows, and spoils the block: the amounts of all but completed trips are wiped.</summary>
    public void Add(TripBlock rows)
    {
        CountRows(rows);
        int count = rows.Count;
        Add(ref distance, rows.Distance.AsSpan(0, count), rows.Distance);
        Add(ref duration, rows.Duration.AsSpan(0, count), rows.Duration);
        Add(ref wait, rows.Wait.AsSpan(0, count), rows.Wait);
        Add(ref fare, rows.Fare.AsSpan(0, count), rows.Fare);
        Add(ref pay, rows.Pay.AsSpan(0, count), rows.Pay);
        Add(ref fareWithPay, rows.Fare.AsSpan(0, count), rows.Pay);
        Add(ref payWithFare, rows.Pay.AsSpan(0, count), rows.Fare);
        Add(ref fareWithDistance, rows.Fare.AsSpan(0, count), rows.Distance);
        Add(ref distanceWithFare, rows.Distance.AsSpan(0, count), rows.Fare);
    }

    // Adds the values of the rows that have both. The vector's width is fixed, so that every machine adds in the same order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ref Total total, ReadOnlySpan<double> values, ReadOnlySpan<double> others)
    {
        Vector256<double> sums = default;
        Vector256<long> counts = default;
        int row = 0;
        for (; row + 4 <= values.Length; row += 4)
        {
            Vector256<double> value = Vector256.Create(values.Slice(row, 4)), known = ~Vector256.IsNaN(value + Vector256.Create(others.Slice(row, 4)));
            sums += value & known;
            counts -= known.AsInt64();
        }

        total = new Total(total.Count + Vector256.Sum(counts), total.Sum + (sums[0] + sums[1] + sums[2] + sums[3]));
        for (; row < values.Length; row++)
        {
            total = double.IsNaN(values[row] + others[row]) ? total : new Total(total.Count + 1, total.Sum + values[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountRows(TripBlock rows)
    {
        ReadOnlySpan<long> starts = rows.Start.AsSpan(0, rows.Count);
        ReadOnlySpan<int> zones = rows.Zone.AsSpan(0, starts.Length), status = rows.Status.AsSpan(0, starts.Length);
        ReadOnlySpan<int> driver = rows.Driver.AsSpan(0, starts.Length);
        ReadOnlySpan<DropReason> dropped = rows.Dropped.AsSpan(0, starts.Length);
        ReadOnlySpan<Repairs> repaired = rows.Repairs.AsSpan(0, starts.Length);
        (long earliest, long latest, int ordinary) = (first, last, 0);
        for (int row = 0; row < starts.Length; row++)
        {
            int cell = (PerZone * zones[row]) + (int)((uint)((ulong)starts[row] / Moment.Hour) % 24);
            if (cell >= byHour.Length)
            {
                Array.Resize(ref byHour, 2 * PerZone * (zones[row] + 1));
            }

            if (((int)dropped[row] | (int)repaired[row] | status[row]) == 0)
            {
                ordinary++;
            }
            else if (!CountOdd(rows, row, cell))
            {
                continue;
            }

            byHour[cell]++;
            (earliest, latest) = (Math.Min(earliest, starts[row]), Math.Max(latest, starts[row]));
            if (driver[row] != Trip.None)
            {
                See(driver[row]);
            }
        }

        (first, last) = (earliest, latest);
        fates[(int)DropReason.None] += ordinary;
        statuses[(int)TripStatus.Completed] += ordinary;
    }

    // True if the row is used.
    private bool CountOdd(TripBlock rows, int row, int cell)
    {
        DropReason fate = rows.Dropped[row];
        fates[(int)fate]++;
        if (fate == DropReason.ZeroFare && rows.Pay[row] > 0)
        {
            PayOfFreeTrips = new Total(PayOfFreeTrips.Count + 1, PayOfFreeTrips.Sum + rows.Pay[row]);
        }

        if (fate != DropReason.None || rows.Status[row] != (int)TripStatus.Completed)
        {
            rows.Distance[row] = rows.Duration[row] = rows.Wait[row] = rows.Fare[row] = rows.Pay[row] = double.NaN;
        }

        if (fate != DropReason.None)
        {
            byHour[cell + 24] += TripBlock.HasTime(fate) ? 1 : 0;
            return false;
        }

        statuses[rows.Status[row]]++;
        for (uint bits = (uint)rows.Repairs[row]; bits != 0; bits &= bits - 1)
        {
            repairs[BitOperations.TrailingZeroCount(bits)]++;
        }

        return true;
    }

    private void See(int driver)
    {
        if (driver >= drivers.Length)
        {
            Array.Resize(ref drivers, 2 * (driver + 1));
        }

        drivers[driver] = true;
    }
}
