using Microsoft.Data.Sqlite;
using Tarry.Server.Journal;

namespace Tarry.Server.Storage;

/// <summary>
/// Writes one transaction at a time. Whatever has queued up while the disk was busy, from any market, shares the next one and its sync.
/// </summary>
internal sealed class SqliteWriter : IDisposable
{
    /// <summary>
    /// A checkpoint stops all writing while it copies each changed page once. Counted in transactions, it stays short for quotes,
    /// which change few pages, and is not set off all the time by random keys, which change many.
    /// </summary>
    private const int TransactionsPerCheckpoint = 100;

    private readonly SqliteConnection connection;
    private readonly FolderLock folderLock;

    /// <summary>Its lock also guards the two flags.</summary>
    private readonly List<QueuedWrite> queued = [];
    private bool isWriting, isClosed;

    /// <summary>Held for a whole transaction, so whoever borrows the connection sees only what is committed.</summary>
    private readonly Lock inUse = new();
    private readonly SqliteLookups lookups;
    private readonly SqliteStatement checkpoint;
    private long transactions;
    private readonly List<SqliteStatement> statements = [];
    private readonly SqliteStatement begin, end, rollBack, addEntry, putOrder, addReply, addReplyAtHead, putSnapshot, putMarket, reschedule;

    public SqliteWriter(SqliteConnection connection, FolderLock folderLock)
    {
        this.connection = connection;
        this.folderLock = folderLock;
        begin = Prepare("BEGIN IMMEDIATE");
        end = Prepare("COMMIT");
        rollBack = Prepare("ROLLBACK");
        addEntry = Prepare("INSERT INTO tarry_journal VALUES (?, ?, ?, ?)");
        putOrder = Prepare(
            "INSERT INTO tarry_orders VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET waiting = excluded.waiting, body = excluded.body");
        addReply = Prepare("INSERT INTO tarry_replies VALUES (?, ?, ?, ?, ?)");
        addReplyAtHead = Prepare("INSERT INTO tarry_replies SELECT ?, ?, ?, ?, ? FROM tarry_markets WHERE name = ? AND head = ?");
        putSnapshot = Prepare(
            "INSERT INTO tarry_snapshots VALUES (?, ?, ?, ?) "
            + "ON CONFLICT DO UPDATE SET sequence = excluded.sequence, state = excluded.state");

        // A commit that does not follow the stored head sets it to null, which the table refuses.
        putMarket = Prepare("""
            INSERT INTO tarry_markets VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
            head = CASE WHEN head = ? THEN excluded.head END, closed = excluded.closed, due = excluded.due, header = excluded.header
            """);
        reschedule = Prepare("UPDATE tarry_markets SET due = ? WHERE name = ? AND head = ?");
        checkpoint = Prepare("PRAGMA wal_checkpoint(PASSIVE)");
        lookups = new SqliteLookups(Prepare);

        // One of the pool's threads may be waiting for the disk, and requests should still have one for each core.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + 1), ports);
    }

    public static void Bind(SqliteCommand command, Sql statement)
    {
        command.Parameters.Clear();
        foreach ((string name, object value) in statement.Parameters)
        {
            command.Parameters.AddWithValue("@" + name, value);
        }
    }

    public static void Run(SqliteConnection connection, Sql statement)
    {
        using var command = new SqliteCommand(statement.Text, connection);
        Bind(command, statement);
        command.ExecuteNonQuery();
    }

    /// <summary>
    /// If nothing else is being written, the caller's thread does the writing. Its market can do nothing meanwhile,
    /// and waking another thread and then this one again takes a fifth of a busy market's time.
    /// </summary>
    public Task Write(Commit commit)
    {
        var job = new QueuedWrite(() => Insert(commit), commit.Entries.Count);
        if (Join(job))
        {
            WriteQueued();
        }

        return job.Task;
    }

    public Task Execute(IReadOnlyList<Sql> changes) => Enqueue(() =>
    {
        foreach (Sql change in changes)
        {
            Run(connection, change);
        }
    });

    public Task Reschedule(string market, long head, DateTime? due) =>
        Enqueue(() => reschedule.With(due?.Ticks).With(market).With(head).Run());

    public Task Keep(string market, long head, IReadOnlyList<KeptReply> replies) => Enqueue(() =>
    {
        foreach (KeptReply reply in replies)
        {
            Bind(addReplyAtHead, reply).With(market).With(head).Run();
        }
    });

    /// <summary>
    /// Runs a short read on the writer's own connection, whose cache holds the pages last written and is not emptied by each commit.
    /// Null if the writer is busy.
    /// </summary>
    public List<T>? TryRead<T>(Func<SqliteLookups, List<T>> read)
    {
        if (!inUse.TryEnter())
        {
            return null;
        }

        try
        {
            return isClosed ? null : read(lookups);
        }
        finally
        {
            inUse.Exit();
        }
    }

    public void Dispose()
    {
        lock (queued)
        {
            isClosed = true;
            while (isWriting)
            {
                Monitor.Wait(queued);
            }
        }

        lock (inUse)
        {
            statements.ForEach(statement => statement.Dispose());
            connection.Dispose();
            folderLock.Dispose();
        }
    }

    private SqliteStatement Prepare(string sql)
    {
        statements.Add(new SqliteStatement(connection, sql));
        return statements[^1];
    }

    private Task Enqueue(Action write)
    {
        var job = new QueuedWrite(write, entries: 0);
        if (Join(job))
        {
            WriteOnAnotherThread();
        }

        return job.Task;
    }

    /// <summary>True if nobody is writing, and then the caller must see to it.</summary>
    private bool Join(QueuedWrite job)
    {
        lock (queued)
        {
            if (isClosed)
            {
                job.SetException(new StoreException("The service is stopping."));
                return false;
            }

            queued.Add(job);
            bool isFirst = !isWriting;
            isWriting = true;
            return isFirst;
        }
    }

    private void WriteOnAnotherThread() => ThreadPool.UnsafeQueueUserWorkItem(writer => writer.WriteQueued(), this, preferLocal: false);

    private void WriteQueued()
    {
        List<QueuedWrite> group;
        lock (queued)
        {
            group = [.. queued];
            queued.Clear();
        }

        lock (inUse)
        {
            Transact(group);
            if (++transactions % TransactionsPerCheckpoint == 0)
            {
                // One that fails leaves the log as it is, for the next.
                checkpoint.TryRun();
            }
        }

        lock (queued)
        {
            isWriting = queued.Count > 0;
            if (isWriting)
            {
                WriteOnAnotherThread();
            }
            else
            {
                Monitor.PulseAll(queued);
            }
        }
    }

    private void Transact(List<QueuedWrite> group)
    {
        try
        {
            begin.Run();
            group.ForEach(job => job.Write());
            end.Run();
            folderLock.Count(folderLock.Entries + group.Sum(job => job.Entries));
            group.ForEach(job => job.SetResult());
        }
        catch (Exception fault)
        {
            // SQLite has often rolled back by itself, and then refuses to do so again.
            rollBack.TryRun();
            if (group.Count == 1 || fault is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY })
            {
                group.ForEach(job => job.SetException(fault is SqliteException failure ? Translate(failure) : fault));
            }
            else
            {
                // One market's fault is not the others'.
                group.ForEach(job => Transact([job]));
            }
        }
    }

    private static StoreException Translate(SqliteException fault) => new($"The data folder could not be written: {fault.Message}", fault)
    {
        IsConflict = fault.SqliteErrorCode == SQLitePCL.raw.SQLITE_CONSTRAINT,
        IsTimeout = fault.SqliteErrorCode == SQLitePCL.raw.SQLITE_BUSY,
    };

    private static SqliteStatement Bind(SqliteStatement statement, KeptReply reply) =>
        statement.With(reply.Key).With(reply.Request).With(reply.Status).With(reply.Body.AsSpan()).With(reply.KeptAt.Ticks);

    private void Insert(Commit commit)
    {
        (string market, MarketHeader header, IReadOnlyList<Entry> entries) = commit;
        foreach (Entry entry in entries)
        {
            addEntry.With(market).With(entry.Event.Sequence).With(CamelCaseEnum<EventType>.Names[(int)entry.Event.Type])
                .With(entry, JournalJson.Default.Entry).Run();
        }

        foreach ((long number, Order order) in commit.Orders)
        {
            putOrder.With(market).With(number).With(order.Status == OrderStatus.Waiting ? 1 : 0)
                .With(order, JournalJson.Default.Order).Run();
        }

        foreach (KeptReply reply in commit.Replies)
        {
            Bind(addReply, reply).Run();
        }

        foreach ((string lane, Snapshot snapshot) in commit.Snapshots)
        {
            putSnapshot.With(market).With(lane).With(header.Head).With(snapshot, JournalJson.Default.Snapshot).Run();
        }

        putMarket.With(market).With(header.Head).With(header.Closed ? 1 : 0).With(commit.Due?.Ticks)
            .With(header, JournalJson.Default.MarketHeader).With(header.Head - entries.Count).Run();
    }

    private sealed class QueuedWrite(Action write, int entries) : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public Action Write => write;

        public int Entries => entries;
    }
}
