using Tarry.Output;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;

namespace Tarry.Server.Plans;

/// <summary>How far a new plan moves the price or pay of one trip.</summary>
/// <param name="What">"price" or "pay".</param>
/// <param name="Where">The zone and hours, in words.</param>
/// <param name="From">Under the served plan.</param>
/// <param name="To">Under the new one.</param>
internal sealed record PriceMove(string What, string Where, double From, double To)
{
    /// <summary>At least 1, for a rise and a fall alike.</summary>
    public double Factor => From == To ? 1 : Math.Max(From, To) / Math.Max(Math.Min(From, To), 0);

    /// <summary>
    /// Over all places and hours that both plans price, for like trips. If there are none, their average prices are compared.
    /// </summary>
    public static PriceMove? Largest(ServedPlan served, ServedPlan next)
    {
        PriceMove? largest = CellPairs(served, next).SelectMany(pair => Between(pair.Old, pair.New, pair.Label)).MaxBy(move => move.Factor);
        if (largest is not null || served.Document.Cells.Count == 0 || next.Document.Cells.Count == 0)
        {
            return largest;
        }

        static double Average(ServedPlan plan) => plan.Document.Cells.Average(cell => cell.Planned.Price);
        return new PriceMove("price", "on average", Average(served), Average(next));
    }

    public string InWords(Units units) => $"the {What} of a trip {Where} from {units.Money(From)} to {units.Money(To)}";

    private static IEnumerable<(StoredCell Old, StoredCell New, string Label)> CellPairs(ServedPlan served, ServedPlan next)
    {
        foreach (ServedZone zone in next.Zones)
        {
            IEnumerable<string> places = zone.Stored.Members.Select(member => member.Key).DefaultIfEmpty(zone.Key);
            foreach (ServedZone old in places.Select(served.FindZone).OfType<ServedZone>().Distinct())
            {
                (StoredCell? Old, StoredCell? New) last = default;
                for (DateTime hour = default; hour < DateTime.MinValue.AddDays(7); hour = hour.AddHours(1))
                {
                    if (old.CellAt(hour) is { } before
                        && zone.CellAt(hour) is { } after
                        && !(ReferenceEquals(before, last.Old) && ReferenceEquals(after, last.New)))
                    {
                        last = (before, after);
                        yield return (before, after, zone.Stored.Label);
                    }
                }
            }
        }
    }

    // Each way of asking has numbers of its own in the file: without a distance, with one, and with minutes too.
    private static IEnumerable<PriceMove> Between(StoredCell old, StoredCell next, string label)
    {
        string where = $"from {label} on {next.When}";
        double? distance = next.Measured.Distance;
        double price = old.PriceFor(distance);
        double pay = old.WageFor(distance);
        yield return new PriceMove("price", where, price, next.Planned.Price);
        yield return new PriceMove("pay", where, pay, next.Planned.Wage);
        foreach (double? minutes in new[] { null, next.Measured.DurationMinutes })
        {
            yield return new PriceMove("price", where, old.PriceFor(distance, minutes), next.PriceFor(distance, minutes));
            yield return new PriceMove("pay", where, old.WageFor(distance, minutes), next.WageFor(distance, minutes));
        }
    }
}
