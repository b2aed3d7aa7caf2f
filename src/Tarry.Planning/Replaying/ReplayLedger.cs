namespace Tarry.Planning.Replaying;

/// <summary>What a replay adds up. Times are in hours.</summary>
internal record struct ReplayLedger
{
    public double Trips, Takings, Pay, ProviderHours;

    /// <summary>Each trip counted at today's price of its cell.</summary>
    public double FareWeightedTrips;

    /// <summary>Orders that no provider came for.</summary>
    public double Unserved;

    /// <summary>Waiting for a provider to be free, and then to come.</summary>
    public double WaitHours;

    /// <summary>Waiting that customers chose in return for a lower price.</summary>
    public double ChosenHours;

    /// <summary>How far providers drove to customers, on the replay's map.</summary>
    public double PickupDistance;

    /// <summary>Trips that were shared, or took the wait-and-save tier.</summary>
    public double MenuTrips;

    public readonly double Profit => Takings - Pay;

    public readonly double MeanWait => Trips > 0 ? WaitHours / Trips : 0;

    public static ReplayLedger Sum(IEnumerable<ReplayLedger> parts, double factor = 1) =>
        parts.Aggregate(default(ReplayLedger), (sofar, part) => new ReplayLedger
        {
            Trips = sofar.Trips + (factor * part.Trips),
            Takings = sofar.Takings + (factor * part.Takings),
            Pay = sofar.Pay + (factor * part.Pay),
            ProviderHours = sofar.ProviderHours + (factor * part.ProviderHours),
            FareWeightedTrips = sofar.FareWeightedTrips + (factor * part.FareWeightedTrips),
            Unserved = sofar.Unserved + (factor * part.Unserved),
            WaitHours = sofar.WaitHours + (factor * part.WaitHours),
            ChosenHours = sofar.ChosenHours + (factor * part.ChosenHours),
            PickupDistance = sofar.PickupDistance + (factor * part.PickupDistance),
            MenuTrips = sofar.MenuTrips + (factor * part.MenuTrips),
        });
}
