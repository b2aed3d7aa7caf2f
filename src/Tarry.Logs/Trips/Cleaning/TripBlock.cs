using System.Runtime.CompilerServices;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>
/// Rows on their way to being counted, column by column as in <see cref="Trip"/>, with times in milliseconds from year 1.
/// A refund keeps its negative fare. Of a row without a time, only <see cref="Dropped"/> means anything.
/// </summary>
internal sealed class TripBlock(int capacity)
{
    // Room for a vector of amounts that starts at the last row.
    private const int Padding = 3;

    private int[]? customers;
    private GeoPoint[]? pickups;

    public int Count { get; set; }

    public long[] Start { get; } = new long[capacity];

    public long[] Request { get; } = new long[capacity];

    public double[] Distance { get; } = new double[capacity + Padding];

    public double[] Duration { get; } = new double[capacity + Padding];

    public double[] Wait { get; } = new double[capacity + Padding];

    public double[] Fare { get; } = new double[capacity + Padding];

    public double[] Pay { get; } = new double[capacity + Padding];

    public int[] Zone { get; } = new int[capacity];

    public int[] Destination { get; } = new int[capacity];

    public int[] Driver { get; } = new int[capacity];

    /// <summary>A <see cref="TripStatus"/>, or a negative mark from <see cref="TripNames"/>.</summary>
    public int[] Status { get; } = new int[capacity];

    public DropReason[] Dropped { get; } = new DropReason[capacity];

    public Repairs[] Repairs { get; } = new Repairs[capacity];

    // The arrays from here on are made when first asked for, since most logs have no use for them.
    public int[] Customer => customers ??= new int[Capacity];

    public GeoPoint[] Pickup => pickups ??= new GeoPoint[Capacity];

    /// <summary>What tells a trip from others, as <see cref="RepeatFinder.KeyOf"/> gives it.</summary>
    public ulong[] Key => field ??= new ulong[Capacity];

    /// <summary>How many trips the row stands for; 1 for a row that stands for none.</summary>
    public int[] Trips => field ??= new int[Capacity];

    public int Capacity => Start.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasTime(DropReason fate) => fate is DropReason.None or > DropReason.UnreadableTime;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Trip TripAt(int row) => new()
    {
        Start = new DateTime(Start[row] * TimeSpan.TicksPerMillisecond),
        Request = new DateTime(Request[row] * TimeSpan.TicksPerMillisecond),
        Distance = Distance[row],
        Duration = Duration[row],
        Wait = Wait[row],
        Fare = Fare[row],
        Pay = Pay[row],
        Zone = Zone[row],
        Destination = Destination[row],
        Driver = Driver[row],
        Customer = customers is null ? Trip.None : customers[row],
        Status = (TripStatus)Status[row],
    };

    /// <summary>Moves a row to the end of another block, and closes the gap with this block's last row.</summary>
    public void MoveRow(int row, TripBlock to)
    {
        CopyRow(row, to, to.Count++);
        CopyRow(--Count, this, row);
    }

    public void CopyRow(int row, TripBlock to, int at)
    {
        (to.Start[at], to.Request[at], to.Distance[at], to.Duration[at], to.Wait[at]) = (Start[row], Request[row], Distance[row], Duration[row], Wait[row]);
        (to.Fare[at], to.Pay[at], to.Zone[at], to.Destination[at], to.Driver[at]) = (Fare[row], Pay[row], Zone[row], Destination[row], Driver[row]);
        (to.Status[at], to.Dropped[at], to.Repairs[at]) = (Status[row], Dropped[row], Repairs[row]);
        if (customers is not null)
        {
            to.Customer[at] = customers[row];
        }

        if (pickups is not null)
        {
            to.Pickup[at] = pickups[row];
        }
    }
}
