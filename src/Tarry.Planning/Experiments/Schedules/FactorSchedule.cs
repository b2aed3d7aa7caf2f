using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;

namespace Tarry.Planning.Experiments.Schedules;

/// <summary>The least part of an experiment that takes one arm: a block of time in a zone or the city, or a group of customers.</summary>
/// <param name="Index">Its place among its factor's plots.</param>
/// <param name="Coin">The toss that gave it its arm. Different coins are independent.</param>
/// <param name="Treated">Its arm.</param>
/// <param name="Start">Local time; measuring starts here, after the burn-in.</param>
/// <param name="End">Local time, not included.</param>
/// <param name="Share">Of all requests at that time, as far as the history tells.</param>
internal sealed record Plot(int Index, int Coin, bool Treated, DateTime Start, DateTime End, double Share);

/// <summary>Finds the plot of a request under one factor. Safe to share between threads.</summary>
internal sealed class FactorSchedule
{
    /// <summary>Customers are dealt into so many groups by a second byte of their hash, each with a plot for either arm.</summary>
    public const int CustomerGroups = 256;
    private const int LongestOnStack = 512;
    private readonly DateTime start;
    private readonly int[] blockOfHour;
    private readonly int blocks;
    private readonly byte[] saltPrefix;
    private readonly Plot[] plots;
    private readonly Dictionary<string, int> rowOfZone = new(StringComparer.OrdinalIgnoreCase);

    public FactorSchedule(Factor factor, DateOnly from, int days)
    {
        Factor = factor;
        ByCustomer = factor.Unit == AssignmentUnit.Customer;
        start = from.ToDateTime(TimeOnly.MinValue);
        saltPrefix = Encoding.UTF8.GetBytes(factor.Salt + ":");
        blockOfHour = new int[24 * days];
        if (ByCustomer)
        {
            DateTime end = start.AddDays(days);
            plots = [.. Enumerable.Range(0, 2 * CustomerGroups).Select(plot => new Plot(plot, plot / 2, plot % 2 == 1, start, end, 1))];
            return;
        }

        int[] edges = Factor.Edges(factor.BlockHours, days);
        blocks = edges.Length - 1;
        for (int block = 0; block < blocks; block++)
        {
            blockOfHour.AsSpan(edges[block]..edges[block + 1]).Fill(block);
        }

        plots = [.. factor.Zones.SelectMany((zone, row) => Enumerable.Range(0, blocks).Select(block => new Plot(
            (row * blocks) + block,
            (row * blocks) + factor.Coins[block],
            zone.Arms[block] == '+',
            start.AddHours(edges[block]).AddMinutes(factor.BurnInMinutes),
            start.AddHours(edges[block + 1]),
            zone.Share)))];

        // Keys come before names, since one zone's name may be another's key.
        foreach ((int row, ZoneArms zone) in factor.Zones.Index())
        {
            rowOfZone[zone.Zone] = row;
        }

        foreach ((int row, ZoneArms zone) in factor.Zones.Index())
        {
            rowOfZone.TryAdd(zone.Name ?? zone.Zone, row);
        }
    }

    public Factor Factor { get; }

    public IReadOnlyList<Plot> Plots => plots;

    public bool ByCustomer { get; }

    /// <summary>A zone's place in <see cref="Factor.Zones"/>.</summary>
    public int RowOf(string? zone) => rowOfZone.Count > 1 && zone is not null ? rowOfZone.GetValueOrDefault(zone) : 0;

    /// <summary>The plot in force at a local time, also during its burn-in; null outside the test.</summary>
    public Plot? At(int row, DateTime local)
    {
        ulong hour = (ulong)(local.Ticks - start.Ticks) / TimeSpan.TicksPerHour;
        return hour < (ulong)blockOfHour.Length ? AtHour(row, (int)hour) : null;
    }

    /// <summary>Likewise by the hour of the test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Plot AtHour(int row, int hour) => plots[(row * blocks) + blockOfHour[hour]];

    public Plot OfCustomer(string id)
    {
        ReadOnlySpan<char> trimmed = id.AsSpan().Trim();
        int room = saltPrefix.Length + Encoding.UTF8.GetMaxByteCount(trimmed.Length);
        Span<byte> text = room <= LongestOnStack ? stackalloc byte[room] : new byte[room];
        saltPrefix.CopyTo(text);
        int length = saltPrefix.Length + Encoding.UTF8.GetBytes(trimmed, text[saltPrefix.Length..]);
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(text[..length], hash);
        return plots[(2 * hash[1]) + (hash[0] >> 7)];
    }
}
