using Tarry.Numerics;

namespace Tarry.Planning.PerZone;

/// <summary>Finds the least multipliers at which the cells' best steps together make up what the two totals lack.</summary>
/// <param name="models">The cells that can move.</param>
/// <param name="tripsNeeded">The change that fare-weighted trips need; minus infinity where they are free.</param>
/// <param name="hoursNeeded">The same for provider hours, valued at mean earnings.</param>
/// <param name="tolerance">How far a total may miss.</param>
internal sealed class MultiplierSearch(LocalModel[] models, double tripsNeeded, double hoursNeeded, double tolerance)
{
    /// <summary>At this shadow price a total has all but the last word; one that is still short is out of reach.</summary>
    public const double Largest = 1000;
    private const int NewtonSteps = 8;

    public TotalsWorth From(TotalsWorth guess) => Newton(guess) ?? Bracketed(guess);

    // The totals are piecewise linear in the multipliers, so from a near guess Newton's method ends in a step or two.
    private TotalsWorth? Newton(TotalsWorth at)
    {
        const double Probe = 1e-6;
        for (int i = 0; i < NewtonSteps && at is { Trips: > 0 and < Largest, Hours: > 0 and < Largest }; i++)
        {
            (double trips, double hours) = Spare(at);
            if (Math.Abs(trips) <= tolerance && Math.Abs(hours) <= tolerance)
            {
                return at;
            }

            var byTrips = Spare(at with { Trips = at.Trips + Probe });
            var byHours = Spare(at with { Hours = at.Hours + Probe });
            double own = byTrips.Trips - trips, cross = byHours.Trips - trips, other = byHours.Hours - hours;
            double scale = Probe / ((own * other) - (cross * (byTrips.Hours - hours)));
            at = new TotalsWorth(
                at.Trips - (scale * ((other * trips) - (cross * hours))), at.Hours - (scale * ((own * hours) - ((byTrips.Hours - hours) * trips))));
        }

        return null;
    }

    // The dual is convex, so each total rises with its own multiplier, also while the other is kept at its best.
    private TotalsWorth Bracketed(TotalsWorth guess)
    {
        double hours = guess.Hours;
        TotalsWorth With(double trips) => new(trips, hours = double.IsFinite(hoursNeeded) ? Least(at => Spare(new(trips, at)).Hours, hours) : 0);
        return With(double.IsFinite(tripsNeeded) ? Least(trips => Spare(With(trips)).Trips, guess.Trips) : 0);
    }

    private double Least(Func<double, double> rising, double guess)
    {
        double Settled(double at) => rising(at) is var spare && Math.Abs(spare) <= tolerance ? 0 : spare;
        (double At, double Value) last = (guess, Settled(guess));
        for (double step = (last.Value < 0 ? 0.02 : -0.02) * (1 + guess); last.Value != 0; step *= 4)
        {
            double at = Math.Clamp(last.At + step, 0, Largest);
            if (at == last.At)
            {
                break;
            }

            (double At, double Value) next = (at, Settled(at));
            if ((next.Value < 0) != (last.Value < 0))
            {
                return Roots.Find(Settled, last, next, 1e-13);
            }

            last = next;
        }

        return last.At;
    }

    private (double Trips, double Hours) Spare(TotalsWorth multipliers)
    {
        double trips = 0, hours = 0;
        foreach (LocalModel model in models)
        {
            TermsStep step = model.Best(multipliers);
            trips += model.Trips.Dot(step);
            hours += model.Hours.Dot(step);
        }

        return (trips - tripsNeeded, hours - hoursNeeded);
    }
}
