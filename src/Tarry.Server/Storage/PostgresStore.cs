using System.Data.Common;
using System.Text;
using System.Text.Json;
using Npgsql;
using Tarry.Server.Journal;

namespace Tarry.Server.Storage;

/// <summary>The store that the nodes of a cluster share.</summary>
internal sealed class PostgresStore(NpgsqlDataSource source) : Store
{
    // One statement, so that a node that freezes or dies while writing leaves no transaction open to block its successor.
    private const string WriteAll = """
        WITH entries AS (INSERT INTO tarry_journal SELECT $1, * FROM unnest($6, $7, $8)),
        orders AS (
            INSERT INTO tarry_orders SELECT $1, * FROM unnest($9, $10, $11)
            ON CONFLICT (market, number) DO UPDATE SET waiting = excluded.waiting, body = excluded.body),
        replies AS (INSERT INTO tarry_replies SELECT * FROM unnest($12, $13, $14, $15)),
        snapshots AS (
            INSERT INTO tarry_snapshots SELECT $1, lane, $2, state FROM unnest($16, $17) AS given (lane, state)
            ON CONFLICT (market, lane) DO UPDATE SET sequence = excluded.sequence, state = excluded.state)
        INSERT INTO tarry_markets VALUES ($1, $2, $3, $4, $5)
        ON CONFLICT (name) DO UPDATE SET head = excluded.head, closed = excluded.closed, due = excluded.due, header = excluded.header
        """;

    private const string ClusterTables = """
        CREATE TABLE tarry_schema (version integer NOT NULL);
        CREATE TABLE tarry_cluster (version integer NOT NULL);
        CREATE TABLE tarry_nodes (address text PRIMARY KEY, alive timestamptz NOT NULL, entry text NOT NULL);
        INSERT INTO tarry_cluster VALUES (0);
        """;

    /// <summary>Creates the tables where they are missing, unless it is opened only for reading.</summary>
    public static async Task<PostgresStore> Open(string connection, bool forReading = false)
    {
        NpgsqlDataSource source = Postgres.Connect(connection, connections: 24);
        try
        {
            await SetUp(source, forReading);
            return new PostgresStore(source);
        }
        catch (Exception fault)
        {
            await source.DisposeAsync();
            throw IsFailure(fault)
                ? new BadInputException(
                    $"PostgreSQL could not be used: {fault.Message.TrimEnd('.')}.",
                    "Check that it runs, that the database exists, and that the user may create tables in it.",
                    "--postgres",
                    inner: fault)
                : fault;
        }
    }

    public override Task Write(Commit commit)
    {
        (string market, MarketHeader header, IReadOnlyList<Entry> entries) = commit;
        return Execute(
            WriteAll,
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
            commit.Replies.Select(reply => reply.Key).ToArray(),
            commit.Replies.Select(reply => reply.Request).ToArray(),
            commit.Replies.Select(reply => reply.Status).ToArray(),
            commit.Replies.Select(reply => Encoding.UTF8.GetString(reply.Body)).ToArray(),
            commit.Snapshots.Keys.ToArray(),
            commit.Snapshots.Values.Select(snapshot => JsonSerializer.Serialize(snapshot, JournalJson.Default.Snapshot)).ToArray());
    }

    public override Task Reschedule(string market, long head, DateTime? due) =>
        Execute("UPDATE tarry_markets SET due = $1 WHERE name = $2 AND head = $3", due?.Ticks, market, head);

    public override Task Keep(string market, long head, IReadOnlyList<KeptReply> replies) => Execute(
        "INSERT INTO tarry_replies SELECT * FROM unnest($3, $4, $5, $6) WHERE EXISTS (SELECT 1 FROM tarry_markets WHERE name = $1 AND head = $2)",
        market,
        head,
        replies.Select(reply => reply.Key).ToArray(),
        replies.Select(reply => reply.Request).ToArray(),
        replies.Select(reply => reply.Status).ToArray(),
        replies.Select(reply => Encoding.UTF8.GetString(reply.Body)).ToArray());

    public override ValueTask DisposeAsync() => source.DisposeAsync();

    protected override string Among(string type) => $"= ANY (ARRAY(SELECT json_array_elements_text(@list::json)::{type}))";

    protected override async Task<List<T>> Query<T>(string sql, Func<DbDataReader, T> read, params (string Name, object Value)[] parameters)
    {
        // After a restart of the server, the first try may meet a connection that has died in the pool.
        for (bool first = true; ; first = false)
        {
            try
            {
                await using NpgsqlCommand command = source.CreateCommand(sql);
                command.Parameters.AddRange(parameters.Select(parameter => new NpgsqlParameter(parameter.Name, parameter.Value)).ToArray());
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
                if (!first || fault.InnerException is TimeoutException)
                {
                    throw new StoreException($"PostgreSQL could not be read: {fault.Message}", fault);
                }
            }
        }
    }

    private static bool IsFailure(Exception fault) =>
        fault is NpgsqlException or TimeoutException or System.Net.Sockets.SocketException or ObjectDisposedException;

    private static async Task SetUp(NpgsqlDataSource source, bool forReading)
    {
        await using NpgsqlConnection connection = await source.OpenConnectionAsync();
        await using NpgsqlTransaction transaction = await connection.BeginTransactionAsync();
        async Task<object?> Run(string sql)
        {
            await using var command = new NpgsqlCommand(sql, connection);
            return await command.ExecuteScalarAsync();
        }

        // Nodes that start together take turns. The number only has to be the same for all of them.
        await Run("SELECT pg_advisory_xact_lock(1416786553)");
        if (await Run("SELECT 1 FROM pg_tables WHERE tablename = 'tarry_schema' AND schemaname = ANY (current_schemas(false))") is not null)
        {
            RequireKnownSchema(await Run("SELECT max(version) FROM tarry_schema") as int? ?? 0, "The PostgreSQL database");
        }
        else if (forReading)
        {
            throw new BadInputException("The database holds no markets.", "Give the connection that \"tarry serve --postgres\" was given.", "--postgres");
        }
        else
        {
            await Run($"{Tables} {ClusterTables} INSERT INTO tarry_schema VALUES ({SchemaVersion})");
        }

        await transaction.CommitAsync();
    }

    private async Task Execute(string sql, params object?[] values)
    {
        try
        {
            await using NpgsqlCommand command = source.Command(sql, values);
            await command.ExecuteNonQueryAsync();
        }
        catch (Exception fault) when (IsFailure(fault))
        {
            throw new StoreException($"PostgreSQL could not be written: {fault.Message}", fault)
            {
                IsConflict = fault is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.DeadlockDetected },
            };
        }
    }
}
