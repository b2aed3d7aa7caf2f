using Tarry.Server.Storage;

namespace Tarry.Server.Archives;

/// <summary>The file in the archive folder that holds a stretch of a journal. Both ends are included.</summary>
internal sealed record ArchivedStretch(long First, long Last, string File);

/// <summary>The store's list of archive files. A file counts only once it is listed, so one left by a crash does no harm.</summary>
internal static class ArchiveIndex
{
    /// <summary>0 if nothing is archived.</summary>
    public static async Task<long> LastArchived(this Store store, string market)
    {
        var query = new Sql(
            "SELECT last_sequence FROM tarry_archives WHERE market = @market ORDER BY first_sequence DESC LIMIT 1", ("market", market));
        return store.SchemaVersion < 2 ? 0 : (await store.Query(query, row => row.GetInt64(0))).FirstOrDefault();
    }

    /// <summary>In order, and without gaps.</summary>
    public static async Task<List<ArchivedStretch>> Archives(this Store store, string market)
    {
        var query = new Sql(
            "SELECT first_sequence, last_sequence, file FROM tarry_archives WHERE market = @market ORDER BY first_sequence",
            ("market", market));
        return store.SchemaVersion < 2
            ? []
            : await store.Query(query, row => new ArchivedStretch(row.GetInt64(0), row.GetInt64(1), row.GetString(2)));
    }

    /// <summary>It conflicts if another node has listed a stretch with the same start.</summary>
    public static Sql Add(string market, ArchivedStretch stretch) => new(
        "INSERT INTO tarry_archives VALUES (@market, @first, @last, @file)",
        ("market", market),
        ("first", stretch.First),
        ("last", stretch.Last),
        ("file", stretch.File));
}
