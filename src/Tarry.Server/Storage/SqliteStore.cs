using System.Data.Common;
using Microsoft.Data.Sqlite;
using Tarry.Server.Journal;

namespace Tarry.Server.Storage;

/// <summary>The store of one machine: a SQLite file in the data folder, with one writer and any number of readers.</summary>
internal sealed class SqliteStore : Store
{
    public const string FileName = "tarry.db";

    /// <summary>"Trry", in the place where a SQLite file names its application.</summary>
    private const int ApplicationId = 0x54727279;

    // The writer's statements are stepped directly, without ADO.NET's retries, so SQLite itself must wait out an outside checkpoint.
    // The writer makes its own checkpoints, and SQLite's only keep the log near 16 MB when transactions are large.
    private const string WriterSettings = """
        PRAGMA busy_timeout = 10000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;
        PRAGMA cache_size = -32768; PRAGMA journal_size_limit = 67108864; PRAGMA wal_autocheckpoint = 4000
        """;

    private readonly string readers;
    private readonly SqliteWriter? writer;

    private SqliteStore(string path, SqliteWriter? writer)
    {
        readers = new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly }.ToString();
        this.writer = writer;
    }

    private SqliteWriter Writer => writer ?? throw new InvalidOperationException("The store was opened for reading.");

    /// <summary>Makes the folder and makes or upgrades its tables if need be, and keeps other services out of it.</summary>
    public static SqliteStore Open(string folder)
    {
        FolderLock folderLock = FolderLock.Take(folder);
        string path = Path.Combine(folder, FileName);
        string fullPath = Path.GetFullPath(path);
        SqliteConnection connection = Connect(fullPath, SqliteOpenMode.ReadWriteCreate);
        try
        {
            SetUp(connection, Inspect(connection, path), fullPath, folderLock);
            return new SqliteStore(fullPath, new SqliteWriter(connection, folderLock));
        }
        catch (Exception fault)
        {
            connection.Dispose();
            folderLock.Dispose();
            throw fault is SqliteException ? new StoreException($"{path} could not be set up: {fault.Message}", fault) : fault;
        }
    }

    /// <summary>Works beside a running service.</summary>
    public static SqliteStore OpenForReading(string folder)
    {
        string path = Path.Combine(folder, FileName);
        using SqliteConnection connection = Connect(Path.GetFullPath(path), SqliteOpenMode.ReadOnly);
        long version = File.Exists(path) ? Inspect(connection, path) : 0;
        return version > 0
            ? new SqliteStore(Path.GetFullPath(path), writer: null) { SchemaVersion = version }
            : throw new BadInputException("It holds no markets.", "Give the folder that \"tarry serve --data\" was given.", file: folder);
    }

    /// <summary>
    /// Writes the database as it is at one moment to a new file. Unlike SQLite's backup, it is not restarted by each commit.
    /// </summary>
    public Task CopyTo(string path) => Query(new Sql("VACUUM INTO @path", ("path", Path.GetFullPath(path))), _ => true);

    public override Task Write(Commit commit) => Writer.Write(commit);

    public override Task Reschedule(string market, long head, DateTime? due) => Writer.Reschedule(market, head, due);

    public override Task Keep(string market, long head, IReadOnlyList<KeptReply> replies) => Writer.Keep(market, head, replies);

    public override Task Execute(params IReadOnlyList<Sql> statements) => Writer.Execute(statements);

    // A read takes microseconds and never waits for the writer, so it runs on the caller's thread.
    public override Task<List<T>> Query<T>(Sql query, Func<DbDataReader, T> read)
    {
        try
        {
            using var connection = new SqliteConnection(readers);
            connection.Open();
            using var command = new SqliteCommand(query.Text, connection);
            SqliteWriter.Bind(command, query);
            using SqliteDataReader rows = command.ExecuteReader();
            List<T> results = [];
            while (rows.Read())
            {
                results.Add(read(rows));
            }

            return Task.FromResult(results);
        }
        catch (SqliteException fault)
        {
            return Unreadable<T>(fault);
        }
    }

    public override string Among(string type) => "IN (SELECT value FROM json_each(@list))";

    public override ValueTask DisposeAsync()
    {
        // The writer closes last, since only it can fold the write-ahead log into the file.
        using (var reader = new SqliteConnection(readers))
        {
            SqliteConnection.ClearPool(reader);
        }

        writer?.Dispose();
        return ValueTask.CompletedTask;
    }

    public override Task<List<Order>> Orders(string market, IReadOnlyCollection<long> numbers) =>
        LookUp(numbers.Count, lookups => lookups.Orders(market, numbers)) ?? base.Orders(market, numbers);

    public override Task<List<KeptReply>> Replies(IReadOnlyCollection<string> keys) =>
        LookUp(keys.Count, lookups => lookups.Replies(keys)) ?? base.Replies(keys);

    protected override Task<List<Entry>> StoredQuotes(string market, IReadOnlyCollection<long> sequences) =>
        LookUp(sequences.Count, lookups => lookups.Quotes(market, sequences)) ?? base.StoredQuotes(market, sequences);

    private static SqliteConnection Connect(string path, SqliteOpenMode mode) =>
        new(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString());

    private static void SetUp(SqliteConnection connection, long version, string path, FolderLock folderLock)
    {
        // VACUUM INTO writes a file without a write-ahead log, which no service leaves behind.
        bool isCopy = Run(connection, "PRAGMA journal_mode") is not "wal";
        Run(connection, WriterSettings);
        Run(connection, "BEGIN IMMEDIATE");
        if (version < Schema.Version)
        {
            Run(connection, Schema.StepsFrom(version, DateTime.UtcNow));
            Run(connection, $"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Schema.Version}");
        }

        long entries = Run(connection, "SELECT sum(head) FROM tarry_markets") as long? ?? 0;
        string? home = Run(connection, $"SELECT value FROM tarry_notes WHERE name = '{Notes.Home}'") as string;
        if (home is not null && (isCopy || home != path || entries < folderLock.Entries))
        {
            Run(connection, Notes.MarkRestored);
        }

        if (home != path)
        {
            SqliteWriter.Run(connection, Notes.Put(Notes.Home, path));
        }

        Run(connection, "COMMIT");
        folderLock.Count(entries);
    }

    private static Task<List<T>> Unreadable<T>(SqliteException fault) =>
        Task.FromException<List<T>>(new StoreException($"The data folder could not be read: {fault.Message}", fault));

    /// <summary>Null if the writer's connection is busy, or is not needed.</summary>
    private Task<List<T>>? LookUp<T>(int keys, Func<SqliteLookups, List<T>> read)
    {
        try
        {
            return keys > 0 && writer?.TryRead(read) is { } found ? Task.FromResult(found) : null;
        }
        catch (SqliteException fault)
        {
            return Unreadable<T>(fault);
        }
    }

    /// <summary>
    /// Opens the file and gives its schema's version, 0 if it is empty. One that is not this version's to change is refused untouched.
    /// </summary>
    private static long Inspect(SqliteConnection connection, string path)
    {
        const string Remedy = "Restore it from a backup, or give another --data. Nothing was changed.";
        try
        {
            connection.Open();
            if (Run(connection, "SELECT count(*) FROM sqlite_schema") is 0L)
            {
                return 0;
            }

            if (Run(connection, "PRAGMA application_id") is not (long)ApplicationId)
            {
                throw new BadInputException("It is another program's database.", Remedy, file: path);
            }

            long version = Run(connection, "PRAGMA user_version") as long? ?? 0;
            Schema.RequireKnown(version, path);
            return version;
        }
        catch (SqliteException fault)
        {
            throw new BadInputException($"It cannot be opened: {fault.Message}", Remedy, file: path, inner: fault);
        }
    }

    private static object? Run(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
