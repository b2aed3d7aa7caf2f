using Tarry.Output;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Fleets;

/// <summary>Names, for each cell, the strongest of the forces that move its price and its pay the way they go.</summary>
internal sealed class ChangeReasons
{
    private const string Balance = "to hold trips and hours";
    private readonly FleetCalibration calibration;
    private readonly FleetCity city;
    private readonly Moves moves;
    private readonly double elasticity;
    private readonly double timePerFare;
    private readonly double earnings;
    private readonly double idleShare;

    public ChangeReasons(FleetCalibration calibration, FleetCity city, Moves moves)
    {
        this.calibration = calibration;
        this.city = city;
        this.moves = moves;
        elasticity = city.Cells.Sum(cell => cell.Observed.HoursPerWeek * Takings(cell) * cell.Elasticity) / city.Takings;
        timePerFare = city.Bands.Sum(band => band.HoursPerWeek * band.Busy) / city.Takings;
        earnings = city.Bands.Sum(band => band.HoursPerWeek * band.Pay) / city.ProviderHours;
        idleShare = city.Bands.Sum(band => band.HoursPerWeek * band.Idle) / city.ProviderHours;
    }

    /// <summary>In the city's order; null for a cell that hardly changes.</summary>
    /// <param name="today">The market at today's terms, with its values in money.</param>
    public string?[] All(CityMarket today)
    {
        double usualHourValue = today.Bands.Zip(city.Bands, (market, band) => market.HourValue * band.HoursPerWeek * market.TodaysProviders).Sum()
            / city.ProviderHours;
        List<string?> reasons = [];
        foreach ((BandMarket market, FleetBand band) in today.Bands.Zip(city.Bands))
        {
            int first = reasons.Count;
            double bandPayMove = band.Pay > 0 ? band.Cells.Select((cell, i) => cell.Today.Pay * moves.Wage[first + i]).Sum() / band.Pay : 0;
            double scarcity = market.HourValue - usualHourValue;
            double bandWait = band.Cells.Sum(cell => cell.Observed.Trips * cell.Wait) / band.Cells.Sum(cell => cell.Observed.Trips);
            foreach ((int i, FleetCell cell) in band.Cells.Index())
            {
                double flow = market.ProviderValue(i) - market.DestinationValue(i);
                string?[] parts =
                [
                    Reason("Price", moves.Price[first + i], PriceForces(cell, market.HourValue, scarcity, flow)),
                    Reason("Pay", moves.Wage[first + i], PayForces(cell, band, bandWait, scarcity, bandPayMove, moves.Wage[first + i])),
                ];
                reasons.Add(parts.Any(part => part is not null) ? string.Join(' ', parts.OfType<string>()) : null);
            }
        }

        return [.. reasons];
    }

    private static double Takings(FleetCell cell) => cell.Observed.Trips * cell.Observed.Price;

    private static string? Reason(string what, double move, IEnumerable<(double Push, string Words)> forces)
    {
        int direction = StoredCell.Direction(Math.Exp(move) - 1);
        if (direction == 0)
        {
            return null;
        }

        (double push, string words) = forces.MaxBy(force => direction * force.Push);
        return $"{what} {(direction > 0 ? "up" : "down")}: {(direction * push > 0 ? words : Balance)}.";
    }

    private static string Either(double push, string up, string down) => push > 0 ? up : down;

    // Each push is a slope of profit in the logarithm of the price, as a share of the cell's takings.
    private IEnumerable<(double Push, string Words)> PriceForces(FleetCell cell, double hourValue, double scarcity, double flow)
    {
        double keenness = 1 - (cell.Elasticity / elasticity);
        string own = $"{Words.Elasticity(cell.Elasticity)} against {Words.Elasticity(elasticity)}";
        yield return (Math.Abs(keenness) < 1e-6 ? 0 : keenness, $"customers mind prices {Either(keenness, "less", "more")} ({own})");

        double longer = (cell.Busy / Takings(cell) / timePerFare) - 1;
        string time = $"{Format.Percent(Math.Abs(longer), 0)} {Either(longer, "more", "less")}";
        yield return (-elasticity * Math.Max(hourValue, 0) * timePerFare * longer, $"its trips take {time} provider time for their fare");
        yield return (-elasticity * scarcity * timePerFare, Either(scarcity, "providers are scarce in these hours", "providers are to spare in these hours"));
        yield return (-elasticity * flow / cell.Observed.Price, $"its trips end where providers are {Either(flow, "less", "more")} needed");
    }

    // The band's part of the move and the zone's are known, so they stand for their own pushes.
    private IEnumerable<(double Push, string Words)> PayForces(FleetCell cell, FleetBand band, double bandWait, double scarcity, double bandMove, double move)
    {
        string waits = calibration.MeasuresWaits ? $" (waits of {Words.Minutes(60 * cell.Wait)} against {Words.Minutes(60 * bandWait)})" : "";
        string zone = Either(move - bandMove, "scarcer", "more plentiful");
        yield return (move - bandMove, $"providers are {zone} here than in the fleet's other zones{(Math.Sign(cell.Wait - bandWait) == Math.Sign(move - bandMove) ? waits : "")}");

        string Money(double amount) => Words.Price(amount, calibration.Basis.Log.Currency);
        string modelled = calibration.MeasuresIdle ? "" : ", as modelled";
        string earned = $"providers earn {Money(band.Earnings)} an hour then, against {Money(earnings)}{modelled}";
        double idle = band.Idle / (band.Idle + band.Busy);
        string spare = idle > idleShare
            ? $"providers are idle {Format.Percent(idle, 0)} of these hours, against {Format.Percent(idleShare, 0)}{modelled}"
            : "more providers would do little for waits in these hours";
        int way = Math.Sign(bandMove);
        bool isByEarnings = way * (earnings - band.Earnings) > Math.Max(0, way * scarcity);
        yield return (bandMove, isByEarnings ? earned : Either(bandMove, "more providers would shorten waits most in these hours", spare));
    }
}
