using System.Runtime.CompilerServices;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Workforce.Evidence;

/// <summary>An M/M/k queue of individual customers, who order if the quoted price and wait are worth it to them.</summary>
internal sealed class WorkforceSimulation : ISimulation
{
    public const string PolicyName = "optimal";
    private const double LeastOrders = 20_000;
    private const double LongestWarmUp = 400_000;
    private readonly WorkforceSolution terms;
    private readonly WorkforceMarket world;
    private readonly double patience, warmUp, window, followedShare, tieShare, load;
    private readonly int working;
    private readonly Pace[] paces;

    public WorkforceSimulation(WorkforceSolution terms, WorkforceMarket world, double patience, Units units)
    {
        this.terms = terms;
        this.world = world;
        this.patience = patience;
        working = (int)Math.Min(Math.Ceiling(terms.ActiveProviders - 1e-6), world.Providers);
        double marginal = (terms.Price ?? double.PositiveInfinity)
            + (world.WaitingCost > 0 && terms.ExpectedWait is { } wait
            && double.IsFinite(wait) ? world.WaitingCost * wait / world.UnitsPerJob : 0);
        double willing = world.Valuation.Survival(marginal * (1 - 1e-9));
        double keen = world.Valuation.Survival(marginal * (1 + 1e-9));

        // Where a whole group is indifferent, as many of them order as the price was meant for.
        tieShare = willing > keen ? Math.Clamp(((terms.RequestRate / terms.Market.DemandRate) - keen) / (willing - keen), 0, 1) : 1;
        followedShare = willing > 0 ? Math.Min(1, 20 * willing) : 1;
        double orderRate = world.DemandRate * (willing > 0 ? willing : 1);
        load = Math.Min(world.FullLoad * willing, working);

        // A queue forgets its start within some 4 / (1 − ρ)² orders, and a fleet within a job or two each.
        double settling = working == 0 ? 0 : Math.Min(LongestWarmUp, (2 * working) + (20 / Math.Pow(1 - (load / working), 2)));
        (warmUp, window) = (settling / orderRate, Math.Max(LeastOrders, settling) / orderRate);
        double arrivalRate = world.DemandRate * followedShare;
        double jobRate = world.Speed / world.UnitsPerJob;
        paces =
        [
            .. Enumerable.Range(0, working + 1).Select(busy => arrivalRate + (busy * jobRate))
                .Select(rate => new Pace(1 / rate, arrivalRate / rate, rate / jobRate)),
        ];
        Basis = $"per {units.TimeUnit}";
        Method = $"A run follows {Format.Number(working)} providers, a fixed number, "
            + $"for {units.Time(window)} after {units.Time(warmUp)} to settle. Job times are exponential."
            + (working == terms.ActiveProviders
                ? ""
                : $" The solver's {Format.Number(terms.ActiveProviders)} providers are made a whole number, so waits differ from its own.");
    }

    public IReadOnlyList<Policy> Policies { get; } = [new(PolicyName, "Posted price and pay")];

    public string Basis { get; }

    public string Method { get; }

    public int RunsPerBatch => 1;

    public void Run(int policy, RandomSource random, RunOutcome outcome, Trace? trace) =>
        new WorkforceRun(this, WorkforceMechanism.For(terms), random, outcome, trace).Run();

    // Where few order, those far below the price are counted but not followed one by one.
    private Draws Valuations(RandomSource random) => followedShare == 1 ? new(block => world.Valuation.Fill(block, random)) : new(block =>
    {
        foreach (ref double valuation in block)
        {
            valuation = world.Valuation.UpperQuantile(random.Uniform() * followedShare);
        }
    });

    /// <summary>
    /// With so many providers busy: the mean time to the next event, the chance that it is an arrival, and one over a single job's chance.
    /// </summary>
    private readonly record struct Pace(double MeanGap, double ArrivalShare, double JobsPerShare);

    private readonly record struct QueuedCustomer(long Id, double Since, double Value);

    private sealed class WorkforceRun(
        WorkforceSimulation setting, WorkforceMechanism mechanism, RandomSource random, RunOutcome outcome, Trace? trace)
    {
        private readonly MarketDriver driver = new(mechanism, trace);
        private readonly Decisions made = new();
        private readonly WorkforceMarket world = setting.world;
        private readonly RingQueue<QueuedCustomer> waiting = [];
        private readonly Draws gaps = new(random.Split().FillExponential);
        private readonly Draws picks = new(random.Split().FillUniform);
        private readonly Draws valuations = setting.Valuations(random.Split());
        private readonly long[] busy = new long[setting.working + 1];
        private readonly double warmUp = setting.warmUp;
        private readonly double waitingCost = setting.world.WaitingCost;
        private readonly double unitsPerJob = setting.world.UnitsPerJob;
        private readonly WaitHistogram waits = outcome.Waits;
        private int busyCount;
        private double takings, pay, surplus;

        // The same menu is offered again and again, and need be read only once.
        private IReadOnlyList<MenuOption>? lastMenu;
        private MenuOption? option;
        private double fullPrice;

        public void Run()
        {
            // Starting with the usual number already busy spares a large fleet most of its settling.
            for (int provider = 1; provider <= setting.working; provider++)
            {
                if (provider <= setting.load)
                {
                    busy[busyCount++] = provider;
                }
                else
                {
                    TellSeldom(EventKind.ProviderArrives, 0, provider);
                }
            }

            long asked = Follow();
            double leastPay = setting.working == 0 ? 0 : ReservationWages();
            outcome.Customers += (long)Math.Round(asked / setting.followedShare);
            outcome.Takings += takings / setting.window;
            outcome.Pay += pay / setting.window;
            outcome.ConsumerSurplus += (surplus - takings) / setting.window;
            outcome.ProviderSurplus += (pay / setting.window) - leastPay;
        }

        // Arrivals and job times are exponential, so the next of them all comes at their total rate, and falls to each by its share of it.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private long Follow()
        {
            double now = 0;
            double end = setting.warmUp + setting.window;
            long customer = setting.working;
            long asked = 0;
            Pace[] paces = setting.paces;
            bool mayLose = setting.patience < end;
            while (true)
            {
                (double meanGap, double arrivalShare, double jobsPerShare) = paces[busyCount];
                now += gaps.Next() * meanGap;
                if (mayLose)
                {
                    LoseTheImpatient(Math.Min(now, end));
                }

                if (now >= end)
                {
                    return asked;
                }

                double pick = picks.Next();
                if (pick <= arrivalShare)
                {
                    asked += now >= warmUp ? 1 : 0;
                    Arrive(now, ++customer);
                }
                else
                {
                    ref long finished =
                        ref busy[Math.Min(double.ConvertToIntegerNative<int>((pick - arrivalShare) * jobsPerShare), busyCount - 1)];
                    long provider = finished;
                    finished = busy[--busyCount];
                    Record(Tell(EventKind.ProviderArrives, now, provider));
                }
            }
        }

        // As a MarketDriver would, but the mechanism's type is known here, so its rules are inlined into the loop.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ReadOnlySpan<Decision> Tell(EventKind kind, double time, long party, MenuOption? taken = null)
        {
            if (trace is not null)
            {
                return TellSeldom(kind, time, party, taken);
            }

            made.Clear();
            mechanism.Apply(new MarketEvent(kind, time, party) { Option = taken }, made);
            return made.All;
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private ReadOnlySpan<Decision> TellSeldom(EventKind kind, double time, long party, MenuOption? taken = null) =>
            driver.Apply(new MarketEvent(kind, time, party) { Option = taken });

        private void LoseTheImpatient(double before)
        {
            while (waiting.Count > 0 && waiting.First is var first && first.Since + setting.patience < before)
            {
                Record(TellSeldom(EventKind.Cancel, first.Since + setting.patience, first.Id));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Arrive(double now, long customer)
        {
            double valuation = valuations.Next();
            IReadOnlyList<MenuOption>? menu = Tell(EventKind.Ask, now, customer)[^1].Options;
            if (menu != lastMenu)
            {
                Read(menu);
            }

            if (option is null)
            {
                return;
            }

            double value = valuation * unitsPerJob;
            double gain = value - fullPrice;
            if (Math.Abs(gain) <= 1e-9 * value ? random.Uniform() < setting.tieShare : gain > 0)
            {
                waiting.Add(new QueuedCustomer(customer, now, value));
                Record(Tell(EventKind.Accept, now, customer, option));
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private void Read(IReadOnlyList<MenuOption>? menu)
        {
            lastMenu = menu;
            option = menu is [var only] ? only : null;
            fullPrice = option is null ? 0 : option.Price + (waitingCost * (option.ExpectedWait ?? 0));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Record(ReadOnlySpan<Decision> decisions)
        {
            foreach (ref readonly Decision decision in decisions)
            {
                bool counts = decision.Time >= warmUp;
                switch (decision.Kind)
                {
                    case DecisionKind.Serve:
                        busy[busyCount++] = decision.Provider;
                        QueuedCustomer served = waiting.Take();
                        if (counts)
                        {
                            waits.Add(decision.Time - served.Since);
                            surplus += served.Value - (waitingCost * (decision.Time - served.Since));
                        }

                        break;
                    case DecisionKind.Release:
                        QueuedCustomer lost = waiting.Take();
                        surplus -= counts ? waitingCost * (decision.Time - lost.Since) : 0;
                        break;
                    case DecisionKind.Charge when counts:
                        takings += decision.Amount;
                        break;
                    case DecisionKind.Pay when counts:
                        pay += decision.Amount;
                        break;
                }
            }
        }

        // What the cheapest providers would have earned elsewhere.
        private double ReservationWages() => setting.working == world.Providers
            ? world.Providers * world.ReservationWage.Mean
            : world.WageBill(setting.working) - world.ProviderSurplus(setting.working);
    }
}
