using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Pairs each refund with the charge that it cancels: the same start, duration, zones and amount. Rows are held back for a while,
/// so that a charge is still found when its refund comes later.
/// </summary>
/// <param name="holdsBack">
/// False for a file without refunds, whose rows are then used while they are still in the processor's cache.
/// That takes a tenth off <c>inspect</c> on Parquet.
/// </param>
internal sealed class RefundMatcher(bool holdsBack)
{
    /// <summary>How many rows after its charge a refund may stand. Before it, at least as many.</summary>
    public const int Reach = 100_000;
    private const int MostWaiting = 200_000;
    private const int FilterWordBits = 14;

    private readonly Queue<TripBlock> held = new();
    private readonly Stack<TripBlock> spare = new();

    // Each waiting refund's row number, in order.
    private readonly Dictionary<Key, Queue<long>> waiting = [];

    // A Bloom filter, which spares nearly all rows a look in the dictionary.
    private readonly ulong[] filter = new ulong[1 << FilterWordBits];
    private long rowsIn, rowsOut;

    public TripBlock Rent(int count) => spare.TryPop(out TripBlock? rows) && rows.Capacity >= count ? rows : new TripBlock(count + (count / 8));

    /// <summary>Takes a rented block, and passes on those that have waited long enough.</summary>
    public void Add(TripBlock rows, Action<TripBlock> pass)
    {
        ReadOnlySpan<byte> fates = MemoryMarshal.AsBytes(rows.Dropped.AsSpan(0, rows.Count));
        for (int row = 0; fates[row..].IndexOf((byte)DropReason.Refund) is >= 0 and int step; row++)
        {
            row += step;
            if (waiting.Count >= MostWaiting)
            {
                Forget(rowsIn + row - Reach);
            }

            var key = Key.Of(rows, row);
            (int word, ulong bits) = Fingerprint(key.Start, key.Amount);
            filter[word] |= bits;
            Queue<long> refunds = waiting.GetValueOrDefault(key) ?? (waiting[key] = new(1));
            if (refunds.Count < Reach)
            {
                refunds.Enqueue(rowsIn + row);
            }
        }

        held.Enqueue(rows);
        rowsIn += rows.Count;
        while (held.TryPeek(out TripBlock? oldest) && (!holdsBack || rowsIn - rowsOut - oldest.Count >= Reach))
        {
            Release(pass);
        }
    }

    public void Flush(Action<TripBlock> pass)
    {
        while (held.Count > 0)
        {
            Release(pass);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Word, ulong Bits) Fingerprint(long start, double amount)
    {
        ulong hash = ((ulong)start ^ BitConverter.DoubleToUInt64Bits(amount)) * 0x9E3779B97F4A7C15;
        return ((int)(hash >> (64 - FilterWordBits)), (1UL << (int)(hash >> 44)) | (1UL << (int)(hash >> 38)));
    }

    // Keeps memory bounded in a log with very many refunds that have no twin.
    private void Forget(long beforeRow)
    {
        foreach ((Key key, Queue<long> refunds) in waiting)
        {
            if (refunds.Peek() < beforeRow)
            {
                waiting.Remove(key);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Release(Action<TripBlock> pass)
    {
        TripBlock rows = held.Dequeue();
        ReadOnlySpan<long> starts = rows.Start.AsSpan(0, waiting.Count > 0 ? rows.Count : 0);
        ReadOnlySpan<double> fares = rows.Fare.AsSpan(0, starts.Length);
        for (int row = 0; row < starts.Length; row++)
        {
            (int word, ulong bits) = Fingerprint(starts[row], fares[row]);
            if ((filter[word] & bits) == bits && rows.Dropped[row] is DropReason.None or DropReason.NoMovement && Claim(Key.Of(rows, row), rowsOut + row))
            {
                rows.Dropped[row] = DropReason.Refunded;
            }
        }

        rowsOut += rows.Count;
        pass(rows);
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

    private readonly record struct Key(long Start, double Duration, double Amount, int Zone, int Destination)
    {
        public static Key Of(TripBlock rows, int row) =>
            new(rows.Start[row], rows.Duration[row], Math.Abs(rows.Fare[row]), rows.Zone[row], rows.Destination[row]);
    }
}
