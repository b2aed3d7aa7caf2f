namespace Tarry.Matching.Solving;

/// <summary>
/// The best assignment of buyers to sellers on one path, problem (B) of the paper, in O(n log n). Give it the arrivals in order of time.
/// The problem is a flow along the time line whose value is concave in the net queue, and two heaps hold that function's slopes.
/// </summary>
internal sealed class ClairvoyantSweep(double buyerWaitingCost, double sellerWaitingCost)
{
    // What each entry adds to a match, as of time 0, so that waiting never has to be written into the heaps.
    private readonly Heap bids = new();
    private readonly Heap offers = new();

    /// <summary>The optimum for the arrivals so far.</summary>
    public double Total { get; private set; }

    public void Clear()
    {
        bids.Clear();
        offers.Clear();
        Total = 0;
    }

    public void AddBuyer(double time, double value) => Add(value, bids, buyerWaitingCost * time, offers, sellerWaitingCost * time);

    public void AddSeller(double time, double cost) => Add(-cost, offers, sellerWaitingCost * time, bids, buyerWaitingCost * time);

    // A match leaves an entry on each side, through which a later arrival can take over from either partner.
    private void Add(double worth, Heap own, double ownWaiting, Heap other, double otherWaiting)
    {
        double partner = other.Top - otherWaiting;
        if (worth + partner > 0)
        {
            Total += worth + partner;
            other.ReplaceTop(otherWaiting - worth);
            own.Push(ownWaiting - partner);
        }
        else
        {
            own.Push(worth + ownWaiting);
        }
    }

    /// <summary>A max-heap of bare numbers. The sweep only pushes and replaces the top.</summary>
    private sealed class Heap
    {
        // The root is at 1, under a sentinel that ends every climb.
        private double[] items = [double.PositiveInfinity, double.NegativeInfinity, 0, 0];
        private int count;

        public double Top => items[1];

        public void Clear() => (count, items[1]) = (0, double.NegativeInfinity);

        public void Push(double item)
        {
            if (++count + 1 == items.Length)
            {
                Array.Resize(ref items, 2 * items.Length);
            }

            double[] heap = items;
            int place = count;
            for (; heap[place >> 1] < item; place >>= 1)
            {
                heap[place] = heap[place >> 1];
            }

            // A missing right child never wins.
            heap[place] = item;
            heap[count + 1] = double.NegativeInfinity;
        }

        public void ReplaceTop(double item)
        {
            double[] heap = items;
            int place = 1;
            for (int child = 2; child <= count; child = 2 * place)
            {
                child += heap[child + 1] > heap[child] ? 1 : 0;
                if (heap[child] <= item)
                {
                    break;
                }

                heap[place] = heap[child];
                place = child;
            }

            heap[place] = item;
        }
    }
}
