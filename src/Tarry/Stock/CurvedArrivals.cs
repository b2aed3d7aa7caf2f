using System.Text.Json.Nodes;
using Tarry.Numerics;

namespace Tarry.Stock;

/// <summary>A prior on the rate, times a booking curve. Every question goes to the prior, with exposure in place of time.</summary>
internal sealed class CurvedArrivals(Arrivals prior, BookingCurve curve) : Arrivals
{
    internal override IReadOnlyList<double> Rates => prior.Rates;

    internal override Arrivals Prior => prior;

    internal override BookingCurve Curve => curve;

    public override double ExpectedRate(double time, int count) => curve.WeightAt(time) * prior.ExpectedRate(curve.Exposure(time), count);

    internal override JsonObject ToJson()
    {
        JsonObject json = prior.ToJson();
        json["curve"] = curve.ToJson();
        return json;
    }

    internal override Arrivals After(double time, int count) =>
        new CurvedArrivals(prior.After(curve.Exposure(time), count), curve.After(time));

    internal override Arrivals Thinned(double share) => new CurvedArrivals(prior.Thinned(share), curve);

    internal override IReadOnlyList<(double Rate, double Chance)> Cases() => prior.Cases();

    internal override double DrawRate(RandomSource random) => prior.DrawRate(random);

    internal override (double Low, double High) OpenCounts(double earliest, double time, double latest, double depth) =>
        prior.OpenCounts(curve.Exposure(earliest), curve.Exposure(time), curve.Exposure(latest), depth);

    internal override (int Index, double Lead) Likeliest(double time, int count) => prior.Likeliest(curve.Exposure(time), count);

    internal override double LearningSpeed(double time, int units, double discountRate)
    {
        double exposure = curve.Exposure(time);
        return curve.WeightAt(time) * prior.LearningSpeed(exposure, units, time > 0 ? discountRate * time / exposure : 0);
    }

    internal override double SteadyPace(double time, int count) => prior.SteadyPace(curve.Exposure(time), count);

    internal override double SlightEvidence(int count) => prior.SlightEvidence(count);
}
