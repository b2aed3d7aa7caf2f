using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Npgsql;
using Tarry.Server.Journal;

namespace Tarry.Server.Storage;

/// <summary>The store that the nodes of a cluster share.</summary>
internal sealed class PostgresStore : Store
{
    // One statement, so that a node that freezes or dies while writing leaves no transaction open to block its successor.
    // A commit that does not follow the stored head sets it to null, which the table refuses.
    private const string WriteAll = """
        WITH entries AS (INSERT INTO tarry_journal SELECT $1, * FROM unnest($6, $7, $8)),
        orders AS (
            INSERT INTO tarry_orders SELECT $1, * FROM unnest($9, $10, $11)
            ON CONFLICT (market, number) DO UPDATE SET waiting = excluded.waiting, body = excluded.body),
        snapshots AS (
            INSERT INTO tarry_snapshots SELECT $1, lane, $2, state FROM unnest($12, $13) AS given (lane, state)
            ON CONFLICT (market, lane) DO UPDATE SET sequence = excluded.sequence, state = excluded.state),
        replies AS (INSERT INTO tarry_replies SELECT * FROM unnest($14, $15, $16, $17, $18))
        INSERT INTO tarry_markets VALUES ($1, $2, $3, $4, $5)
        ON CONFLICT (name) DO UPDATE SET
            head = CASE WHEN tarry_markets.head = $2 - cardinality($6) THEN excluded.head END,
            closed = excluded.closed, due = excluded.due, header = excluded.header
        """;

    private const string KeepReplies = """
        INSERT INTO tarry_replies SELECT * FROM unnest($3, $4, $5, $6, $7)
        WHERE EXISTS (SELECT 1 FROM tarry_markets WHERE name = $1 AND head = $2)
        """;

    private static readonly Sql AboutServer = new("SELECT pg_postmaster_start_time(), current_setting('synchronous_standby_names') <> ''");

    private readonly NpgsqlDataSource source;
    private readonly TimeSpan commandTimeout;
    private readonly SharedRun replication;

    /// <summary>By market, a head that the standby is known to have.</summary>
    private readonly ConcurrentDictionary<string, long> replicated = new();

    /// <summary>Tells one run of one server from any other.</summary>
    private DateTime serverStarted;

    private PostgresStore(NpgsqlDataSource source, long schemaVersion)
    {
        this.source = source;
        SchemaVersion = schemaVersion;
        int seconds = new NpgsqlConnectionStringBuilder(source.ConnectionString).CommandTimeout;
        commandTimeout = seconds > 0 ? TimeSpan.FromSeconds(seconds) : TimeSpan.MaxValue;
        replication = new SharedRun(CatchUpStandby);
    }

    /// <summary>Creates or upgrades the tables, unless it is opened only for reading.</summary>
    public static async Task<PostgresStore> Open(string connection, bool forReading = false)
    {
        NpgsqlDataSource source = Postgres.Connect(connection, connections: 24);
        try
        {
            var store = new PostgresStore(source, await PostgresTables.SetUp(source, forReading));
            store.serverStarted = (await store.Server()).Started;
            return store;
        }
        catch (Exception fault)
        {
            await source.DisposeAsync();
            if (!IsFailure(fault))
            {
                throw;
            }

            throw new BadInputException(
                $"PostgreSQL could not be used: {fault.Message.TrimEnd('.')}.",
                "Check that it runs, that the database exists, and that the user may create tables in it.",
                "--postgres",
                inner: fault);
        }
    }

    public override async Task Write(Commit commit)
    {
        (string market, MarketHeader header, IReadOnlyList<Entry> entries) = commit;
        await Change(
            WriteAll,
            [
                market,
                header.Head,
                header.Closed ? 1 : 0,
                commit.Due?.Ticks,
                JsonSerializer.Serialize(header, JournalJson.Default.MarketHeader),
                entries.Select(entry => entry.Event.Sequence).ToArray(),
                entries.Select(entry => CamelCaseEnum<EventType>.Names[(int)entry.Event.Type]).ToArray(),
                entries.Select(entry => JsonSerializer.Serialize(entry, JournalJson.Default.Entry)).ToArray(),
                commit.Orders.Keys.ToArray(),
                commit.Orders.Values.Select(order => order.Status == OrderStatus.Waiting ? 1 : 0).ToArray(),
                commit.Orders.Values.Select(order => JsonSerializer.Serialize(order, JournalJson.Default.Order)).ToArray(),
                commit.Snapshots.Keys.ToArray(),
                commit.Snapshots.Values.Select(snapshot => JsonSerializer.Serialize(snapshot, JournalJson.Default.Snapshot)).ToArray(),
                .. Columns(commit.Replies),
            ]);
        replicated[market] = header.Head;
    }

    public override Task Reschedule(string market, long head, DateTime? due) =>
        Change("UPDATE tarry_markets SET due = $1 WHERE name = $2 AND head = $3", [due?.Ticks, market, head]);

    public override Task Keep(string market, long head, IReadOnlyList<KeptReply> replies) =>
        Change(KeepReplies, [market, head, .. Columns(replies)]);

    public override Task AwaitReplication() => replication.Join();

    public override async Task<T> ReadReplicated<T>(string market, Func<Task<T>> read)
    {
        for (bool first = true; ; first = false)
        {
            try
            {
                T found = await read();
                long head = await Head(market);
                if (head > replicated.GetValueOrDefault(market))
                {
                    await replication.Join();
                    replicated[market] = head;
                }

                return found;
            }
            catch (StoreException fault) when (fault.IsConflict && first)
            {
                // Another server has taken over, and is asked afresh.
            }
        }
    }

    public override Task Execute(params IReadOnlyList<Sql> statements) => Change(async connection =>
    {
        await using var batch = new NpgsqlBatch(connection);
        foreach (Sql statement in statements)
        {
            var command = new NpgsqlBatchCommand(statement.Text);
            command.Parameters.AddRange(Parameters(statement));
            batch.BatchCommands.Add(command);
        }

        await batch.ExecuteNonQueryAsync();
    });

    public override async Task<List<T>> Query<T>(Sql query, Func<DbDataReader, T> read)
    {
        // After a restart of the server, the first try may meet a connection that has died in the pool.
        for (bool first = true; ; first = false)
        {
            try
            {
                await using NpgsqlCommand command = source.CreateCommand(query.Text);
                command.Parameters.AddRange(Parameters(query));
                await using NpgsqlDataReader rows = await command.ExecuteReaderAsync();
                List<T> results = [];
                while (await rows.ReadAsync())
                {
                    results.Add(read(rows));
                }

                return results;
            }
            catch (Exception fault) when (IsFailure(fault))
            {
                if (!first || IsTimeout(fault))
                {
                    throw new StoreException($"PostgreSQL could not be read: {fault.Message}", fault) { IsTimeout = IsTimeout(fault) };
                }
            }
        }
    }

    public override string Among(string type) => $"= ANY (ARRAY(SELECT json_array_elements_text(@list::json)::{type}))";

    public override ValueTask DisposeAsync() => source.DisposeAsync();

    private static bool IsFailure(Exception fault) =>
        fault is NpgsqlException or TimeoutException or System.Net.Sockets.SocketException or ObjectDisposedException;

    private static bool IsTimeout(Exception fault) => fault is TimeoutException || fault.InnerException is TimeoutException;

    private static bool IsConflict(Exception fault) => fault is PostgresException
    {
        SqlState: PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.NotNullViolation or PostgresErrorCodes.DeadlockDetected,
    };

    private static NpgsqlParameter[] Parameters(Sql statement) =>
        [.. statement.Parameters.Select(parameter => new NpgsqlParameter(parameter.Name, parameter.Value))];

    private static object[] Columns(IReadOnlyList<KeptReply> replies) =>
    [
        replies.Select(reply => reply.Key).ToArray(),
        replies.Select(reply => reply.Request).ToArray(),
        replies.Select(reply => reply.Status).ToArray(),
        replies.Select(reply => Encoding.UTF8.GetString(reply.Body)).ToArray(),
        replies.Select(reply => reply.KeptAt.Ticks).ToArray(),
    ];

    private async Task<(DateTime Started, bool HasStandby)> Server() =>
        (await Query(AboutServer, row => (row.GetDateTime(0), row.GetBoolean(1)))).Single();

    /// <summary>The standby takes the log in order, so once it has a write of our own it has all that could be read before.</summary>
    private async Task CatchUpStandby()
    {
        (DateTime started, bool hasStandby) = await Server();
        if (hasStandby && started == serverStarted)
        {
            await Probe();
            (started, _) = await Server();
        }

        if (started != serverStarted)
        {
            serverStarted = started;
            replicated.Clear();
            throw new StoreException("PostgreSQL has restarted or failed over since the read.") { IsConflict = true };
        }
    }

    private Task Change(string sql, object?[] values) => Change(async connection =>
    {
        await using var command = new NpgsqlCommand(sql, connection);
        await command.With(values).ExecuteNonQueryAsync();
    });

    /// <summary>
    /// When a commit's wait for the synchronous standby is cancelled, by the driver's timeout or by anybody else, PostgreSQL reports
    /// success with a warning. The warning's text depends on the server's language and it can be turned off, so any warning counts,
    /// and so does having lasted until the timeout.
    /// </summary>
    private async Task Change(Func<NpgsqlConnection, Task> write)
    {
        try
        {
            await using NpgsqlConnection connection = await source.OpenConnectionAsync();
            string? warning = null;
            connection.Notice += (_, heard) =>
            {
                if (heard.Notice.InvariantSeverity == "WARNING")
                {
                    warning = heard.Notice.MessageText;
                }
            };
            long start = Stopwatch.GetTimestamp();
            await write(connection);
            if (warning is not null || Stopwatch.GetElapsedTime(start) >= commandTimeout - TimeSpan.FromMilliseconds(100))
            {
                throw new StoreException($"PostgreSQL has not confirmed that its standby has the write: {warning ?? "it took too long"}.")
                {
                    IsTimeout = true,
                };
            }
        }
        catch (Exception fault) when (IsFailure(fault))
        {
            throw new StoreException($"PostgreSQL could not be written: {fault.Message}", fault)
            {
                IsConflict = IsConflict(fault),
                IsTimeout = IsTimeout(fault),
            };
        }
    }
}
