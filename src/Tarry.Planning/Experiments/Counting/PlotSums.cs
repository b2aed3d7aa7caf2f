using Tarry.Logs.Trips;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>What a log holds for one plot, after its burn-in.</summary>
internal sealed class PlotSums
{
    public double Requests { get; private set; }

    public double Trips { get; private set; }

    public double Unserved { get; private set; }

    public double TripsWithFare { get; private set; }

    public double Fares { get; private set; }

    /// <summary>Of the trips that have a fare too.</summary>
    public double Pay { get; private set; }

    public double FaresWithoutPay { get; private set; }

    /// <summary>The same fares, with the schedule's price multiplier taken out and its wage multiplier put in.</summary>
    public double PayBasis { get; private set; }

    public double TripsWithWait { get; private set; }

    public double WaitMinutes { get; private set; }

    public TermsAudit Prices { get; } = new();

    public TermsAudit Wages { get; } = new();

    /// <param name="trip">A request of any status.</param>
    /// <param name="wageOverPrice">The ratio of the multipliers that the schedule gave it.</param>
    public void Add(in Trip trip, double wageOverPrice)
    {
        Requests++;
        if (trip.Status != TripStatus.Completed)
        {
            Unserved += trip.Status == TripStatus.Unserved ? 1 : 0;
            return;
        }

        Trips++;
        if (trip.Wait >= 0)
        {
            TripsWithWait++;
            WaitMinutes += trip.Wait / 60;
        }

        if (double.IsNaN(trip.Fare))
        {
            return;
        }

        TripsWithFare++;
        Fares += trip.Fare;
        if (trip.Pay > 0)
        {
            Pay += trip.Pay;
        }
        else
        {
            FaresWithoutPay += trip.Fare;
            PayBasis += trip.Fare * wageOverPrice;
        }
    }
}

/// <summary>
/// Sums for regressing what was charged or paid on what the schedule asked for. Between the arms, <see cref="Moved"/> over
/// <see cref="Asked"/> differs by 1 where the schedule was followed, and by 0 where it was ignored.
/// </summary>
internal sealed class TermsAudit
{
    public double Moved { get; private set; }

    public double Asked { get; private set; }

    /// <param name="logRatio">Of the treated arm's multiplier to the control's, for this trip.</param>
    /// <param name="excess">The log of the amount over the usual one.</param>
    public void Add(double logRatio, double excess)
    {
        Moved += logRatio * excess;
        Asked += logRatio * logRatio;
    }

    public void Add(TermsAudit other)
    {
        Moved += other.Moved;
        Asked += other.Asked;
    }
}
