namespace Tarry.Stock.Marching;

/// <summary>A set of loss curves over the cells. Each is 0 from its reach on.</summary>
internal sealed class Curves(int count, int cells)
{
    private readonly double[] values = new double[count * cells];
    private readonly int[] reaches = new int[count];

    public Span<double> this[int curve] => values.AsSpan(curve * cells, cells);

    public int Reach(int curve) => reaches[curve];

    /// <summary>Clears what an earlier, longer curve left beyond the new reach.</summary>
    public void SetReach(int curve, int reach)
    {
        for (int cell = reach; cell < reaches[curve]; cell++)
        {
            values[(curve * cells) + cell] = 0;
        }

        reaches[curve] = reach;
    }

    public void Copy(int curve, Curves source, int sourceCurve)
    {
        SetReach(curve, source.Reach(sourceCurve));
        source[sourceCurve][..Reach(curve)].CopyTo(this[curve]);
    }
}
