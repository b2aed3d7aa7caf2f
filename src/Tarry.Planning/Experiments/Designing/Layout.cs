using Tarry.Input;
using Tarry.Logs.Trips;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Designing;

/// <summary>Chooses each factor's blocks, burn-in and zones, before any coin is tossed.</summary>
internal static class Layout
{
    /// <summary>With fewer coins than this, an interval is over three standard errors wide on each side.</summary>
    public const int LeastCoins = 6;
    private const int MostZones = 100;
    private const double LeastRequestsAnHour = 1, UsualJobMinutes = 20;

    /// <summary>A block is so many burn-ins long, so that most of it is measured.</summary>
    private const int BurnInsInBlock = 4;

    private static readonly int[] UsualHours = [2, 3, 4, 6, 8, 12];
    private static readonly ZoneArms[] WholeCity = [new(ZoneArms.AllZones, 1, "")];

    /// <summary>By the least days in a block, the hours of the blocks in a week.</summary>
    private static readonly Dictionary<int, int[]> WeekCuts = new() { [7] = [168], [3] = [96, 72], [2] = [48, 48, 72], [1] = [24] };

    public static Factor[] Of(DesignRequest request, LogSummary log)
    {
        int burnIn = request.BurnInMinutes ?? JobMinutes(log);
        List<Factor> factors = [];
        if (request.Plan is { } plan)
        {
            bool isSlow = request.BlockDays is not null || (request.BlockHours is null && plan.MovesPay());
            var factor = new Factor { Kind = FactorKind.Plan, Unit = AssignmentUnit.City, Change = 0, Zones = WholeCity };
            factors.Add(isSlow ? Slow(factor, request, burnIn) : Fast(factor, request, burnIn));
        }

        if (request.Price is { } price)
        {
            var factor = new Factor { Kind = FactorKind.Price, Unit = request.Unit, Change = price };
            factors.Add(request.Unit switch
            {
                AssignmentUnit.Customer => factor,
                AssignmentUnit.Zone => Fast(factor with { Zones = ZonesOf(log) }, request, burnIn),
                _ => Fast(factor with { Zones = WholeCity }, request, burnIn),
            });
        }

        if (request.Wage is { } wage)
        {
            var factor = new Factor { Kind = FactorKind.Wage, Unit = AssignmentUnit.City, Change = wage, Zones = WholeCity };
            factors.Add(Slow(factor, request, burnIn));
        }

        Require.That(
            factors.All(factor => factor.BlockHours.All(hours => 2 * factor.BurnInMinutes <= 60 * hours)),
            "--burn-in",
            $"{burnIn} minutes are more than half a block.",
            "Shorten it, or lengthen the blocks.");
        Require.That(
            factors.All(factor => factor.Unit == AssignmentUnit.Customer || CoinsOf(factor.BlockHours, request) > 1),
            "--days",
            "The test is too short to compare its arms.",
            "Give more days, or shorter blocks.");
        return [.. factors];
    }

    public static int CoinsOf(IReadOnlyList<int> blockHours, DateOnly from, int days, IReadOnlyList<DayOfWeek> weekend) =>
        Randomiser.Pair(blockHours, from, days, weekend).Distinct().Count();

    // The last arm lingers for as long as its jobs keep providers busy (Hu and Wager, "Switchback experiments under geometric mixing").
    private static int JobMinutes(LogSummary log)
    {
        double minutes = log.Measures.GetValueOrDefault(TripField.Duration).Mean / 60 ?? UsualJobMinutes;
        minutes += log.Measures.GetValueOrDefault(TripField.Wait).Mean / 60 ?? 0;
        return (int)Math.Clamp(5 * Math.Ceiling(minutes / 5), 15, 240);
    }

    private static int CoinsOf(IReadOnlyList<int> blockHours, DesignRequest request) =>
        CoinsOf(blockHours, request.From, request.Days, request.Settings.Cells.Weekend);

    private static Factor Fast(Factor factor, DesignRequest request, int burnIn)
    {
        int hours = request.BlockHours ?? UsualHours.FirstOrDefault(hours => 60 * hours >= BurnInsInBlock * burnIn, 24);
        return factor with { BlockHours = [hours], BurnInMinutes = request.BurnInMinutes ?? Math.Min(burnIn, 30 * hours) };
    }

    // Providers take days to respond, so the blocks are the longest that leave enough coins. A long block's first day is left out.
    private static Factor Slow(Factor factor, DesignRequest request, int burnIn)
    {
        int days =
            request.BlockDays ?? WeekCuts.Keys.OrderDescending().FirstOrDefault(days => CoinsOf(WeekCuts[days], request) >= LeastCoins, 1);
        return factor with { BlockHours = WeekCuts[days], BurnInMinutes = request.BurnInMinutes ?? (days >= 3 ? 24 * 60 : burnIn) };
    }

    private static ZoneArms[] ZonesOf(LogSummary log)
    {
        Zone[] own =
        [
            .. log.Zones
                .Where(zone => zone.IsPlace && zone.Key is not (Zone.AllKey or ZoneArms.AllZones))
                .Where(zone => zone.Used >= LeastRequestsAnHour * log.Coverage.TotalHours * log.SampleRate)
                .OrderByDescending(zone => zone.Used)
                .Take(MostZones),
        ];
        Require.That(
            own.Length > 1,
            "--unit",
            "The log has fewer than two zones with a request an hour.",
            "Leave it out, to switch the whole city.");
        double ShareOf(long rows) => Math.Max(1e-6, Math.Round((double)rows / log.Used, 6));
        return
        [
            new ZoneArms(ZoneArms.AllZones, ShareOf(log.Used - own.Sum(zone => zone.Used)), ""),
            .. own.Select(zone => new ZoneArms(zone.Key, ShareOf(zone.Used), "", zone.Name)),
        ];
    }
}
