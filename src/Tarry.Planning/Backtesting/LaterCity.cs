using System.Numerics;
using Tarry.Numerics;
using Tarry.Planning.Fleets;
using Tarry.Planning.Measuring;
using Tarry.Planning.Pricing;
using Tarry.Planning.Replaying;

namespace Tarry.Planning.Backtesting;

/// <summary>One later day with one draw of what the log does not show: tastes, decliners, and where in its zone each trip starts and ends.</summary>
/// <param name="Day">Its place among the later days.</param>
/// <param name="Date">When.</param>
/// <param name="Customers">In order of time.</param>
/// <param name="Pace">See <see cref="LaterCity.Pace"/>.</param>
/// <param name="Stream">For the replay's own random numbers.</param>
internal sealed record DrawnDay(int Day, DateOnly Date, ReplayedCustomer[] Customers, double[] Pace, long Stream);

/// <summary>The later days as a replay needs them: customers on a map, and how many providers worked in each hour.</summary>
internal sealed class LaterCity
{
    // A small log's days are drawn several times, so that the draws add little to the error from day to day.
    private const int OrdersWanted = 60_000;
    private const int MostDraws = 12;
    private const double Foresight = 2.0 / 3;
    private readonly PriceList prices;
    private readonly LaterDays later;
    private readonly double roundingHours;
    private readonly CellEvidence evidence;
    private readonly Dictionary<int, PlannedCell> cells;
    private readonly Dictionary<int, FleetCell> fleetCells;
    private readonly int[] planZoneOf;
    private readonly double[][] providers;

    public LaterCity(PriceList prices, FleetCalibration fleets, LaterDays later)
    {
        this.prices = prices;
        this.later = later;
        roundingHours = later.RoundingMinutes / 60.0;
        evidence = prices.Basis.Evidence;
        cells = prices.Cells.ToDictionary(cell => cell.Observed.Index);
        fleetCells = fleets.Cells.ToDictionary(cell => cell.Observed.Index);
        planZoneOf = [.. evidence.Measuring.Zones.Select(_ => -1)];
        foreach ((int place, PlanZone zone) in evidence.Grid.Zones.Index())
        {
            foreach (int part in zone.Parts)
            {
                planZoneOf[part] = place;
            }
        }

        Fleets = evidence.Grid.Zones.Max(zone => zone.Fleet) + 1;
        Requests = [.. later.Requests.Select(Priced)];
        Days = [.. Enumerable.Range(0, Requests.Count).Where(day => Requests[day].Length > 0)];
        Draws = (int)Math.Clamp(OrdersWanted / Math.Max(Requests.Sum(day => (long)day.Length), 1), 1, MostDraws);
        providers = Staffing(fleets);
    }

    public int Fleets { get; }

    /// <summary>By day: those in cells that the earlier days priced.</summary>
    public IReadOnlyList<LaterRequest[]> Requests { get; }

    /// <summary>The places of the days that have any.</summary>
    public int[] Days { get; }

    public int Draws { get; }

    /// <summary>At work under today's terms.</summary>
    public double Providers(int day, int fleet, int hour) => providers[day][(24 * fleet) + hour];

    public int SlotOf(int day, int hour) => evidence.Grid.Slot(later.Split.LaterDays[day].DayOfWeek, hour);

    /// <summary>For each hour of a day: how long a given distance takes, over how long it does on the whole.</summary>
    public double[] Pace(int day)
    {
        static double Of(IEnumerable<PlannedCell> some) =>
            some.Sum(cell => cell.Observed.Rows * cell.Duration) / some.Sum(cell => cell.Observed.Rows * (cell.Observed.Distance ?? cell.Duration));
        ILookup<int, PlannedCell> bySlot = prices.Cells.ToLookup(cell => cell.Observed.Slot);
        double usual = Of(prices.Cells);
        bool isTimed = evidence.Map.Flows.IsTimed;
        return [.. Enumerable.Range(0, 24).Select(hour => isTimed && bySlot.Contains(SlotOf(day, hour)) ? Of(bySlot[SlotOf(day, hour)]) / usual : 1)];
    }

    public DrawnDay Draw(int day, int draw)
    {
        long stream = evidence.Grid.Count + (day * MostDraws) + draw;
        var random = new RandomSource(prices.Options.Seed, stream);
        IEnumerable<ReplayedCustomer> orders = Requests[day].Select(request => Customer(day, request, random));
        double reach = Math.Min(prices.Options.Guardrails.LargestChange, 0.5) + 0.25;
        ReplayedCustomer[] customers = ReplayedCustomer.WithDecliners(orders, reach, prices.Options.Menus.RushShare, random);
        return new DrawnDay(day, later.Split.LaterDays[day], customers, Pace(day), -stream);
    }

    private int CellOf(int day, LaterRequest request) => evidence.Grid.Index(planZoneOf[request.Zone], SlotOf(day, (int)request.Hour));

    // In order of time and amount, so that the order of the log's rows does not matter.
    private LaterRequest[] Priced(List<LaterRequest> requests, int day) =>
    [
        .. requests.Where(request => cells.ContainsKey(CellOf(day, request)))
            .OrderBy(request => (request.Hour, request.Zone, request.Seconds, request.Distance, request.Destination)),
    ];

    private double HoursOf(int day, LaterRequest request) => float.IsNaN(request.Seconds) ? cells[CellOf(day, request)].Duration : request.Seconds / 3600.0;

    private ReplayedCustomer Customer(int day, LaterRequest request, RandomSource random)
    {
        // A provider whose trip leaves his fleet's ground, or goes nobody knows where, is free again where the fleet's trips start.
        int end = evidence.Measuring.ZoneOf(request.Destination);
        bool staysInFleet = end >= 0 && evidence.Map.FleetOfZone[end] == evidence.Map.FleetOfZone[request.Zone];
        end = staysInFleet ? end : request.Zone;
        int zone = planZoneOf[request.Zone];
        bool endsInPlanZone = planZoneOf[end] >= 0 && evidence.Grid.Zones[planZoneOf[end]].Fleet == evidence.Grid.Zones[zone].Fleet;
        double delay = roundingHours * random.Uniform();
        return new ReplayedCustomer
        {
            Time = Math.Min(request.Hour + delay, Math.Floor(request.Hour) + 0.9999),
            Zone = zone,
            Cell = cells[CellOf(day, request)],
            Destination = request.Destination < 0 ? null : evidence.Log.Zones[request.Destination].Key,
            EndZone = endsInPlanZone ? planZoneOf[end] : zone,
            From = PointIn(request.Zone, random),
            To = PointIn(end, random),
            Nearby = PointIn(request.Zone, random),
            Distance = float.IsNaN(request.Distance) ? null : request.Distance,
            Duration = HoursOf(day, request),
        };
    }

    private Vector2 PointIn(int zone, RandomSource random)
    {
        (float sine, float cosine) = float.SinCosPi(2 * (float)random.Uniform());
        float radius = evidence.Map.Places.RadiusOf(zone) * MathF.Sqrt((float)random.Uniform());
        return evidence.Map.Places.CentreOf(zone) + (radius * new Vector2(cosine, sine));
    }

    // Providers follow most of what an hour really brought, since they know Friday night from Tuesday's, but foresee no crowd within it.
    // Beside the busy ones are as many idle ones as the earlier days had in that band.
    private double[][] Staffing(FleetCalibration fleets)
    {
        double[][] busy = [.. Enumerable.Range(0, Requests.Count).Select(Busy)];
        Dictionary<(int Fleet, int Slot), double> allPerBusy = fleets.Cities.SelectMany(city => city.Bands)
            .ToDictionary(band => (band.Cells[0].Observed.Zone.Fleet, band.Cells[0].Observed.Slot), band => 1 + (band.Idle / band.Busy));
        bool IsWeekend(int day) => evidence.Grid.IsWeekend(later.Split.LaterDays[day].DayOfWeek);
        double[] OfDay(int day)
        {
            bool Covers(int other, int hour) => evidence.Log.Coverage.Hours(later.Split.LaterDays[other], hour) > 0;
            double Usual(int place) => Days.Where(other => IsWeekend(other) == IsWeekend(day) && Covers(other, place % 24) && Covers(day, place % 24))
                .Select(other => busy[other][place]).DefaultIfEmpty(0).Average();
            double[] usual = [.. Enumerable.Range(0, 24 * Fleets).Select(Usual)];
            double level = usual.Sum() > 0 ? busy[day].Sum() / usual.Sum() : 0;
            double AtWork(double load, int place) =>
                double.Lerp(level * load, busy[day][place], Foresight) * allPerBusy.GetValueOrDefault((place / 24, SlotOf(day, place % 24)), 1);
            return [.. usual.Select(AtWork)];
        }

        return [.. Enumerable.Range(0, Requests.Count).Select(OfDay)];
    }

    // By fleet and hour. A trip counts in the hours that it spans, and one that runs past midnight in the first hours of the same day.
    private double[] Busy(int day)
    {
        double[] busy = new double[24 * Fleets];
        foreach (LaterRequest request in Requests[day].Where(request => request.IsServed))
        {
            FleetCell cell = fleetCells[CellOf(day, request)];
            double from = request.Hour + (roundingHours / 2);
            double end = from + cell.Pickup + HoursOf(day, request);
            for (; from < end; from = Math.Floor(from) + 1)
            {
                busy[(24 * cell.Observed.Zone.Fleet) + ((int)from % 24)] += Math.Min(end, Math.Floor(from) + 1) - from;
            }
        }

        return busy;
    }
}
