using Tarry.Server.Journal;

namespace Tarry.Server.Storage;

/// <summary>
/// The reads by key that a market makes before each commit, as prepared statements. The general queries build a temporary table
/// of the keys, which takes longer than finding a few rows.
/// </summary>
internal sealed class SqliteLookups(Func<string, SqliteStatement> prepare)
{
    private readonly SqliteStatement begin = prepare("BEGIN");
    private readonly SqliteStatement end = prepare("COMMIT");
    private readonly SqliteStatement quote =
        prepare("SELECT entry FROM tarry_journal WHERE market = ? AND sequence = ? AND type = 'quoted'");
    private readonly SqliteStatement order = prepare("SELECT body FROM tarry_orders WHERE market = ? AND number = ?");
    private readonly SqliteStatement reply = prepare("SELECT key, request, status, body, kept FROM tarry_replies WHERE key = ?");

    public List<Entry> Quotes(string market, IEnumerable<long> sequences) =>
        FindEach(sequences, sequence => quote.With(market).With(sequence).Find(ReadEntry));

    public List<Order> Orders(string market, IEnumerable<long> numbers) =>
        FindEach(numbers, number => order.With(market).With(number).Find(ReadOrder));

    public List<KeptReply> Replies(IEnumerable<string> keys) => FindEach(keys, key => reply.With(key).Find(ReadReply));

    private static Entry ReadEntry(SqliteStatement row) => JournalJson.Read(row.Bytes(0), JournalJson.Default.Entry);

    private static Order ReadOrder(SqliteStatement row) => JournalJson.Read(row.Bytes(0), JournalJson.Default.Order);

    private static KeptReply ReadReply(SqliteStatement row) =>
        new(row.Text(0), row.Text(1), (int)row.Number(2), row.Bytes(3).ToArray(), new DateTime(row.Number(4), DateTimeKind.Utc));

    // In one transaction, or each key would take and give back the file's locks.
    private List<T> FindEach<TKey, T>(IEnumerable<TKey> keys, Func<TKey, T?> find)
        where T : class
    {
        begin.Run();
        try
        {
            List<T> found = [];
            foreach (TKey key in keys.Distinct())
            {
                if (find(key) is { } row)
                {
                    found.Add(row);
                }
            }

            return found;
        }
        finally
        {
            end.TryRun();
        }
    }
}
