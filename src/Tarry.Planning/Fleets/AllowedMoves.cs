using Tarry.Planning.Pricing;

namespace Tarry.Planning.Fleets;

/// <summary>The guardrails on a city's prices and wages, in the logarithms of their changes: a box for each cell, cut by its highest payout ratio.</summary>
internal sealed class AllowedMoves
{
    private readonly Moves lowest;
    private readonly Moves highest;

    // The most by which the wage's move may exceed the price's.
    private readonly double[] widestGap;

    public AllowedMoves(FleetCell[] cells, IReadOnlyList<CellLimits> limits)
    {
        lowest = new Moves(cells.Length);
        highest = new Moves(cells.Length);
        widestGap = new double[cells.Length];
        Movable = new Moves(cells.Length);
        for (int i = 0; i < cells.Length; i++)
        {
            CellState today = cells[i].Today;
            lowest.Price[i] = Math.Log(limits[i].LowestPrice.Value / today.Price);
            highest.Price[i] = Math.Log(limits[i].HighestPrice.Value / today.Price);
            lowest.Wage[i] = today.Wage > 0 ? Math.Log(limits[i].LowestWage.Value / today.Wage) : 0;
            highest.Wage[i] = today.Wage > 0 ? Math.Log(limits[i].HighestWage.Value / today.Wage) : 0;

            // Caps, floors and the largest change come before the payout ratio.
            widestGap[i] = Math.Max(Math.Log(limits[i].HighestPayout.Value * today.Price / today.Wage), lowest.Wage[i] - highest.Price[i]);
            Movable.Price[i] = highest.Price[i] > lowest.Price[i] ? 1 : 0;
            Movable.Wage[i] = highest.Wage[i] > lowest.Wage[i] ? 1 : 0;
        }
    }

    /// <summary>1 for what has any room, and 0 for the rest.</summary>
    public Moves Movable { get; }

    /// <summary>The nearest allowed move.</summary>
    public (double Price, double Wage) Nearest(int cell, double price, double wage)
    {
        double boxedPrice = Math.Clamp(price, lowest.Price[cell], highest.Price[cell]);
        double boxedWage = Math.Clamp(wage, lowest.Wage[cell], highest.Wage[cell]);
        double gap = widestGap[cell];
        if (boxedWage - boxedPrice <= gap)
        {
            return (boxedPrice, boxedWage);
        }

        double least = Math.Max(lowest.Price[cell], lowest.Wage[cell] - gap);
        double most = Math.Min(highest.Price[cell], highest.Wage[cell] - gap);
        double onEdge = Math.Min(Math.Max((price + wage - gap) / 2, least), most);
        return (onEdge, onEdge + gap);
    }

    public void Confine(Moves moves)
    {
        for (int i = 0; i < widestGap.Length; i++)
        {
            (moves.Price[i], moves.Wage[i]) = Nearest(i, moves.Price[i], moves.Wage[i]);
        }
    }

    /// <summary>1 for what touches no limit at these moves, and 0 for the rest.</summary>
    public Moves Free(Moves moves)
    {
        const double Room = 1e-9;
        var free = new Moves(widestGap.Length);
        for (int i = 0; i < widestGap.Length; i++)
        {
            bool isClear = moves.Wage[i] - moves.Price[i] < widestGap[i] - Room;
            free.Price[i] = isClear && moves.Price[i] > lowest.Price[i] + Room && moves.Price[i] < highest.Price[i] - Room ? 1 : 0;
            free.Wage[i] = isClear && moves.Wage[i] > lowest.Wage[i] + Room && moves.Wage[i] < highest.Wage[i] - Room ? 1 : 0;
        }

        return free;
    }
}
