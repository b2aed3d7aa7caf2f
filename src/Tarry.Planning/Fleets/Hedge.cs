using Tarry.Numerics;

namespace Tarry.Planning.Fleets;

/// <summary>
/// Makes a plan answer to other worlds than the central one. Each counts by what it would gain once its own trips and hours were put back,
/// and is charged for how far those would stray. A shift of all prices or all wages changes neither, so the central totals alone set the level.
/// </summary>
internal sealed class Hedge
{
    // The central world has the rest of the weight.
    private const double OthersWeight = 0.5;

    // Totals that stray by half a percent are charged 0.125% of takings, or about half a percent of a usual profit.
    public const double UsualStrayCharge = 50;
    private readonly double strayCharge;
    private readonly CityMarket[] markets;
    private readonly Moves[] gradients;
    private readonly Tradeoff centralPrices;
    private readonly (Tradeoff ShadowPrices, Tradeoff PerTrips, Tradeoff PerHours)[] worlds;

    public Hedge(FleetCity city, IReadOnlyList<World> others, double welfareWeight, Levers central, Moves movable, double strayCharge)
    {
        this.strayCharge = strayCharge;
        markets = [.. others.Select(world => new CityMarket(city, world, welfareWeight))];
        gradients = [.. markets.Select(_ => new Moves(city.Cells.Length))];
        centralPrices = central.ShadowPrices;
        worlds =
        [
            .. markets.Select(market => market.LeversOf(movable))
                .Select(levers => (levers.ShadowPrices, levers.Effect(central.ShiftFor(1, 0)), levers.Effect(central.ShiftFor(0, 1)))),
        ];
    }

    /// <summary>What the other worlds add to the central one's goal at these moves.</summary>
    /// <param name="moves">Where.</param>
    /// <param name="central">The central world's changes there.</param>
    /// <param name="gradient">The other worlds' part of the gradient is added to it.</param>
    /// <returns>The amount, and its slopes in the central changes.</returns>
    public (double Value, Tradeoff CentralSlopes) At(Moves moves, Tradeoff central, Moves gradient)
    {
        double value = 0;
        Tradeoff slopes = default;
        (double Value, Tradeoff Slopes)[] parts = Cores.Map(markets.Length, world => InWorld(world, moves, central));
        foreach ((int world, (double Value, Tradeoff Slopes) part) in parts.Index())
        {
            value += part.Value;
            slopes += part.Slopes;
            for (int i = 0; i < moves.Price.Length; i++)
            {
                gradient.Price[i] += gradients[world].Price[i];
                gradient.Wage[i] += gradients[world].Wage[i];
            }
        }

        return (value, slopes);
    }

    private (double Value, Tradeoff CentralSlopes) InWorld(int world, Moves moves, Tradeoff central)
    {
        (Tradeoff shadowPrices, Tradeoff perTrips, Tradeoff perHours) = worlds[world];
        double weight = OthersWeight / markets.Length;
        Tradeoff own = markets[world].Settle(moves);
        Tradeoff stray = (own - (central.Trips * perTrips) - (central.Hours * perHours)) with { Goal = 0 };
        gradients[world].Clear();
        markets[world].AddGradient(weight * (shadowPrices - (2 * strayCharge * stray)), null, gradients[world]);
        double value = shadowPrices.Dot(own) - centralPrices.Dot(central) - (strayCharge * stray.Dot(stray));
        Tradeoff strayByCentral = new(0, stray.Dot(perTrips), stray.Dot(perHours));
        return (weight * value, weight * ((2 * strayCharge * strayByCentral) - centralPrices));
    }
}
