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
internal sealed class RowTally
{
    private const int PerZone = 48;
    private readonly long[] fates = new long[Enum.GetValues<DropReason>().Length];
    private readonly long[] repairs = new long[32];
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
    [
        (TripField.Distance, distance), (TripField.Duration, duration), (TripField.Wait, wait),
        (TripField.Fare, fare), (TripField.Pay, pay),
    ];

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
        AddAmounts(rows);
    }

    // The vector's width is fixed, so that every machine adds in the same order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddAmounts(TripBlock rows)
    {
        VectorTotal distances = default, durations = default, waits = default, fares = default, pays = default;
        VectorTotal faresWithPay = default, paysWithFare = default, faresWithDistance = default, distancesWithFare = default;
        for (int row = 0, count = rows.Count; row < count; row += Vector256<double>.Count)
        {
            // A block has room for a last vector that reaches past its rows; those lanes are made unknown.
            Vector256<double> beyond =
                Vector256.GreaterThanOrEqual(Vector256.CreateSequence(row, 1L), Vector256.Create((long)count)).AsDouble();
            Vector256<double> far = Vector256.Create(rows.Distance, row) | beyond, charged = Vector256.Create(rows.Fare, row) | beyond;
            Vector256<double> paid = Vector256.Create(rows.Pay, row) | beyond;
            durations.Add(Vector256.Create(rows.Duration, row) | beyond);
            waits.Add(Vector256.Create(rows.Wait, row) | beyond);
            distances.Add(far);
            fares.Add(charged);
            pays.Add(paid);
            faresWithPay.Add(charged | Vector256.IsNaN(paid));
            paysWithFare.Add(paid | Vector256.IsNaN(charged));
            faresWithDistance.Add(charged | Vector256.IsNaN(far));
            distancesWithFare.Add(far | Vector256.IsNaN(charged));
        }

        (distance, duration, wait, fare, pay) =
            (distances.After(distance), durations.After(duration), waits.After(wait), fares.After(fare), pays.After(pay));
        (fareWithPay, payWithFare) = (faresWithPay.After(fareWithPay), paysWithFare.After(payWithFare));
        (fareWithDistance, distanceWithFare) = (faresWithDistance.After(fareWithDistance), distancesWithFare.After(distanceWithFare));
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
            // Ordinary rows go through an inner loop without calls, whose values stay in registers.
            int from = row;
            for ((long[] counts, bool[] seen) = (byHour, drivers); (uint)row < (uint)starts.Length; row++)
            {
                int place = Cell(zones[row], starts[row]);
                if (((int)dropped[row] | (int)repaired[row] | status[row]) != 0
                    || (uint)place >= (uint)counts.Length || driver[row] >= seen.Length)
                {
                    break;
                }

                counts[place]++;
                (earliest, latest) = (Math.Min(earliest, starts[row]), Math.Max(latest, starts[row]));
                if (driver[row] != Trip.None)
                {
                    seen[driver[row]] = true;
                }
            }

            ordinary += row - from;
            if (row < starts.Length && CountOdd(rows, row))
            {
                (earliest, latest) = (Math.Min(earliest, starts[row]), Math.Max(latest, starts[row]));
            }
        }

        (first, last) = (earliest, latest);
        fates[(int)DropReason.None] += ordinary;
        statuses[(int)TripStatus.Completed] += ordinary;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Cell(int zone, long start) => (PerZone * zone) + (int)((uint)((ulong)start / Moment.Hour) % 24);

    // Counts a row of any kind, and is true if it is used.
    private bool CountOdd(TripBlock rows, int row)
    {
        int cell = Cell(rows.Zone[row], rows.Start[row]);
        if (cell >= byHour.Length)
        {
            Array.Resize(ref byHour, 2 * PerZone * (rows.Zone[row] + 1));
        }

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

        byHour[cell]++;
        statuses[rows.Status[row]]++;
        if (rows.Driver[row] != Trip.None)
        {
            See(rows.Driver[row]);
        }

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

    /// <summary>Four running totals of the values that are known.</summary>
    private struct VectorTotal
    {
        private Vector256<double> sums;
        private Vector256<long> counts;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector256<double> values)
        {
            Vector256<double> known = ~Vector256.IsNaN(values);
            sums += values & known;
            counts -= known.AsInt64();
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Total After(Total before) =>
            new(before.Count + Vector256.Sum(counts), before.Sum + (sums[0] + sums[1] + sums[2] + sums[3]));
    }
}
