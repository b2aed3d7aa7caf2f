using Tarry.Distributions;
using Tarry.Numerics;

namespace Tarry.Matching.Solving;

/// <summary>
/// Draws virtual values or costs. For a large market it reads them from a table of quantiles, which is some ten times faster.
/// </summary>
internal sealed class ScoreSampler(Distribution people, Func<double, double> score, bool tabulated)
{
    private const int Cells = 8192;

    // The tails bend too much for a straight line.
    private const int ExactCells = 16;

    private readonly double[]? table = tabulated
        ? Array.ConvertAll(Grid.Even(0, 1, Cells + 1), share => score(people.Quantile(share)))
        : null;

    public double Draw(RandomSource random)
    {
        if (table is null)
        {
            return score(people.Sample(random));
        }

        double place = random.Uniform() * Cells;
        int cell = (int)place;
        double rise = table[cell + 1] - table[cell];
        bool isStraight = cell is >= ExactCells and < Cells - ExactCells && double.IsFinite(rise);
        return isStraight ? table[cell] + ((place - cell) * rise) : score(people.Quantile(place / Cells));
    }
}
