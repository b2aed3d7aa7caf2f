using System.Runtime.CompilerServices;
using Tarry.Logs.Trips;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>What a log holds for one plot, after its burn-in.</summary>
internal sealed class PlotSums
{
    private Thinning audited;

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

    public double WaitSeconds { get; private set; }

    public TermsAudit Prices { get; } = new();

    public TermsAudit Wages { get; } = new();

    /// <summary>The weight of the next trip in the audit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextAudited(int inFull) => audited.Next(inFull);

    /// <summary>Notes the fare of an added trip whose pay is not logged, and the terms that the schedule gave it.</summary>
    public void AddUnpaid(double fare, ArmMultipliers terms)
    {
        FaresWithoutPay += fare;
        PayBasis += fare * terms.Wage / terms.Price;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Trip trip)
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
            WaitSeconds += trip.Wait;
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
    /// <param name="weight">The trips that this one stands for.</param>
    public void Add(double logRatio, double excess, int weight)
    {
        Moved += weight * logRatio * excess;
        Asked += weight * logRatio * logRatio;
    }

    public void Add(TermsAudit other)
    {
        Moved += other.Moved;
        Asked += other.Asked;
    }
}
