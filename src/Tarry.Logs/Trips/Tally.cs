using System.Numerics;
using Tarry.Logs.Trips.Cleaning;

namespace Tarry.Logs.Trips;

/// <summary>How many completed trips have a measurement, and its sum over them.</summary>
internal record struct Total(long Count, double Sum)
{
    public readonly double? Mean => Count == 0 ? null : Sum / Count;

    public void Add(double value)
    {
        if (!double.IsNaN(value))
        {
            Count++;
            Sum += value;
        }
    }
}

/// <summary>Counts rows by their fate, and by zone and hour.</summary>
internal sealed class Tally
{
    private readonly long[] fates = new long[Enum.GetValues<DropReason>().Length];
    private readonly long[] repairs = new long[16];
    private readonly long[] statuses = new long[3];

    // For each zone, 24 counts of used rows and then 24 of dropped ones.
    private long[] byHour = [];
    private bool[] drivers = [];
    private Total distance, duration, wait, fare, pay, fareWithPay, payWithFare;

    public DateTime First { get; private set; } = DateTime.MaxValue;

    public DateTime Last { get; private set; }

    public long Rows => fates.Sum();

    public int Drivers => drivers.Count(seen => seen);

    public double? PayoutRatio => payWithFare.Sum / fareWithPay.Sum is > 0 and double ratio ? ratio : null;

    public long this[DropReason reason] => fates[(int)reason];

    public long this[Repairs repair] => repairs[BitOperations.TrailingZeroCount((uint)repair)];

    public long this[TripStatus status] => statuses[(int)status];

    public IEnumerable<(TripField Field, Total Total)> Totals =>
        [(TripField.Distance, distance), (TripField.Duration, duration), (TripField.Wait, wait), (TripField.Fare, fare), (TripField.Pay, pay)];

    public long[] ByHour(int zone, bool used) => 48 * zone < byHour.Length ? byHour.AsSpan((48 * zone) + (used ? 0 : 24), 24).ToArray() : new long[24];

    public void Add(in TripRow row, bool isInWindow)
    {
        if (!row.HasTime)
        {
            fates[(int)row.Dropped]++;
            return;
        }

        ref readonly Trip trip = ref row.Trip;
        DropReason fate = isInWindow ? row.Dropped : DropReason.OutsideWindow;
        fates[(int)fate]++;
        if (48 * trip.Zone >= byHour.Length)
        {
            Array.Resize(ref byHour, 96 * (trip.Zone + 1));
        }

        byHour[(48 * trip.Zone) + (fate == DropReason.None ? 0 : 24) + trip.Start.Hour]++;
        if (fate == DropReason.None)
        {
            AddUsed(trip, row.Repairs);
        }
    }

    private void AddUsed(in Trip trip, Repairs made)
    {
        First = trip.Start < First ? trip.Start : First;
        Last = trip.Start > Last ? trip.Start : Last;
        statuses[(int)trip.Status]++;
        for (uint bits = (uint)made; bits != 0; bits &= bits - 1)
        {
            repairs[BitOperations.TrailingZeroCount(bits)]++;
        }

        if (trip.Driver != Trip.None)
        {
            if (trip.Driver >= drivers.Length)
            {
                Array.Resize(ref drivers, 2 * (trip.Driver + 1));
            }

            drivers[trip.Driver] = true;
        }

        if (trip.Status == TripStatus.Completed)
        {
            distance.Add(trip.Distance);
            duration.Add(trip.Duration);
            wait.Add(trip.Wait);
            fare.Add(trip.Fare);
            pay.Add(trip.Pay);
            if (trip.Fare > 0 && trip.Pay > 0)
            {
                fareWithPay.Add(trip.Fare);
                payWithFare.Add(trip.Pay);
            }
        }
    }
}
