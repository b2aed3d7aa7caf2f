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

    private static readonly ZoneArms[] WholeCity = [new(ZoneArms.AllZones, 1, "")];

    /// <summary>By the least days in a block, the hours of the blocks in a week.</summary>
    private static readonly Dictionary<int, int[]> WeekCuts = new() { [7] = [168], [3] = [96, 72], [2] = [48, 48, 72], [1] = [24] };

    public static Factor[] Of(DesignRequest request, LogSummary log)
    {
        int burnIn = request.BurnInMinutes ?? JobMinutes(log);
        List<Factor> factors = [];
        if (request.Plan is not null)
        {
            factors.Add(Slow(FactorKind.Plan, 0, request, burnIn));
        }

        if (request.Price is { } price)
        {
            factors.Add(Prices(price, request, log, burnIn));
        }

        if (request.Wage is { } wage)
        {
            factors.Add(Slow(FactorKind.Wage, wage, request, burnIn));
        }

        Require.That(
            factors.All(factor => factor.BlockHours.All(hours => 2 * factor.BurnInMinutes <= 60 * hours)),
            "--burn-in",
            $"{burnIn} minutes are more than half a block.",
            "Shorten it, or lengthen the blocks.");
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

    private static Factor Prices(double change, DesignRequest request, LogSummary log, int burnIn)
    {
        var factor = new Factor { Kind = FactorKind.Price, Unit = request.Unit, Change = change };
        if (request.Unit == AssignmentUnit.Customer)
        {
            return factor;
        }

        int hours = request.BlockHours ?? new[] { 2, 3, 4, 6, 8, 12 }.FirstOrDefault(hours => 60 * hours >= BurnInsInBlock * burnIn, 24);
        return factor with
        {
            BlockHours = [hours],
            BurnInMinutes = request.BurnInMinutes ?? Math.Min(burnIn, 30 * hours),
            Zones = request.Unit == AssignmentUnit.Zone ? ZonesOf(log) : WholeCity,
        };
    }

    // Providers take days to respond, so the blocks are the longest that leave enough coins. Each arm's first day is then left out.
    private static Factor Slow(FactorKind kind, double change, DesignRequest request, int burnIn)
    {
        bool HasEnough(int days) => CoinsOf(WeekCuts[days], request.From, request.Days, request.Settings.Cells.Weekend) >= LeastCoins;
        int blockDays = request.BlockDays ?? new[] { 7, 3, 2 }.FirstOrDefault(HasEnough, 1);
        return new Factor
        {
            Kind = kind,
            Unit = AssignmentUnit.City,
            Change = change,
            BlockHours = WeekCuts[blockDays],
            BurnInMinutes = request.BurnInMinutes ?? (blockDays >= 3 ? 24 * 60 : burnIn),
            Zones = WholeCity,
        };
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
        Require.That(own.Length > 1, "--unit", "The log has fewer than two zones with a request an hour.", "Leave it out, to switch the whole city.");
        double ShareOf(long rows) => Math.Max(1e-6, Math.Round((double)rows / log.Used, 6));
        return
        [
            new ZoneArms(ZoneArms.AllZones, ShareOf(log.Used - own.Sum(zone => zone.Used)), ""),
            .. own.Select(zone => new ZoneArms(zone.Key, ShareOf(zone.Used), "", zone.Name)),
        ];
    }
}
