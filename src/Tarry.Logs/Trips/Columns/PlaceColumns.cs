using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;

namespace Tarry.Logs.Trips.Columns;

/// <summary>
/// Pairs the columns that say where: an origin with a destination of the same kind, and each latitude with its longitude.
/// </summary>
internal static class PlaceColumns
{
    private const double LeastOverlap = 0.3;
    private const int FewestRows = 20;
    private const int MostGuesses = 20;

    public static void Settle(ColumnChoice choice)
    {
        // A log's only "stop" is where its trips begin.
        if (choice.IsOpen(TripField.Zone) && !choice.IsNamed(TripField.Destination) && choice[TripField.Destination] is { } only
            && choice.Header.Candidates.Any(candidate => candidate.Place == only && candidate.Field == TripField.Zone))
        {
            choice.Drop(TripField.Destination);
            choice.TakeBest(TripField.Zone);
        }

        if (choice.Header.City is null)
        {
            PassOverChannel(choice);
            MatchDestination(choice);
            GuessFromSharedValues(choice);
        }

        TakePoint(choice, TripField.PickupLatitude, TripField.PickupLongitude);
        if (choice.Has(TripField.PickupLatitude))
        {
            TakePoint(choice, TripField.DropoffLatitude, TripField.DropoffLongitude);
        }
        else
        {
            choice.Drop(TripField.DropoffLatitude);
            choice.Drop(TripField.DropoffLongitude);
        }
    }

    // Without a destination beside it, a "source" is the app or site that the order came from.
    private static void PassOverChannel(ColumnChoice choice)
    {
        if (choice[TripField.Zone] is { } zone && !choice.IsNamed(TripField.Zone) && !choice.Has(TripField.Destination)
            && choice.Name(zone).HasWord("source", "src")
            && !choice.Name(zone).Has(Sense.Zone | Sense.Station | Sense.Location | Sense.Region))
        {
            ColumnCandidate? other = choice.Free(TripField.Zone).FirstOrDefault();
            choice.Drop(TripField.Zone);
            if (other is not null)
            {
                choice.Take(other);
            }
        }
    }

    // Origins and destinations share their values; a station's name and a station's number do not.
    private static void MatchDestination(ColumnChoice choice)
    {
        if (choice[TripField.Zone] is not { } zone || choice[TripField.Destination] is not { } destination
            || choice.Contents(zone).Filled < FewestRows || Share(choice, zone, destination))
        {
            return;
        }

        if (!choice.IsNamed(TripField.Destination)
            && choice.Free(TripField.Destination).FirstOrDefault(other => Share(choice, zone, other.Place)) is { } otherEnd)
        {
            choice.Take(otherEnd);
        }
        else if (!choice.IsNamed(TripField.Zone)
            && choice.Free(TripField.Zone).FirstOrDefault(other => Share(choice, other.Place, destination)) is { } otherStart)
        {
            choice.Take(otherStart);
        }
        else if (choice.CertaintyOf(TripField.Destination) == Certainty.Likely)
        {
            choice.Drop(TripField.Destination);
        }
    }

    // Two columns of words that share most of their values, but differ from row to row, are where trips start and end.
    private static void GuessFromSharedValues(ColumnChoice choice)
    {
        const Sense OfPlaces = Sense.Plain | Sense.Name | Sense.Id | Sense.Zone | Sense.Station | Sense.Location | Sense.District
            | Sense.Region;
        if (!choice.IsOpen(TripField.Zone) && !choice.IsOpen(TripField.Destination))
        {
            return;
        }

        bool HoldsNames(int place) =>
            choice.Contents(place) is { Values.Count: >= 4, HoldsNumbers: false, HoldsWrittenTimes: false, HoldsWeekdayNames: false } cells
            && cells.Filled >= 3 * cells.Values.Count;
        int RowsThatDiffer(int first, int second) =>
            choice.Contents(first).Texts.Zip(choice.Contents(second).Texts).Count(row => row.First != row.Second);
        bool ArePair(int first, int second) => choice.Contents(first).Overlap(choice.Contents(second)) >= 0.8
            && 3 * RowsThatDiffer(first, second) > choice.Contents(first).Rows;
        int[] unexplained =
        [
            .. choice.Unread.Where(place => choice.Name(place).Words.All(word => (word.Sense & OfPlaces) != 0) && HoldsNames(place))
                .Take(MostGuesses),
        ];
        int[] Options(TripField field) =>
            choice.IsOpen(field) ? unexplained : [.. choice.Places.Where(entry => entry.Key == field).Select(entry => entry.Value)];
        int[] ends = Options(TripField.Destination);
        foreach (int first in Options(TripField.Zone).Where(HoldsNames))
        {
            foreach (int second in ends.Where(second => second != first && ArePair(first, second)))
            {
                choice.Set(TripField.Zone, first, choice.Has(TripField.Zone) ? choice.CertaintyOf(TripField.Zone) : Certainty.Guessed);
                choice.Set(
                    TripField.Destination,
                    second,
                    choice.Has(TripField.Destination) ? choice.CertaintyOf(TripField.Destination) : Certainty.Guessed);
                choice.Warnings.Add($"Trips are taken to go from {choice.Quoted(first)} to {choice.Quoted(second)}, "
                    + "as those columns share their values. "
                    + "If they do not, name others with --column zone=NAME and --column destination=NAME.");
                return;
            }
        }
    }

    private static bool Share(ColumnChoice choice, int first, int second) =>
        choice.Contents(first).Overlap(choice.Contents(second)) >= LeastOverlap;

    private static void TakePoint(ColumnChoice choice, TripField latitude, TripField longitude)
    {
        foreach ((TripField axis, TripField other) in (ReadOnlySpan<(TripField, TripField)>)[(latitude, longitude), (longitude, latitude)])
        {
            if (choice[other] is { } shared && choice.IsOpen(axis) && choice.Contents(shared).HoldsPoints)
            {
                choice.Set(axis, shared, choice.CertaintyOf(other));
            }

            choice.TakeBest(axis);
        }

        if (choice[latitude] is null && choice[longitude] is { } points && choice.IsOpen(latitude) && choice.Contents(points).HoldsPoints)
        {
            choice.Set(latitude, points, choice.CertaintyOf(longitude));
        }

        if (choice.Has(latitude) == choice.Has(longitude))
        {
            return;
        }

        (TripField alone, TripField missing) = choice.Has(latitude) ? (latitude, longitude) : (longitude, latitude);
        int place = choice[alone].GetValueOrDefault();
        if (choice.IsOpen(missing) && (choice.IsNamed(alone) || choice.Name(place).Has(Sense.Latitude | Sense.Longitude)))
        {
            choice.Warnings.Add($"Column {choice.Quoted(place)} is not read, as it is only half of a point. "
                + $"Name the other with --column {missing.Key()}=NAME.");
        }

        choice.Drop(alone);
    }
}
