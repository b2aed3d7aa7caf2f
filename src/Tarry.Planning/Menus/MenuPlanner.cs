using Tarry.Numerics;
using Tarry.Planning.Measuring;
using Tarry.Planning.Pricing;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Menus;

/// <summary>Looks for menus in the busiest cells, and keeps those that pay.</summary>
internal sealed class MenuPlanner(PriceList prices, StoredCells stored, MenuMeter meter)
{
    private const int MostCorridors = 3;

    /// <summary>Where set, only the cells in which that plan has a menu are examined.</summary>
    public MenuPlan? Shortlist { get; init; }

    public MenuPlan Run(IProgress<double>? progress, CancellationToken cancellation)
    {
        PlannedCell[] open = [.. prices.Cells.Where(cell => !cell.IsHeld && !cell.Planned.IsClosed)];
        PlannedCell[] cells = [.. open.Where(cell => meter.Examines(cell.Observed) && Shortlist?.In(cell.Observed.Index).Count != 0)];
        int done = 0;
        MenuVerdict[] ExamineNext(int index)
        {
            MenuVerdict[] found = [.. Examine(cells[index], cancellation)];
            progress?.Report((double)Interlocked.Increment(ref done) / cells.Length);
            return found;
        }

        MenuVerdict[][] verdicts = Cores.Map(cells.Length, ExamineNext, cancellation);
        return new MenuPlan(cells.Select(cell => cell.Observed.Index).Zip(verdicts).ToDictionary(), prices, meter);
    }

    // Shared menus come before the tier.
    private IEnumerable<MenuVerdict> Examine(PlannedCell cell, CancellationToken cancellation)
    {
        CellEvidence evidence = prices.Basis.Evidence;
        var design = new MenuDesign(cell, stored.Of(cell), prices, meter);
        IReadOnlyList<int[]> counts = meter.Blur is null ? meter.Counts(cell.Observed, evidence.Days) : [];
        bool hasAllDays = evidence.Days.Count == evidence.Log.Coverage.Days.Count;
        Corridor[] corridors = [.. meter.Corridors(cell.Observed, hasAllDays).Where(design.IsDense).Take(MostCorridors)];
        MenuTrial? trial = null;
        MenuVerdict Tried(MenuKind kind, Func<MenuVerdict> designed)
        {
            cancellation.ThrowIfCancellationRequested();

            // One cell beyond a solver's limits is reported as such, and need not cost the user the plan.
            try
            {
                MenuVerdict verdict = designed();
                if (verdict.Menu is null || !MenuTrial.CanTry(cell, meter.Period / 60))
                {
                    return verdict.Menu is null ? verdict : new(kind, MenuFinding.Unsolved);
                }

                trial ??= new MenuTrial(cell, prices, stored, meter.Period / 60, counts, corridors);
                return trial.Judge(verdict.Menu);
            }
            catch (Exception fault) when (fault is BadInputException or NotConvergedException)
            {
                return new(kind, MenuFinding.Unsolved);
            }
        }

        foreach (Corridor corridor in corridors)
        {
            yield return Tried(MenuKind.Shared, () => design.Shared(corridor));
        }

        if (corridors.Length == 0 && meter.HasDestinations)
        {
            yield return new(MenuKind.Shared, MenuFinding.ThinCorridors);
        }

        if (meter.Blur is null)
        {
            yield return Tried(MenuKind.WaitAndSave, () => design.Tier(counts));
        }
    }
}
