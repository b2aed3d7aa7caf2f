using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Stock;

/// <summary>
/// Weights that multiply the arrival rate, each from its time on. Exposure is their integral: the time in which as many buyers
/// would have come at a weight of 1. It is all that the seller's belief depends on.
/// </summary>
internal sealed class BookingCurve
{
    public const int MostSteps = 60;

    // A weight of 0 stands as this share of the highest, so that exposure always grows and can be turned back into time.
    private const double NextToNothing = 1e-9;

    private readonly (double From, double Weight)[] given;
    private readonly double[] starts;
    private readonly double[] weights;
    private readonly double[] exposures;

    private BookingCurve((double From, double Weight)[] given, double least)
    {
        this.given = given;
        (double From, double Weight)[] steps = given is [(0, _), ..] ? given : [(0, 1), .. given];
        starts = Array.ConvertAll(steps, step => step.From);
        weights = Array.ConvertAll(steps, step => Math.Max(step.Weight, least));
        exposures = new double[steps.Length];
        for (int i = 1; i < steps.Length; i++)
        {
            exposures[i] = exposures[i - 1] + (weights[i - 1] * (starts[i] - starts[i - 1]));
        }
    }

    public static BookingCurve Flat { get; } = new([], 0);

    /// <summary>The times after 0 at which the weight changes.</summary>
    public IEnumerable<double> Changes => starts.Skip(1);

    public IReadOnlyList<double> Weights => weights;

    /// <summary>The paper asks only that the rate be bounded and depend on no more than the time and the count so far.</summary>
    public static BookingCurve Of(IEnumerable<(double From, double Weight)> steps)
    {
        (double From, double Weight)[] given = [.. steps];
        Require.That(given.Length <= MostSteps, "curve", $"There are {Format.Number(given.Length)} steps.", $"Give at most {MostSteps}.");
        for (int i = 0; i < given.Length; i++)
        {
            Require.NotNegative(given[i].From, $"curve.{i}.from");
            Require.Between(given[i].Weight, 0, 1e9, $"curve.{i}.weight");
            Require.That(
                i == 0 || given[i].From > given[i - 1].From,
                $"curve.{i}.from",
                $"{Format.Exact(given[i].From)} is out of order.",
                "List the steps by rising time.");
        }

        double highest = new BookingCurve(given, 0).weights.Max();
        Require.That(highest > 0, "curve", "No buyer ever arrives.", "Give some step a weight above 0.");
        return new BookingCurve(given, NextToNothing * highest);
    }

    public double WeightAt(double time) => weights[StepAt(time)];

    public double Exposure(double time)
    {
        int step = StepAt(time);
        return exposures[step] + (weights[step] * (time - starts[step]));
    }

    public double TimeOf(double exposure)
    {
        int step = Math.Max(0, Grid.Floor(exposures, exposure));
        return starts[step] + ((exposure - exposures[step]) / weights[step]);
    }

    /// <summary>What is left from this time on, counted from 0.</summary>
    public BookingCurve After(double time)
    {
        IEnumerable<(double, double)> later = starts.Zip(weights).Skip(StepAt(time) + 1).Select(step => (step.First - time, step.Second));
        return new BookingCurve([(0, WeightAt(time)), .. later], 0);
    }

    public JsonArray ToJson() => JsonText.List(given, step => new JsonObject { ["from"] = step.From, ["weight"] = step.Weight });

    private int StepAt(double time) => starts.Length == 1 ? 0 : Math.Max(0, Grid.Floor(starts, time));
}
