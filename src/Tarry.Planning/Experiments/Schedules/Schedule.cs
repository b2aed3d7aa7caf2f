using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;

namespace Tarry.Planning.Experiments.Schedules;

/// <summary>
/// Who gets which terms when. The design's files, the live service and the analysis all ask this one. Safe to share between threads.
/// </summary>
internal sealed class Schedule
{
    private readonly Dictionary<string, ArmMultipliers[]> planByZone;

    public Schedule(DateOnly from, int days, IReadOnlyList<Factor> factors, PlanArm? plan)
    {
        Start = from.ToDateTime(TimeOnly.MinValue);
        Days = days;
        End = Start.AddDays(days);
        Factors = [.. factors.Select(factor => new FactorSchedule(factor, from, days))];
        planByZone = plan?.ByZone() ?? [];
    }

    /// <summary>Local time.</summary>
    public DateTime Start { get; }

    /// <summary>Local time, not included.</summary>
    public DateTime End { get; }

    public int Days { get; }

    public IReadOnlyList<FactorSchedule> Factors { get; }

    public bool NeedsCustomers => Factors.Any(factor => factor.ByCustomer);

    /// <summary>The zones whose terms may differ from the city's.</summary>
    public IEnumerable<string> OwnZones => Factors
        .SelectMany(factor => factor.Factor.Zones.Skip(1).Select(zone => zone.Zone))
        .Concat(planByZone.Keys.Where(zone => zone != Zone.AllKey))
        .Distinct(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whole hours since the start, for a local time in the test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int HourOf(DateTime local) => (int)((ulong)(local.Ticks - Start.Ticks) / TimeSpan.TicksPerHour);

    public FactorSchedule? Of(FactorKind kind) => Factors.FirstOrDefault(factor => factor.Factor.Kind == kind);

    /// <summary>The tested plan's multipliers in a zone, by hour of the week; null where it changes nothing.</summary>
    public ArmMultipliers[]? PlanWeek(string zone) => planByZone.GetValueOrDefault(zone) ?? planByZone.GetValueOrDefault(Zone.AllKey);

    /// <summary>One factor's share in the terms, against today's.</summary>
    public static ArmMultipliers Of(Factor factor, bool treated, ArmMultipliers[]? planWeek, DateTime local) => factor.Kind switch
    {
        FactorKind.Price => new(factor.Multiplier(treated), 1),
        FactorKind.Wage => new(1, factor.Multiplier(treated)),
        _ => treated && planWeek is not null ? planWeek[Baseline.HourOfWeek(local)] : ArmMultipliers.None,
    };
}
