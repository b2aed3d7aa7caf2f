namespace Tarry.Planning.Measuring;

/// <summary>What providers did between jobs. A short gap is time spent idle; a long one is time off.</summary>
internal sealed class ProviderShifts
{
    private const int Hour = 3600;
    private const int FewestGaps = 100;

    // Beyond this share of jobs that overlap the one before, the column names companies or vehicles of many seats.
    private const double MostOverlapping = 0.3;

    // Some logs round times to a quarter of an hour.
    private const double RoundingSeconds = 15 * 60;
    private readonly List<ProviderJob> jobs;
    private readonly CellGrid grid;
    private readonly Dictionary<(int From, int To), int> moves = [];
    private readonly double usualDuration;
    private readonly double longestGap;
    private int overlapping;

    private ProviderShifts(List<ProviderJob> jobs, CellGrid grid, int places, double usualDuration)
    {
        this.jobs = jobs;
        this.grid = grid;
        this.usualDuration = usualDuration;
        longestGap = Math.Max(Hour, 2 * usualDuration);
        Gaps = new Mean[places];
        Pickups = new Mean[places];
        for (int i = 0; i < jobs.Count; i++)
        {
            Add(jobs[i], Before(i));
        }
    }

    /// <summary>Seconds idle before a job, by the job's place. The first job of a shift has none, and so counts as an average one.</summary>
    public Mean[] Gaps { get; }

    /// <summary>Seconds of driving to the customer, likewise.</summary>
    public Mean[] Pickups { get; }

    /// <summary>Null where the jobs do not show single providers at work.</summary>
    /// <param name="jobs">By provider, and then in order of time.</param>
    /// <param name="grid">The measuring grid.</param>
    /// <param name="places">How many there are.</param>
    /// <param name="usualDuration">Seconds, for a job that has none.</param>
    public static ProviderShifts? Of(List<ProviderJob> jobs, CellGrid grid, int places, double usualDuration)
    {
        var shifts = new ProviderShifts(jobs, grid, places, usualDuration);
        long gaps = shifts.Gaps.Sum(gap => gap.Count);
        return gaps >= FewestGaps && shifts.overlapping <= MostOverlapping * gaps ? shifts : null;
    }

    /// <summary>How often a provider's next job started in another zone, or the same one.</summary>
    public int Moves(int from, int to) => moves.GetValueOrDefault((from, to));

    /// <summary>For each fleet and clock hour: the providers' idle seconds and the customers' mean wait.</summary>
    public IEnumerable<HourOfWaits> Hours(IReadOnlyList<int> fleetOfZone)
    {
        Dictionary<(int Fleet, long Hour), double> idle = [];
        Dictionary<(int Fleet, long Hour), Mean> waits = [];
        for (int i = 0; i < jobs.Count; i++)
        {
            ProviderJob job = jobs[i];
            int fleet = fleetOfZone[ZoneOf(job)];
            double asked = Asked(job);
            Mean wait = waits.GetValueOrDefault((fleet, (long)(asked / Hour)));
            wait.Add(job.Wait);
            waits[(fleet, (long)(asked / Hour))] = wait;
            if (Before(i) is not { } last || asked - End(last) >= longestGap)
            {
                continue;
            }

            for (double from = End(last); from < asked; from = Hour * (Math.Floor(from / Hour) + 1))
            {
                long hour = (long)(from / Hour);
                idle[(fleet, hour)] = idle.GetValueOrDefault((fleet, hour)) + Math.Min(asked, Hour * (hour + 1)) - from;
            }
        }

        return waits.Select(hour => new HourOfWaits(hour.Key.Fleet, hour.Key.Hour, idle.GetValueOrDefault(hour.Key), hour.Value));
    }

    private static double Asked(in ProviderJob job) => job.Start - (float.IsNaN(job.Wait) ? 0.0 : job.Wait);

    private double End(in ProviderJob job) => job.Start + (float.IsNaN(job.Duration) ? usualDuration : job.Duration);

    private int ZoneOf(in ProviderJob job) => job.Place % grid.Count / grid.Slots;

    private ProviderJob? Before(int i) => i > 0 && jobs[i - 1].Provider == jobs[i].Provider ? jobs[i - 1] : null;

    private void Add(in ProviderJob job, ProviderJob? before)
    {
        // A provider who is booked while still on a trip sets out only when it ends.
        double free = before is { } last ? End(last) : double.NegativeInfinity;
        double setOut = Math.Max(Asked(job), free);
        if (!float.IsNaN(job.Wait))
        {
            Pickups[job.Place].Add(Math.Max(0, job.Start - setOut));
        }

        if (before is not { } earlier)
        {
            return;
        }

        (int, int) move = (ZoneOf(earlier), ZoneOf(job));
        moves[move] = moves.GetValueOrDefault(move) + 1;
        if (setOut - free < longestGap)
        {
            Gaps[job.Place].Add(setOut - free);
            double slack = job.Start % RoundingSeconds == 0 ? RoundingSeconds : 0;
            overlapping += free - job.Start > slack + ((free - earlier.Start) / 4) ? 1 : 0;
        }
    }
}
