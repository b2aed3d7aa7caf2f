using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Pooling.Evidence;

/// <summary>What one customer does: states a valuation, or takes a line of the short menu counted from the slowest, perhaps late.</summary>
internal readonly record struct RiderMove(double? Stated = null, int Line = -1, double Delay = 0)
{
    public MenuOption? From(IReadOnlyList<MenuOption> offer)
    {
        int place = Stated is not null ? 0 : offer.Count - 1 - Line;
        return place >= 0 && place < offer.Count ? offer[place] : null;
    }
}

/// <summary>What came of it.</summary>
/// <param name="Worth">What the service was worth when it came; 0 if it never did.</param>
/// <param name="Charge">What she paid.</param>
/// <param name="Discount">What money at that time counts for at her true arrival.</param>
internal readonly record struct RiderOutcome(double Worth, double Charge, double Discount)
{
    public double Utility => Discount * (Worth - Charge);
}

/// <summary>Lists the deviations of customers who arrive in one situation, for both pooling models.</summary>
/// <param name="where">The situation, as a phrase.</param>
/// <param name="play">Drives the mechanism through one future, for a valuation and a move.</param>
internal sealed class RiderDeviations(string where, Func<double, RiderMove, RandomSource, RiderOutcome> play)
{
    /// <summary>Each valuation tries stating each of the others, staying away and, if it is served, coming late.</summary>
    public IEnumerable<Deviation> OfStating(IReadOnlyList<double> valuations, IReadOnlyList<double> delays, double decayRate) =>
        valuations.SelectMany(valuation => Compare(
            valuation,
            new RiderMove(valuation),
            "stating it",
            [
                .. valuations.Where(other => other != valuation)
                    .Select(other => (DeviationKind.Misreport, $"states {Format.Number(other)}", new RiderMove(other))),
                .. delays.Select(delay =>
                    (DeviationKind.ArriveLate, $"asks {Format.Number(delay, 2)} later", new RiderMove(valuation
                        * Math.Exp(-decayRate * delay), Delay: delay))),
            ]));

    /// <summary>Those at the ends of each option's band, who are the most tempted, try the options on either side.</summary>
    public IEnumerable<Deviation> OfChoosing(IReadOnlyList<PoolingOption> slowestFirst)
    {
        for (int line = 0; line < slowestFirst.Count; line++)
        {
            double edge = slowestFirst[line].FromValuation;
            string Name(int other) => other switch
            {
                < 0 => "nothing",
                _ when slowestFirst[other].IsImmediate => "service at once",
                _ => $"the option at {Format.Number(slowestFirst[other].Price)}",
            };
            foreach ((int own, int other) in new[] { (line, line - 1), (line - 1, line) })
            {
                (DeviationKind, string, RiderMove) instead =
                    (DeviationKind.OtherOption, $"takes {Name(other)} in place of {Name(own)}", new RiderMove(Line: other));
                foreach (Deviation deviation in Compare(edge, new RiderMove(Line: own), $"taking {Name(own)}", other < 0 ? [] : [instead]))
                {
                    yield return deviation;
                }
            }
        }
    }

    private IEnumerable<Deviation> Compare(
        double valuation, RiderMove straight, string doing, (DeviationKind Kind, string What, RiderMove Move)[] others)
    {
        string who = $"a customer of valuation {Format.Number(valuation)} {where}";
        foreach ((DeviationKind kind, string what, RiderMove move) in others)
        {
            yield return new(
                kind, $"{who} {what}", random => play(valuation, move, random.Copy()).Utility - play(valuation, straight, random).Utility);
        }

        if (straight.Stated is not null || straight.Line >= 0)
        {
            yield return new(
                DeviationKind.StayAway, $"{who} stays away instead of {doing}", random => -play(valuation, straight, random).Utility);
            yield return new(DeviationKind.Overpay, $"{who} pays more than the service is worth after {doing}", random =>
            {
                RiderOutcome rider = play(valuation, straight, random);
                return rider.Charge - rider.Worth;
            });
        }
    }
}
