namespace Tarry.Planning.Stored;

/// <summary>What must hold of a stored plan before anybody is quoted from it.</summary>
internal static class PlanChecks
{
    private const double LargestAmount = 1e15;

    public static BadInputException Damaged(string place, string cause) =>
        new(cause, "Use a plan.json as \"tarry plan\" wrote it.", place.Length == 0 ? null : place);

    public static void RequireServable(PlanDocument plan)
    {
        Each(plan.Weekend, "weekend", day => Require(Enum.IsDefined(day), "", "a day of the week, such as saturday"));
        Each(plan.Zones, "zones", zone => Each(zone.Members, "members", member => Each(member.Neighbours ?? [], "neighbours", _ => { })));
        Require(plan.Fleet?.WaitExponent is null or (>= 0 and <= 10), "fleet.waitExponent", "a number from 0 to 10");
        RequireAmount(plan.Fallback?.WithinKm, "fallback.withinKm");
        RequireAmount(plan.LongestDistance, "longestDistance");
        HashSet<string> zones = [.. plan.Zones.Select(zone => zone.Key)];
        HashSet<(string Zone, DayKind Days, int Hour)> priced = [];
        Each(plan.Cells, "cells", cell =>
        {
            Require(zones.Contains(cell.Zone), "zone", "one of the plan's zones");
            Require(Enum.IsDefined(cell.Days), "days", "one of weekday, weekend");
            Each(cell.Hours, "hours", hour => Require(hour is >= 0 and <= 23, "", "a whole number from 0 to 23"));
            Require(cell.Hours.All(hour => priced.Add((cell.Zone, cell.Days, hour))), "hours", "hours that no other cell of this zone has");
            RequireAmounts(cell);
            Each(cell.Menus, "menus", menu => Require(menu.Scenario is not null || !Enum.IsDefined(menu.Kind), "scenario", "an object"));
        });
    }

    private static void RequireAmounts(StoredCell cell)
    {
        RequireAmount(cell.Planned.Price, "planned.price");
        RequireAmount(cell.Planned.Wage, "planned.wage");
        RequireAmount(cell.Planned.WaitMinutes, "planned.waitMinutes");
        RequireAmount(cell.Measured.Distance, "measured.distance");
        RequireAmount(cell.Highest?.Price, "highest.price");
        RequireAmount(cell.Highest?.Wage, "highest.wage");
        RequireAmount(cell.Fleet?.IdleProviders, "fleet.idleProviders");
        RequireAmount(cell.Rates.LeastWage, "rates.leastWage");
        RequireRate(cell.Rates.Price, "rates.price");
        RequireRate(cell.Rates.Wage, "rates.wage");
        RequireRate(cell.Rates.WageFloor, "rates.wageFloor");
        RequireTariff(cell.Rates.PriceTariff, "rates.priceTariff");
        RequireTariff(cell.Rates.WageTariff, "rates.wageTariff");
        RequireTariff(cell.Rates.WageFloorTariff, "rates.wageFloorTariff");
    }

    private static void RequireRate(Rate rate, string place)
    {
        RequireAmount(rate.Base, $"{place}.base");
        RequireAmount(rate.PerDistance, $"{place}.perDistance");
    }

    private static void RequireTariff(Tariff? tariff, string place)
    {
        if (tariff is not null)
        {
            RequireRate(new Rate(tariff.Base, tariff.PerDistance), place);
            RequireAmount(tariff.PerMinute, $"{place}.perMinute");
            RequireAmount(tariff.Minimum, $"{place}.minimum");
        }
    }

    private static void RequireAmount(double? amount, string place) =>
        Require(amount is null or (>= 0 and < LargestAmount), place, "a number from 0 up");

    private static void Require(bool holds, string place, string wanted)
    {
        if (!holds)
        {
            throw Damaged(place, $"It should be {wanted}.");
        }
    }

    private static void Each<T>(IReadOnlyList<T> items, string place, Action<T> check)
    {
        foreach ((int index, T item) in items.Index())
        {
            try
            {
                check(item ?? throw Damaged("", "It is missing."));
            }
            catch (BadInputException fault)
            {
                throw fault.Under($"{place}.{index}");
            }
        }
    }
}
