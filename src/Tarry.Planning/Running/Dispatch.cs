using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Workforce;

namespace Tarry.Planning.Running;

/// <summary>Somebody on a trip that waits for a provider.</summary>
/// <param name="Party">Who.</param>
/// <param name="Charge">As of <paramref name="Since"/>.</param>
/// <param name="Since">When the trip began to wait.</param>
/// <param name="DecayRate">How fast the charge falls from then on, per hour.</param>
internal readonly record struct Passenger(long Party, double Charge, double Since, double DecayRate = 0)
{
    public double ChargeAt(double time) => DecayRate == 0 ? Charge : Charge * Math.Exp(-DecayRate * (time - Since));
}

/// <summary>A zone's trips and its free providers, paired in turn by the workforce mechanism. A trip has its first passenger's number.</summary>
internal sealed class Dispatch
{
    private readonly WorkforceMechanism line = new(price: null, wage: 0, unitsPerJob: 1, expectedWait: null);
    private readonly Dictionary<long, List<Passenger>> trips = [];
    private readonly Dictionary<long, long> tripOf = [];
    private readonly Decisions made = new();

    public int WaitingTrips => trips.Count;

    /// <summary>One passenger of each trip, in turn.</summary>
    public IEnumerable<long> InLine => line.InLine.Select(trip => trips[trip][0].Party);

    public bool Has(long party) => tripOf.ContainsKey(party);

    public void Add(double time, List<Passenger> passengers, double pay, Decisions decisions)
    {
        long trip = passengers[0].Party;
        Note(trip, passengers);
        var job = new MenuOption("trip", Price: 0, ExpectedWait: null) { Terms = [pay, 1] };
        Apply(new MarketEvent(EventKind.Accept, time, trip) { Option = job }, decisions);
    }

    /// <summary>False if the customer is on no trip. A trip goes on for as long as anybody is on it.</summary>
    public bool Remove(double time, long party, Decisions decisions)
    {
        if (!tripOf.Remove(party, out long trip))
        {
            return false;
        }

        List<Passenger> passengers = trips[trip];
        passengers.RemoveAll(passenger => passenger.Party == party);
        if (passengers.Count == 0)
        {
            trips.Remove(trip);
            Apply(new MarketEvent(EventKind.Cancel, time, trip), decisions);
        }

        return true;
    }

    public void Apply(in MarketEvent happening, Decisions decisions)
    {
        made.Clear();
        line.Apply(happening, made);
        PassOn(decisions);
    }

    public void Assign(double time, long party, long provider, Decisions decisions)
    {
        made.Clear();
        line.Assign(time, tripOf[party], provider, made);
        PassOn(decisions);
    }

    public IReadOnlyList<Gauge> Gauges(double time) => line.Gauges(time);

    public JsonObject Save()
    {
        IEnumerable<JsonArray> rows = trips.SelectMany(
            trip => trip.Value,
            (trip, rider) => new JsonArray(trip.Key, rider.Party, rider.Charge, rider.Since, rider.DecayRate));
        return new JsonObject { ["line"] = line.Save(), ["passengers"] = JsonText.List(rows, row => row) };
    }

    public void Restore(JsonObject state)
    {
        static Passenger Read(JsonArray row) => new((long?)row[1] ?? 0, (double?)row[2] ?? 0, (double?)row[3] ?? 0, (double?)row[4] ?? 0);
        line.Restore(state["line"] as JsonObject ?? []);
        IEnumerable<JsonArray> rows = (state["passengers"] as JsonArray ?? []).OfType<JsonArray>();
        foreach (IGrouping<long, JsonArray> trip in rows.GroupBy(row => (long?)row[0] ?? 0))
        {
            Note(trip.Key, [.. trip.Select(Read)]);
        }
    }

    private void PassOn(Decisions decisions)
    {
        foreach (Decision decision in made.All)
        {
            if (decision.Kind == DecisionKind.Serve)
            {
                Serve(decision, decisions);
            }
            else if (decision.Kind == DecisionKind.Pay)
            {
                decisions.Pay(decision.Time, decision.Party, decision.Amount);
            }
        }
    }

    private void Serve(in Decision service, Decisions decisions)
    {
        trips.Remove(service.Party, out List<Passenger>? passengers);
        foreach (Passenger passenger in passengers ?? [])
        {
            tripOf.Remove(passenger.Party);
            decisions.ServeAndCharge(service.Time, passenger.Party, service.Provider, passenger.ChargeAt(service.Time));
        }
    }

    private void Note(long trip, List<Passenger> passengers)
    {
        trips[trip] = passengers;
        foreach (Passenger passenger in passengers)
        {
            tripOf[passenger.Party] = trip;
        }
    }
}
