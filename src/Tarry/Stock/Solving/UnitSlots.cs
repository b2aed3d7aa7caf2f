namespace Tarry.Stock.Solving;

/// <summary>
/// Which counts of units a table keeps. The sales to come vary by about the root of the stock, so in a large sale, counts
/// a small fraction of that apart have the same prices, and the nearest kept one stands for the others.
/// </summary>
internal sealed class UnitSlots
{
    private const int MostKeptInFull = 2000;
    private const int SlotsPerDeviation = 8;

    private readonly int[] slotOf;
    private readonly List<int> kept = [];

    public UnitSlots(int units, bool thinned)
    {
        bool keepsAll = !thinned || units <= MostKeptInFull;
        for (int count = 1; count < units; count += keepsAll ? 1 : Math.Max(1, (int)Math.Sqrt(count) / SlotsPerDeviation))
        {
            kept.Add(count);
        }

        kept.Add(units);
        slotOf = new int[units + 1];
        for (int count = 1, slot = 0; count <= units; count++)
        {
            slot += slot + 1 < kept.Count && kept[slot + 1] - count < count - kept[slot] ? 1 : 0;
            slotOf[count] = slot;
        }
    }

    public int Count => kept.Count;

    public int this[int units] => slotOf[units];

    public bool Keeps(int units) => kept[slotOf[units]] == units;
}
