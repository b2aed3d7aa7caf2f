using Tarry.Numerics;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Menus;

/// <summary>Looks for menus in the busiest cells, and keeps those that pay.</summary>
internal static class MenuPlanner
{
    private const int MostCorridors = 3;

    /// <summary>With no meter, menus are left out.</summary>
    public static MenuPlan Run(PriceList prices, MenuMeter? meter, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (meter is null)
        {
            return MenuPlan.LeftOut;
        }

        PlannedCell[] cells = [.. prices.Cells.Where(cell => !cell.IsHeld && !cell.Planned.IsClosed && meter.Examines(cell.Observed.Index))];
        int done = 0;
        List<MenuFinding>[] findings = Cores.Map(
            cells.Length,
            index =>
            {
                List<MenuFinding> found = Examine(cells[index], prices, meter, cancellation);
                progress?.Report((double)Interlocked.Increment(ref done) / cells.Length);
                return found;
            },
            cancellation);
        return new MenuPlan([.. findings.SelectMany(found => found)], prices, cells.Length, meter);
    }

    private static List<MenuFinding> Examine(PlannedCell cell, PriceList prices, MenuMeter meter, CancellationToken cancellation)
    {
        Measuring.Evidence evidence = prices.Calibration.Evidence;
        var design = new MenuDesign(cell, prices, meter, cancellation);
        IReadOnlyList<int[]> counts = meter.Blur is null ? meter.Counts(cell.Observed, evidence.Days) : [];
        Corridor[] corridors =
            [.. meter.Corridors(cell.Observed, evidence.Days.Count == evidence.Log.Coverage.Days.Count).Where(design.IsDense).Take(MostCorridors)];
        var trial = new Lazy<MenuTrial>(() => new MenuTrial(cell, prices, meter.Period / 60, counts, corridors));
        MenuFinding Tried(bool isShared, (Menu? Menu, Finding Finding) designed)
        {
            (Menu? menu, Finding finding) = designed.Menu is null ? designed
                : MenuTrial.CanTry(cell, meter.Period / 60) ? trial.Value.Judge(designed.Menu) : (null, Finding.Unsolved);
            return new MenuFinding(cell.Observed.Index, isShared, finding, finding == Finding.Offered ? menu?.Shelved() : null);
        }

        List<MenuFinding> findings = [.. corridors.Select(corridor => Tried(true, design.Shared(corridor)))];
        if (corridors.Length == 0 && meter.HasDestinations)
        {
            findings.Add(new MenuFinding(cell.Observed.Index, true, Finding.ThinCorridors, null));
        }

        if (meter.Blur is null)
        {
            findings.Add(Tried(false, design.Tier(counts)));
        }

        return findings;
    }
}
