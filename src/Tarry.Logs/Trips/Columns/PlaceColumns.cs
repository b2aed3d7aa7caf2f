using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;

namespace Tarry.Logs.Trips.Columns;

/// <summary>Pairs the columns that say where: an origin with a destination of the same kind, and each latitude with its longitude.</summary>
internal static class PlaceColumns
{
    private const double LeastOverlap = 0.3;
    private const int FewestRows = 20;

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
            MatchDestination(choice);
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

    private static bool Share(ColumnChoice choice, int first, int second) => choice.Contents(first).Overlap(choice.Contents(second)) >= LeastOverlap;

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
            choice.Warnings.Add($"Column {choice.Quoted(place)} is not read, as it is only half of a point. Name the other with --column {missing.Key()}=NAME.");
        }

        choice.Drop(alone);
    }
}
