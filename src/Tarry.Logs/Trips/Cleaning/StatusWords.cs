using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Cleaning;

/// <summary>What the usual words in a status column mean.</summary>
internal static class StatusWords
{
    // Tried in this order, since "cancelled: no driver found" is a request that nobody served.
    private static readonly (TripStatus Status, string Parts)[] Phrases =
    [
        (TripStatus.Unserved,
            "unserved notserved nocar nodriver nocourier noprovider novehicle nosupply drivernotfound unavailable unfulfilled unfilled "
            + "unmatched unassigned expired timeout timedout rejected"),
        (TripStatus.Cancelled,
            "cancel noshow abandon abort withdrawn void refunded failed incomplete uncompleted notcomplete undelivered notdelivered storniert "
            + "annul"),
    ];

    private static readonly string[] Completed =
    [
        "completed", "complete", "done", "finished", "delivered", "served", "fulfilled", "success", "successful", "succeeded", "ok", "paid",
        "closed", "ended", "droppedoff", "abgeschlossen", "termine", "terminee", "completado",
    ];

    private static readonly string[] Subjects = ["", "trip", "ride", "order", "delivery", "job"];

    public static bool IsUnfinished(string word) =>
        ColumnNames.Fold(word) is "dispatched" or "open" or "waiting" or "pending" or "inprogress" or "ongoing" or "enroute";

    public static TripStatus? Meaning(string word, IReadOnlyDictionary<string, TripStatus> given)
    {
        foreach ((string own, TripStatus status) in given.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            if (own.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return status;
            }
        }

        string folded = ColumnNames.Fold(word);
        foreach ((TripStatus status, string parts) in Phrases)
        {
            if (parts.Split(' ').Any(part => folded.Contains(part, StringComparison.Ordinal)))
            {
                return status;
            }
        }

        return Subjects.Any(subject => folded.StartsWith(subject, StringComparison.Ordinal) && Completed.Contains(folded[subject.Length..]))
            ? TripStatus.Completed
            : null;
    }
}
