using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>Gives each field its column: the one that the user named, else the best-named one whose first rows hold that kind of value.</summary>
internal sealed class ColumnFinder(Table table, IReadOnlyDictionary<TripField, string> named)
{
    private const string SetTime = "Name the column of request or pickup times, as in --column requestTime=NAME.";

    private readonly List<ColumnCandidate> candidates =
    [
        .. table.Header.SelectMany((name, place) => FieldNames.Match(name).Select(match => new ColumnCandidate(place, match)))
            .Where(entry => !FieldNames.IsAmbiguous(table.Header[entry.Place], table.Header)).OrderBy(entry => (int)entry.Match.Field).ThenBy(entry => entry.Match.Rank),
    ];

    private readonly List<Refusal> refused = [];

    public (Dictionary<TripField, int> Places, Sample Sample) Find()
    {
        bool wantsDate = false;
        while (true)
        {
            Dictionary<TripField, int> places = Assign(wantsDate);
            var sample = new Sample(table, places);
            if (RefuseMisfits(places, sample))
            {
                continue;
            }

            TripField start = places.ContainsKey(TripField.RequestTime) ? TripField.RequestTime : TripField.PickupTime;
            if (sample.HasTimesOfDay(start) && !places.ContainsKey(TripField.Date))
            {
                Sample.Cell first = sample[start].First(cell => cell.Time.IsTimeOfDay);
                wantsDate = !wantsDate ? true : throw new BadInputException(
                    $"{first.Quoted} has no date.", "Name the column of dates with --column date=NAME.", table.Place(first.Line, places[start]), table.Path);
                continue;
            }

            foreach ((TripField field, int place, BadInputException why) in refused.Where(entry => !places.ContainsKey(entry.Field)
                && !places.ContainsValue(entry.Place)))
            {
                table.Warn($"Column {Format.Quoted(table.Header[place])} is not read as {field.Key()}: "
                    + $"{why.Cause} Name another with --column {field.Key()}=NAME.");
            }

            return (places, sample);
        }
    }

    // A dictionary that is only added to keeps its order, and costs a short run far less compiling than a sorted one.
    private static Dictionary<TripField, int> InFieldOrder(Dictionary<TripField, int> places)
    {
        Dictionary<TripField, int> ordered = [];
        foreach (TripField field in Enum.GetValues<TripField>())
        {
            if (places.TryGetValue(field, out int place))
            {
                ordered.Add(field, place);
            }
        }

        return ordered;
    }

    private bool RefuseMisfits(Dictionary<TripField, int> places, Sample sample)
    {
        int before = refused.Count;
        foreach ((TripField field, int place) in places)
        {
            if (sample.Misfit(field) is var (line, cause))
            {
                var why = new BadInputException(
                    cause, $"Mend the column, or name another with --column {field.Key()}=NAME.", table.Place(line, place), table.Path);

                refused.Add(named.ContainsKey(field) ? throw why : new Refusal(field, place, why));
            }
        }

        return refused.Count > before;
    }

    private Dictionary<TripField, int> Assign(bool wantsDate)
    {
        var places = new Dictionary<TripField, int>();
        foreach ((TripField field, string name) in named.Where(entry => entry.Value.Length > 0).OrderBy(entry => entry.Key))
        {
            places[field] = table.Require(name);
        }

        foreach ((int place, NameMatch match) in candidates)
        {
            bool wanted = match.Field switch { TripField.Date => wantsDate, TripField.Cancelled => !places.ContainsKey(TripField.Status), _ => true };
            if (wanted && !named.ContainsKey(match.Field))
            {
                Take(places, match.Field, place);
            }
        }

        // A column called "date" often holds the time as well.
        if (!places.ContainsKey(TripField.RequestTime) && !places.ContainsKey(TripField.PickupTime))
        {
            IEnumerable<int> dates = places.Remove(TripField.Date, out int given)
                ? [given]
                : candidates.Where(entry => entry.Match.Field == TripField.Date).Select(entry => entry.Place);
            foreach (int place in dates)
            {
                Take(places, TripField.RequestTime, place);
            }
        }

        return places.ContainsKey(TripField.RequestTime) || places.ContainsKey(TripField.PickupTime) ? InFieldOrder(places) : throw NoTime();
    }

    private void Take(Dictionary<TripField, int> places, TripField field, int place)
    {
        if (!places.ContainsKey(field) && !places.ContainsValue(place) && !refused.Exists(entry => entry.Field == field && entry.Place == place))
        {
            places[field] = table.Single(table.PlacesOf(name => name.Equals(table.Header[place], StringComparison.OrdinalIgnoreCase)));
        }
    }

    private BadInputException NoTime() => refused.Find(entry => entry.Field <= TripField.PickupTime)?.Why ?? new BadInputException(
        $"No column holds the time of a trip; the columns are {table.ListColumns()}.",
        candidates.Count == 0 ? $"Check that the file has a header. {SetTime}" : SetTime,
        file: table.Path);

    private sealed record ColumnCandidate(int Place, NameMatch Match);

    private sealed record Refusal(TripField Field, int Place, BadInputException Why);
}
