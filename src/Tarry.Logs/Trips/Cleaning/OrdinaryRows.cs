using System.Numerics;
using System.Runtime.CompilerServices;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Window;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// A shortcut that copies rows a vector at a time, and marks each one that any rule of <see cref="RowCleaner"/> might touch.
/// It decides nothing itself: the result is the same as with every row marked.
/// </summary>
internal sealed class OrdinaryRows(TripCells cells, PlausibleLimits plausible, LocalClock? clock, Scales scales)
{
    /// <summary>Copies some rows, all of which start out marked. The first stays so: it shows how the others' times should look.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(int first, int end, TripBlock rows, Span<bool> marked)
    {
        Moment pattern = cells.Pickup[first].HasDate ? cells.Pickup[first] : cells.Request[first];
        if (!pattern.HasDate)
        {
            return;
        }

        (long steadyFrom, long steadyTo) = clock?.SteadyAround(pattern.Milliseconds) ?? (0, long.MaxValue);
        Vector<long> earliest = new(Math.Max(steadyFrom, TimeWindow.FirstMillisecond));
        Vector<long> latest = new(Math.Min(steadyTo, TimeWindow.LastMillisecond));
        Vector<long> longestGap = new(clock is null ? Moment.Hour - 1 : long.MaxValue);
        Vector<long> fillsDuration = new(cells.HasDuration ? 0 : -1);
        ReadOnlySpan<Moment> requests = cells.Request, pickups = cells.Pickup, dropoffs = cells.Dropoff;
        end -= (end - first) % Vector<long>.Count;
        marked[first..end].Clear();
        marked[first] = true;
        for (int row = first; row < end; row += Vector<long>.Count)
        {
            Vector<long> request = Moment.Unpack(requests[row..], pattern, out Vector<long> hasRequest, out Vector<long> odd);
            Vector<long> pickup = Moment.Unpack(pickups[row..], pattern, out Vector<long> hasPickup, out Vector<long> oddPickup);
            Vector<long> dropoff = Moment.Unpack(dropoffs[row..], pattern, out Vector<long> hasDropoff, out Vector<long> oddDropoff);
            Vector<long> start = Vector.ConditionalSelect(hasPickup, pickup, request);
            request = Vector.ConditionalSelect(hasRequest, request, start);
            dropoff = Vector.ConditionalSelect(hasDropoff, dropoff, start);
            odd |= oddPickup | oddDropoff | ~(hasPickup | hasRequest) | Vector.LessThan(request, earliest) | Vector.GreaterThan(dropoff, latest)
                | Vector.LessThan(start, request) | Vector.LessThan(dropoff, start) | Vector.GreaterThan(start - request, longestGap);

            Vector<double> duration = new(cells.Duration, row), wait = new(cells.Wait, row), distance = new(cells.Distance, row);
            Vector<double> fare = new Vector<double>(cells.Fare, row) * scales.Fare, pay = new Vector<double>(cells.Pay, row) * scales.Pay;
            Vector<long> needsDuration = hasDropoff & Vector.AsVectorInt64(Vector.IsNaN(duration));
            duration = Vector.ConditionalSelect(needsDuration, Vector.ConvertToDouble(dropoff - start) / 1000.0, duration);
            wait = Vector.ConditionalSelect(
                hasRequest & hasPickup & Vector.AsVectorInt64(Vector.IsNaN(wait)), Vector.ConvertToDouble(start - request) / 1000.0, wait);
            odd |= (needsDuration & (~fillsDuration | Vector.GreaterThan(dropoff - start, longestGap)));
            odd |= plausible.Doubts(distance, duration, wait, fare, pay);

            start.CopyTo(rows.Start, row);
            request.CopyTo(rows.Request, row);
            (distance * scales.Distance).CopyTo(rows.Distance, row);
            duration.CopyTo(rows.Duration, row);
            wait.CopyTo(rows.Wait, row);
            fare.CopyTo(rows.Fare, row);
            pay.CopyTo(rows.Pay, row);
            if (odd != Vector<long>.Zero)
            {
                for (int lane = 0; lane < Vector<long>.Count; lane++)
                {
                    marked[row + lane] |= odd[lane] != 0;
                }
            }
        }
    }
}

/// <summary>What a file's distances, fares and pay are multiplied by to give the log's units.</summary>
internal readonly record struct Scales(double Distance, double Fare, double Pay);
