using Tarry.Planning.Stored;

namespace Tarry.Planning.Experiments.Schedules;

/// <summary>What prices and pay are multiplied by.</summary>
internal readonly record struct ArmMultipliers(double Price, double Wage)
{
    public static ArmMultipliers None => new(1, 1);

    public ArmMultipliers Times(ArmMultipliers other) => new(Price * other.Price, Wage * other.Wage);
}

/// <summary>A plan's price and pay in one cell, as multiples of today's.</summary>
internal sealed record PlanChange(IReadOnlyList<string> Zones, bool Weekend, IReadOnlyList<int> Hours, double Price, double Wage);

/// <summary>A plan as one arm of an experiment.</summary>
internal sealed record PlanArm(IReadOnlyList<DayOfWeek> Weekend, ShareRange ProfitChange, IReadOnlyList<PlanChange> Cells)
{
    /// <exception cref="BadInputException">The plan does not hold today's terms.</exception>
    public static PlanArm Of(PlanDocument plan)
    {
        Dictionary<string, string[]> members =
            plan.Zones.ToDictionary(zone => zone.Key, zone => zone.Members.Select(member => member.Key).ToArray());
        PlanChange Change(StoredCell cell) =>
            new(members[cell.Zone], cell.IsWeekend, cell.Hours, Math.Round(1 + cell.PriceChange, 5), Math.Round(1 + cell.WageChange, 5));

        // A plan of the first release states no range.
        double gain = plan.Today.Profit == 0 ? 0 : (plan.Planned.Profit - plan.Today.Profit) / Math.Abs(plan.Today.Profit);
        ShareRange promise = plan.Outlook?.ProfitChange ?? new ShareRange(gain, -Math.Abs(gain), Math.Abs(gain));
        var arm = new PlanArm(plan.Weekend, promise, [.. plan.Cells.Select(Change)]);
        Input.Require.That(arm.IsSound(), "--plan", "Some cells lack today's price or pay.", "Use a plan.json as \"tarry plan\" wrote it.");
        return arm;
    }

    public bool MovesPrices() => Cells.Any(cell => cell.Price != 1);

    public bool MovesPay() => Cells.Any(cell => cell.Wage != 1);

    public bool IsSound() =>
        Cells.All(cell => cell is { Price: > 0.01 and < 100, Wage: > 0.01 and < 100 } && cell.Hours.All(hour => hour is >= 0 and < 24));

    /// <summary>For each of the log's zones, the multipliers by hour of the week from Monday.</summary>
    public Dictionary<string, ArmMultipliers[]> ByZone()
    {
        Dictionary<string, ArmMultipliers[]> weeks = new(StringComparer.OrdinalIgnoreCase);
        foreach (PlanChange cell in Cells)
        {
            IEnumerable<int> days = Enumerable.Range(0, 7).Where(day => Weekend.Contains((DayOfWeek)((day + 1) % 7)) == cell.Weekend);
            int[] hours = [.. days.SelectMany(day => cell.Hours.Select(hour => (24 * day) + hour))];
            foreach (string zone in cell.Zones)
            {
                if (!weeks.TryGetValue(zone, out ArmMultipliers[]? week))
                {
                    weeks[zone] = week = [.. Enumerable.Repeat(ArmMultipliers.None, Baseline.HoursInWeek)];
                }

                Array.ForEach(hours, hour => week[hour] = new ArmMultipliers(cell.Price, cell.Wage));
            }
        }

        return weeks;
    }
}
