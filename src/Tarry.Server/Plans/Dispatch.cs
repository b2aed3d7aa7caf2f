using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Workforce;

namespace Tarry.Server.Plans;

/// <summary>Somebody on a trip that waits for a provider. The charge stands as of <paramref name="Since"/>, and falls by its rate an hour from then.</summary>
internal readonly record struct Passenger(long Party, double Charge, double Since, double DecayRate = 0);

/// <summary>A zone's trips and its free providers, paired in turn by the workforce mechanism. A trip is known to it by its first passenger's number.</summary>
internal sealed class Dispatch
{
    private readonly WorkforceMechanism line = new(price: null, wage: 0, unitsPerJob: 1, expectedWait: null);
    private readonly Dictionary<long, List<Passenger>> trips = [];
    private readonly Dictionary<long, long> tripOf = [];
    private readonly Decisions made = new();

    public bool HasTrips => trips.Count > 0;

    public void Add(double time, List<Passenger> passengers, double pay, Decisions decisions)
    {
        long trip = passengers[0].Party;
        Note(trip, passengers);
        Apply(new MarketEvent(EventKind.Accept, time, trip) { Option = new MenuOption("trip", 0, null) { Terms = [pay, 1] } }, decisions);
    }

    /// <summary>False if the customer is on no trip. A trip goes on for as long as anybody is on it.</summary>
    public bool Remove(double time, long party, Decisions decisions)
    {
        if (!tripOf.Remove(party, out long trip))
        {
            return false;
        }

        trips[trip].RemoveAll(passenger => passenger.Party == party);
        if (trips[trip].Count == 0 && trips.Remove(trip))
        {
            Apply(new MarketEvent(EventKind.Cancel, time, trip), decisions);
        }

        return true;
    }

    public void Apply(in MarketEvent happening, Decisions decisions)
    {
        made.Clear();
        line.Apply(happening, made);
        foreach (Decision decision in made.All)
        {
            if (decision.Kind == DecisionKind.Serve && trips.Remove(decision.Party, out List<Passenger>? passengers))
            {
                foreach ((long party, double charge, double since, double decayRate) in passengers)
                {
                    tripOf.Remove(party);
                    decisions.ServeAndCharge(decision.Time, party, decision.Provider, charge * Math.Exp(-decayRate * (decision.Time - since)));
                }
            }
            else if (decision.Kind == DecisionKind.Pay)
            {
                decisions.Pay(decision.Time, decision.Party, decision.Amount);
            }
        }
    }

    public IReadOnlyList<Gauge> Gauges(double time) => line.Gauges(time);

    public JsonObject Save() => new()
    {
        ["line"] = line.Save(),
        ["passengers"] = JsonText.List(
            trips.SelectMany(trip => trip.Value, (trip, rider) => new JsonArray(trip.Key, rider.Party, rider.Charge, rider.Since, rider.DecayRate)), row =>
                row),
    };

    public void Restore(JsonObject state)
    {
        line.Restore(state["line"] as JsonObject ?? []);
        foreach (IGrouping<long, JsonArray> trip in (state["passengers"] as JsonArray ?? []).OfType<JsonArray>().GroupBy(row => (long?)row[0] ?? 0))
        {
            Note(trip.Key, [.. trip.Select(row => new Passenger((long?)row[1] ?? 0, (double?)row[2] ?? 0, (double?)row[3] ?? 0, (double?)row[4] ?? 0))]);
        }
    }

    private void Note(long trip, List<Passenger> passengers)
    {
        trips[trip] = passengers;
        passengers.ForEach(passenger => tripOf[passenger.Party] = trip);
    }
}
