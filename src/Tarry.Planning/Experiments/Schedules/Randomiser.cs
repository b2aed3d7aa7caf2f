using Tarry.Numerics;

namespace Tarry.Planning.Experiments.Schedules;

/// <summary>
/// Tosses a factor's coins. Each block is paired with the same hours a week later, and the two take opposite arms, which cancels the
/// weekly cycle (Xiong, Chin and Taylor, "Data-driven switchback experiments").
/// </summary>
internal static class Randomiser
{
    private const int Week = Baseline.HoursInWeek;

    /// <summary>Fills in the coins and each zone's arms, or the salt.</summary>
    public static Factor Toss(Factor factor, DateOnly from, int days, IReadOnlyList<DayOfWeek> weekend, int seed)
    {
        // The first day is in the stream, so that the next test with the same seed has another schedule.
        var random = new RandomSource(seed, stream: (3L * from.DayNumber) + (int)factor.Kind);
        if (factor.Unit == AssignmentUnit.Customer)
        {
            return factor with { Salt = Convert.ToHexStringLower([.. Enumerable.Range(0, 12).Select(_ => (byte)random.Below(256))]) };
        }

        int[] coins = Pair(factor.BlockHours, from, days, weekend);
        return factor with { Coins = coins, Zones = [.. factor.Zones.Select(zone => zone with { Arms = Arms(coins, random) })] };
    }

    /// <summary>For each block, the first block of its pair.</summary>
    public static int[] Pair(IReadOnlyList<int> blockHours, DateOnly from, int days, IReadOnlyList<DayOfWeek> weekend)
    {
        int[] edges = Factor.Edges(blockHours, days);
        int[] coins = [.. Enumerable.Range(0, edges.Length - 1)];
        bool[] paired = new bool[coins.Length];
        void Join(int first, int second)
        {
            coins[second] = first;
            paired[first] = paired[second] = true;
        }

        for (int block = 0; block < coins.Length; block++)
        {
            int weekLater = Array.BinarySearch(edges, 0, coins.Length, edges[block] + Week);
            if (!paired[block] && weekLater >= 0)
            {
                Join(block, weekLater);
            }
        }

        // A block with no partner a week away takes the same hours of the next such day of its kind.
        IEnumerable<int> left = Enumerable.Range(0, coins.Length).Where(block => !paired[block] && blockHours.Max() <= 24);
        bool IsWeekend(int block) => weekend.Contains(from.AddDays(edges[block] / 24).DayOfWeek);
        foreach (IEnumerable<int> alike in left.GroupBy(block => (edges[block] % 24, IsWeekend(block))))
        {
            foreach (int[] pair in alike.Chunk(2).Where(chunk => chunk.Length == 2))
            {
                Join(pair[0], pair[1]);
            }
        }

        return coins;
    }

    private static string Arms(int[] coins, RandomSource random)
    {
        bool[] treated = new bool[coins.Length];
        for (int block = 0; block < coins.Length; block++)
        {
            treated[block] = coins[block] == block ? random.Below(2) == 1 : !treated[coins[block]];
        }

        return string.Concat(treated.Select(arm => arm ? '+' : '-'));
    }
}
