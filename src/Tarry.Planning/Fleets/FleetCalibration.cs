using Tarry.Planning.Calibrating;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Fleets;

/// <summary>Every fleet's providers today, in each band: on a trip, driving to a customer, or idle.</summary>
internal sealed class FleetCalibration
{
    /// <summary>The nearest of providers spread over a plane is closer by the square root of their number.</summary>
    public const double PlaneExponent = 0.5;
    private const double ExponentDoubt = 0.5;
    private const double LowestExponent = 0.3;
    private const double HighestExponent = 3;

    public FleetCalibration(PlanBasis basis)
    {
        Basis = basis;
        var destinations = new Destinations(basis.Evidence);
        FleetCity City(IEnumerable<int> places)
        {
            FleetCell[] cells = new CityCalibration(basis, [.. places], destinations).Cells();
            IEnumerable<FleetCell[]> bands = cells.GroupBy(cell => (cell.Observed.Zone.Fleet, cell.Observed.Slot)).Select(band => band.ToArray());
            return new FleetCity([.. bands.Select(band => new FleetBand(band, destinations.Of(band)))]);
        }

        IReadOnlyList<int> cityOfFleet = basis.Evidence.Map.CityOfFleet;
        Cities = [.. Enumerable.Range(0, basis.Cells.Count).GroupBy(place => cityOfFleet[basis.Cells[place].Zone.Fleet]).Select(City)];
        Cells = [.. Cities.SelectMany(city => city.Cells).OrderBy(cell => cell.Place)];
        WaitExponent = basis.Evidence.WaitLaw is { } law ? Exponent(law) : PlaneExponent;
    }

    public PlanBasis Basis { get; }

    public IReadOnlyList<FleetCity> Cities { get; }

    /// <summary>In the order of the basis.</summary>
    public IReadOnlyList<FleetCell> Cells { get; }

    /// <summary>Waits go as idle providers to the power of minus this.</summary>
    public double WaitExponent { get; }

    public bool MeasuresIdle => MeasuresIdleIn(Basis);

    public bool MeasuresWaits => Basis.Cells[0].Wait is not null;

    /// <summary>The share of providers' time on trips.</summary>
    public double Utilization => Weekly(cell => cell.Observed.Trips * cell.Duration) / Weekly(cell => cell.Busy + cell.Idle);

    public double IdleShare => Weekly(cell => cell.Idle) / Weekly(cell => cell.Busy + cell.Idle);

    public static bool MeasuresIdleIn(PlanBasis basis) =>
        basis.Options.Assumptions.Utilization is null && basis.Evidence.Gaps is { } gaps && gaps.Any(gap => gap.Sum > 0);

    /// <summary>Hours: the mean wait to assume for a log that has none.</summary>
    public static double AssumedWait(PlanBasis basis) => (basis.Options.Assumptions.TypicalWait ?? AssumptionSettings.UsualWaitMinutes) / 60;

    private double Weekly(Func<FleetCell, double> amount) => Cells.Sum(cell => cell.Observed.HoursPerWeek * amount(cell));

    private double Exponent(WaitLaw law)
    {
        // Without providers, the law is in requests: with the hours given, 1% more of them take busy / idle percent of the idle providers.
        double scale = Basis.Evidence.Gaps is null ? IdleShare / (1 - IdleShare) : -1;

        // A busy spell also bunches requests in time and place, which a change of staff does not. So no log earns more than half the trust.
        double trust = 1 / (2 + Math.Pow(scale * law.StandardError / ExponentDoubt, 2));
        return Math.Clamp(double.Lerp(PlaneExponent, scale * law.Elasticity, trust), LowestExponent, HighestExponent);
    }
}
