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
            + "unmatched unassigned expired timeout timedout rejected unfullfilled nomatch notfound sinconductor semmotorista "
            + "keinfahrer 无车 未接单"),
        (TripStatus.Cancelled,
            "cancel didnotshow noshow abandon abort withdrawn void refunded failed incomplete uncompleted notcomplete undelivered "
            + "notdelivered unsuccess didnotrespond returned storniert fehlgeschlagen abgebrochen annul anulad fallido "
            + "отмен 取消 キャンセル 취소 iptal dibatalkan"),
    ];

    private static readonly string[] Completed =
    [
        "completed", "complete", "done", "finished", "delivered", "served", "fulfilled", "success", "successful", "succeeded", "ok",
        "paid", "closed", "ended", "droppedoff", "dropoff", "abgeschlossen", "termine", "terminee", "completado", "completada",
        "finalizado", "finalizada", "entregado", "entregue", "realizado", "concluido", "concluida", "terminado", "livre", "livree",
        "effectue", "geliefert", "zugestellt", "beendet", "completato", "consegnato", "voltooid", "selesai", "tamamlandi", "завершен",
        "завершена", "выполнен", "доставлен", "完成", "已完成", "完了", "완료", "ontime", "delayed", "late", "early", "deliveredlate",
        "deliveredontime", "faresplit",
    ];

    private static readonly string[] Unfinished =
    [
        "dispatched", "open", "waiting", "pending", "inprogress", "ongoing", "enroute", "intransit", "processing", "preparing",
        "outfordelivery", "requested", "scheduled", "assigned", "started", "pickedup", "pendiente", "encurso", "encours",
    ];

    private static readonly string[] Subjects = ["", "trip", "ride", "order", "delivery", "job", "booking", "successfully"];

    public static bool IsUnfinished(string word) => Unfinished.Contains(ColumnNames.Fold(word));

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
