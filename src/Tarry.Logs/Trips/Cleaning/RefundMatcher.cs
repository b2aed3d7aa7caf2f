using System.Collections;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Pairs each refund with the charge that it cancels: the same start, duration, zones and amount. Rows are held back for a while,
/// so that a charge is still found when its refund comes later.
/// </summary>
internal sealed class RefundMatcher
{
    /// <summary>How many rows after its charge a refund may stand. Before it, any number.</summary>
    public const int Reach = 100_000;
    private const int MostWaiting = 200_000;
    private const int FilterBits = 20;

    private readonly Queue<(TripRow[] Rows, int Count)> held = new();
    private readonly Stack<TripRow[]> spare = new();

    // Each waiting refund's row number, in order.
    private readonly Dictionary<Key, Queue<long>> waiting = [];

    // Nearly all rows miss this filter, and skip the dictionary.
    private readonly BitArray filter = new(1 << FilterBits);
    private long rowsIn, rowsOut;

    public TripRow[] Rent(int count) => spare.TryPop(out TripRow[]? rows) && rows.Length >= count ? rows : new TripRow[count + (count / 8)];

    /// <summary>Takes rented rows, and passes on those that have waited long enough.</summary>
    public void Add(TripRow[] rows, int count, Action<Span<TripRow>> pass)
    {
        for (int row = 0; row < count; row++)
        {
            if (rows[row].Dropped == DropReason.Refund && waiting.Count < MostWaiting)
            {
                var key = Key.Of(rows[row].Trip);
                filter[Slot(key.Start)] = true;
                (waiting.TryGetValue(key, out Queue<long>? refunds) ? refunds : waiting[key] = new(1)).Enqueue(rowsIn + row);
            }
        }

        held.Enqueue((rows, count));
        rowsIn += count;
        while (rowsIn - rowsOut - held.Peek().Count >= Reach)
        {
            Release(pass);
        }
    }

    public void Flush(Action<Span<TripRow>> pass)
    {
        while (held.Count > 0)
        {
            Release(pass);
        }
    }

    private static int Slot(DateTime start) => (int)(((ulong)start.Ticks * 0x9E3779B97F4A7C15) >> (64 - FilterBits));

    private void Release(Action<Span<TripRow>> pass)
    {
        (TripRow[] rows, int count) = held.Dequeue();
        for (int row = 0; row < count && waiting.Count > 0; row++)
        {
            ref TripRow charge = ref rows[row];
            if (filter[Slot(charge.Trip.Start)] && charge.Dropped is DropReason.None or DropReason.NoMovement && Claim(Key.Of(charge.Trip), rowsOut + row))
            {
                charge.Dropped = DropReason.Refunded;
            }
        }

        rowsOut += count;
        pass(rows.AsSpan(0, count));
        spare.Push(rows);
    }

    private bool Claim(Key key, long row)
    {
        if (!waiting.TryGetValue(key, out Queue<long>? refunds) || refunds.Peek() - row > Reach)
        {
            return false;
        }

        refunds.Dequeue();
        return refunds.Count > 0 || waiting.Remove(key);
    }

    private readonly record struct Key(DateTime Start, double Duration, double Amount, int Zone, int Destination)
    {
        public static Key Of(in Trip trip) => new(trip.Start, trip.Duration, Math.Abs(trip.Fare), trip.Zone, trip.Destination);
    }
}
