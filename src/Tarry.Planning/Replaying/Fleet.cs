using Tarry.Mechanisms;
using Tarry.Simulation;
using Tarry.Workforce;

namespace Tarry.Planning.Replaying;

/// <summary>One trip of a provider, with all its riders. Times are in hours.</summary>
/// <param name="Ready">When it joins the queue.</param>
/// <param name="Duration">At a whole provider's pace.</param>
/// <param name="Riders">How many it carries.</param>
internal readonly record struct Job(double Ready, double Duration, int Riders);

/// <summary>
/// A zone's providers, dispatched by the workforce mechanism. A fractional number of them is today's nearest whole number,
/// working faster or slower by the rest, so that policies differ in capacity and not in rounding.
/// </summary>
internal sealed class Fleet
{
    // Options carry their own terms, so one dispatcher serves every cell's prices.
    private readonly MarketDriver dispatcher = new(new WorkforceMechanism(null, 0, 1, null));
    private readonly PriorityQueue<int, double> returns = new();
    private readonly List<Job> jobs = [];
    private readonly List<bool> isBusy = [];
    private int size, waiting, free;
    private double pace = 1, hoursPerJob;
    private Ledger ledger;

    public Ledger Ledger => ledger;

    public double NextReturn => returns.TryPeek(out _, out double time) ? time : double.PositiveInfinity;

    /// <summary>What an app would tell a customer who orders now.</summary>
    public double ExpectedWait => free > 0 ? 0 : (waiting + 1) * hoursPerJob;

    public void Staff(double time, CellTerms terms)
    {
        int before = size;
        size = (int)Math.Max(1, Math.Round(terms.Cell.Today.Providers));
        (pace, hoursPerJob) = (terms.Providers / size, terms.Cell.Observed.Duration / terms.Providers);
        isBusy.AddRange(Enumerable.Repeat(false, Math.Max(0, size - isBusy.Count)));
        for (int provider = Math.Min(before, size); provider < Math.Max(before, size); provider++)
        {
            if (!isBusy[provider])
            {
                free += provider < size ? 1 : -1;
                Book(provider < size ? dispatcher.ProviderArrives(time, provider + 1) : dispatcher.ProviderLeaves(time, provider + 1));
            }
        }
    }

    public void Take(Job job, MenuOption option)
    {
        jobs.Add(job);
        waiting++;
        Book(dispatcher.Accept(job.Ready, jobs.Count, option));
    }

    /// <summary>The next provider finishes a trip, and stays on if still wanted.</summary>
    public void Return()
    {
        returns.TryDequeue(out int provider, out double time);
        isBusy[provider] = false;
        if (provider < size)
        {
            free++;
            Book(dispatcher.ProviderArrives(time, provider + 1));
        }
    }

    private void Book(ReadOnlySpan<Decision> decisions)
    {
        foreach (ref readonly Decision decision in decisions)
        {
            ledger.Takings += decision.Kind == DecisionKind.Charge ? decision.Amount : 0;
            ledger.Pay += decision.Kind == DecisionKind.Pay ? decision.Amount : 0;
            if (decision.Kind == DecisionKind.Serve)
            {
                (Job job, int provider) = (jobs[(int)decision.Party - 1], (int)decision.Provider - 1);
                (waiting, free, isBusy[provider]) = (waiting - 1, free - 1, true);
                returns.Enqueue(provider, decision.Time + (job.Duration / pace));
                ledger.Trips += job.Riders;
                ledger.QueueHours += job.Riders * (decision.Time - job.Ready);
            }
        }
    }
}
