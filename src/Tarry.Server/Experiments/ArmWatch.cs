using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Inference;
using Tarry.Server.Journal;

namespace Tarry.Server.Experiments;

/// <summary>Counts each arm's quotes, orders and waits into a market's header, and judges the guardrails by them.</summary>
internal sealed class ArmWatch(Experiment experiment, ExperimentStanding standing)
{
    /// <summary>
    /// The guardrails are judged whenever quotes have grown by a twentieth. That is about a hundred times while they grow a hundredfold,
    /// and the chance of a false stop is split among as many readings.
    /// </summary>
    private const int Readings = 100, GrowthBetweenReadings = 20, LeastQuotesBetween = 20;

    /// <summary>With fewer groups in an arm, one odd block could stop the test.</summary>
    private const int LeastGroups = 3;

    /// <summary>The tallies of orders that are still waiting, by their numbers.</summary>
    private readonly Dictionary<long, int[]> waiting = [];
    private long quotes = standing.Arms.Sum(arm => arm.Quotes.Sum());

    public void Quoted(ArmTerms terms)
    {
        Add(terms.Tallies, arm => arm.Quotes, 1);
        quotes += terms.Tallies.Length;
    }

    public void Ordered(long number, ArmTerms terms)
    {
        Add(terms.Tallies, arm => arm.Orders, 1);
        Resume(number, terms);
    }

    /// <summary>Takes up an order that was counted before a restart.</summary>
    public void Resume(long number, ArmTerms terms) => waiting[number] = terms.Tallies;

    /// <summary>A customer who gives up has waited too; counting only the served would hide the worst waits.</summary>
    public void Ended(long number, TimeSpan waited)
    {
        if (waiting.Remove(number, out int[]? tallies))
        {
            Add(tallies, arm => arm.Ended, 1);
            Add(tallies, arm => arm.WaitSeconds, (long)Math.Round(Math.Max(0, waited.TotalSeconds)));
        }
    }

    /// <summary>The guardrail that is clearly broken, if it is time to look.</summary>
    public string? Breach()
    {
        if (quotes - standing.CheckedAt < Math.Max(LeastQuotesBetween, standing.CheckedAt / GrowthBetweenReadings))
        {
            return null;
        }

        standing.CheckedAt = quotes;
        return experiment.Factors
            .Select((factor, place) => new StopRule(experiment.Guardrails, factor, Confidence.Interim(Readings)).Breach(
                Ratios(place, arm => arm.Orders, arm => arm.Quotes, scale: 1),
                Ratios(place, arm => arm.WaitSeconds, arm => arm.Ended, scale: 1 / 60.0)))
            .FirstOrDefault(breach => breach is not null);
    }

    private void Add(int[] tallies, Func<ArmTally, long[]> counts, long amount)
    {
        foreach (int tally in tallies)
        {
            counts(standing.Arms[tally / ArmTally.Groups])[tally % ArmTally.Groups] += amount;
        }
    }

    private ArmLevels? Ratios(int factor, Func<ArmTally, long[]> top, Func<ArmTally, long[]> bottom, double scale)
    {
        ArmTally control = standing.Arms[2 * factor];
        ArmTally treated = standing.Arms[(2 * factor) + 1];
        int groups = Math.Min(bottom(control).Count(count => count > 0), bottom(treated).Count(count => count > 0));
        Linearised Ratio(ArmTally arm)
        {
            double total = bottom(arm).Sum();
            double ratio = top(arm).Sum() / total;
            return scale * new Linearised(
                ratio, [.. top(arm).Zip(bottom(arm), (above, below) => (above - (ratio * below)) / total)], groups);
        }

        return groups < LeastGroups ? null : new ArmLevels(Ratio(control), Ratio(treated));
    }
}
