using Tarry.Planning.Pricing;

namespace Tarry.Planning.Fleets;

/// <summary>All bands of a city in one world. It holds the last equilibrium, and so serves one thread.</summary>
internal sealed class CityMarket
{
    private readonly FleetCity city;
    private readonly int[] firsts;
    private readonly double providerHours;
    private readonly Tradeoff today;

    /// <summary>It starts at today's terms.</summary>
    public CityMarket(FleetCity city, World world, double welfareWeight)
    {
        this.city = city;
        Bands = [.. city.Bands.Select(band => new BandMarket(band, world, welfareWeight))];
        firsts = new int[Bands.Length];
        for (int band = 1; band < Bands.Length; band++)
        {
            firsts[band] = firsts[band - 1] + city.Bands[band - 1].Cells.Length;
        }

        providerHours = Bands.Select((market, band) => city.Bands[band].HoursPerWeek * market.TodaysProviders).Sum();
        today = Settle(new Moves(city.Cells.Length));
    }

    public BandMarket[] Bands { get; }

    /// <summary>Each cell's band and its place there, in the city's order.</summary>
    public IEnumerable<(BandMarket Band, int Cell)> Cells =>
        Bands.SelectMany((market, band) => Enumerable.Range(0, city.Bands[band].Cells.Length).Select(cell => (market, cell)));

    public IEnumerable<CellState> States => Cells.Select(cell => cell.Band.StateOf(cell.Cell));

    /// <summary>The changes from today at these moves.</summary>
    public Tradeoff Settle(Moves moves)
    {
        Tradeoff sum = default;
        foreach ((int band, BandMarket market) in Bands.Index())
        {
            market.Settle(moves, firsts[band]);
            sum += city.Bands[band].HoursPerWeek * Shares(new Tradeoff(market.Goal, market.FareWeightedTrips, market.Providers));
        }

        return sum - today;
    }

    public void CopyWaits(double[] waits)
    {
        for (int band = 0; band < Bands.Length; band++)
        {
            for (int cell = 0; cell < city.Bands[band].Cells.Length; cell++)
            {
                waits[firsts[band] + cell] = Bands[band].WaitOf(cell);
            }
        }
    }

    /// <summary>Adds the gradient, at the last equilibrium, of a weighted sum of the changes and of the logarithms of the waits.</summary>
    public void AddGradient(Tradeoff weights, double[]? waitWeights, Moves gradient)
    {
        foreach ((int band, BandMarket market) in Bands.Index())
        {
            ReadOnlySpan<double> own = waitWeights is null ? [] : waitWeights.AsSpan(firsts[band], city.Bands[band].Cells.Length);
            market.AddGradient(city.Bands[band].HoursPerWeek * Shares(weights), own, gradient, firsts[band]);
        }
    }

    /// <summary>Makes the bands' values of trips, providers and hours amounts of money, at these shadow prices.</summary>
    public void Value(Tradeoff shadowPrices)
    {
        var unused = new Moves(city.Cells.Length);
        foreach ((int band, BandMarket market) in Bands.Index())
        {
            market.AddGradient(city.Takings * Shares(shadowPrices), [], unused, firsts[band]);
        }
    }

    /// <summary>What moving all prices, or all wages, does at the last equilibrium.</summary>
    /// <param name="share">How far each cell takes part: 1, or 0 for one that stays.</param>
    public Levers LeversOf(Moves share)
    {
        (double Price, double Wage) Slopes(Tradeoff weights)
        {
            var gradient = new Moves(city.Cells.Length);
            AddGradient(weights, null, gradient);
            return (Dot(gradient.Price, share.Price), Dot(gradient.Wage, share.Wage));
        }

        (double Price, double Wage) goal = Slopes(new Tradeoff(1, 0, 0));
        (double Price, double Wage) trips = Slopes(new Tradeoff(0, 1, 0));
        (double Price, double Wage) hours = Slopes(new Tradeoff(0, 0, 1));
        return new Levers(new Tradeoff(goal.Price, trips.Price, hours.Price), new Tradeoff(goal.Wage, trips.Wage, hours.Wage));
    }

    private static double Dot(double[] one, double[] other) => one.Zip(other, (first, second) => first * second).Sum();

    private Tradeoff Shares(Tradeoff amounts) => new(amounts.Goal / city.Takings, amounts.Trips / city.Takings, amounts.Hours / providerHours);
}

/// <summary>The slopes of a city's changes in all its prices together, and in all its wages.</summary>
internal readonly record struct Levers(Tradeoff Price, Tradeoff Wage)
{
    private const double Negligible = 1e-9;

    /// <summary>
    /// Weights under which neither lever gains anything. A change weighted by them is what is left of it once prices and wages
    /// are shifted to put trips and hours back, to first order.
    /// </summary>
    public Tradeoff ShadowPrices => new(1, -Effect(ShiftFor(1, 0)).Goal, -Effect(ShiftFor(0, 1)).Goal);

    /// <summary>The shifts that change trips and hours by these shares. Where wages move no hours, prices see to trips alone.</summary>
    public (double Price, double Wage) ShiftFor(double trips, double hours)
    {
        double determinant = (Price.Trips * Wage.Hours) - (Wage.Trips * Price.Hours);
        if (Math.Abs(determinant) > Negligible)
        {
            return (((Wage.Hours * trips) - (Wage.Trips * hours)) / determinant, ((Price.Trips * hours) - (Price.Hours * trips)) / determinant);
        }

        return (Math.Abs(Price.Trips) > Negligible ? trips / Price.Trips : 0, 0);
    }

    public Tradeoff Effect((double Price, double Wage) shift) => (shift.Price * Price) + (shift.Wage * Wage);
}
