namespace Tarry.Planning.Fleets;

/// <summary>What a plan is charged for moving at all, and for steps between a zone's neighbouring bands, as shares of the city's takings.</summary>
internal sealed class Caution
{
    // A price moved by x in a cell whose elasticity is in doubt by a share d is charged PriceCharge × d × x² of the cell's takings.
    private const double PriceCharge = 0.5;

    // Nothing in a log shows how providers answer to pay, so every move of pay is charged.
    private const double PayCharge = 0.1;

    // Shifts span bands, and customers can wait for the next one. The model knows neither, and so overrates steps.
    private const double StepCharge = 0.05;
    private readonly double[] shares;
    private readonly double[] priceCharges;
    private readonly (int One, int Next, double Charge)[] steps;

    public Caution(FleetCity city, int bands)
    {
        shares = city.Shares;
        priceCharges = [.. city.Cells.Select((cell, i) => PriceCharge * cell.ElasticityDoubt * shares[i])];
        Dictionary<int, int> places = city.Cells.Index().ToDictionary(cell => cell.Item.Observed.Index, cell => cell.Index);
        int NextBand(int index) => index - (index % bands) + ((index + 1) % bands);
        steps =
        [
            .. places.Where(cell => bands > 1 && places.ContainsKey(NextBand(cell.Key)))
                .Select(cell => (One: cell.Value, Next: places[NextBand(cell.Key)]))
                .Select(pair => (pair.One, pair.Next, StepCharge * Math.Min(shares[pair.One], shares[pair.Next]))),
        ];
    }

    /// <summary>The charge for these moves. Its gradient is taken off the one given.</summary>
    public double Charge(Moves moves, Moves gradient)
    {
        double charge = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            charge += (priceCharges[i] * moves.Price[i] * moves.Price[i]) + (PayCharge * shares[i] * moves.Wage[i] * moves.Wage[i]);
            gradient.Price[i] -= 2 * priceCharges[i] * moves.Price[i];
            gradient.Wage[i] -= 2 * PayCharge * shares[i] * moves.Wage[i];
        }

        return charge + ChargeSteps(moves.Price, gradient.Price) + ChargeSteps(moves.Wage, gradient.Wage);
    }

    private double ChargeSteps(double[] moves, double[] gradient)
    {
        double total = 0;
        foreach ((int one, int next, double charge) in steps)
        {
            double step = moves[next] - moves[one];
            total += charge * step * step;
            gradient[next] -= 2 * charge * step;
            gradient[one] += 2 * charge * step;
        }

        return total;
    }
}
