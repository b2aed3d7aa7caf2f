using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Tarry.Server.Storage;

/// <summary>The store of one machine: a SQLite file in the data folder, with one writer and any number of readers.</summary>
internal sealed class SqliteStore : Store
{
    public const string FileName = "tarry.db";

    /// <summary>"Trry", in the place where a SQLite file names its application.</summary>
    private const int ApplicationId = 0x54727279;

    private readonly string readers;
    private readonly FileStream? folderLock;
    private readonly SqliteWriter? writer;

    private SqliteStore(string path, FileStream? folderLock, SqliteWriter? writer)
    {
        readers = new SqliteConnectionStringBuilder { DataSource = path, Mode = SqliteOpenMode.ReadOnly }.ToString();
        this.folderLock = folderLock;
        this.writer = writer;
    }

    private SqliteWriter Writer => writer ?? throw new InvalidOperationException("The store was opened for reading.");

    /// <summary>Makes the folder and its tables if need be, and keeps other services out of it.</summary>
    public static SqliteStore Open(string folder)
    {
        FileStream folderLock = Lock(folder);
        string path = Path.Combine(folder, FileName);
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Pooling = false }.ToString());
        try
        {
            bool isNew = Inspect(connection, path);
            Execute(connection, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA cache_size = -32768");
            if (isNew)
            {
                Execute(connection, $"BEGIN; {Tables} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {SchemaVersion}; COMMIT");
            }

            return new SqliteStore(Path.GetFullPath(path), folderLock, new SqliteWriter(connection));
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
        var store = new SqliteStore(Path.GetFullPath(path), folderLock: null, writer: null);
        using var connection = new SqliteConnection(store.readers);
        return File.Exists(path) && !Inspect(connection, path)
            ? store
            : throw new BadInputException("It holds no markets.", "Give the folder that \"tarry serve --data\" was given.", file: folder);
    }

    public override Task Write(Commit commit) => Writer.Write(commit);

    public override Task Reschedule(string market, long head, DateTime? due) => Writer.Reschedule(market, head, due);

    public override Task Keep(string market, long head, IReadOnlyList<KeptReply> replies) => Writer.Keep(market, head, replies);

    public override ValueTask DisposeAsync()
    {
        // The writer closes last, since only it can fold the write-ahead log into the file.
        using (var reader = new SqliteConnection(readers))
        {
            SqliteConnection.ClearPool(reader);
        }

        writer?.Dispose();
        folderLock?.Dispose();
        return ValueTask.CompletedTask;
    }

    protected override string Among(string type) => "IN (SELECT value FROM json_each(@list))";

    // A read takes microseconds and never waits for the writer, so it runs on the caller's thread.
    protected override Task<List<T>> Query<T>(string sql, Func<DbDataReader, T> read, params (string Name, object Value)[] parameters) =>
        Reading(() => OnReader(sql, command => Rows(command, read, parameters)));

    protected override Task<List<T>> LookUp<T>(string sql, Func<DbDataReader, T> read, params (string Name, object Value)[] parameters) =>
        Reading(() => writer?.TryRead(sql, command => Rows(command, read, parameters)) ?? OnReader(sql, command => Rows(command, read, parameters)));

    private static Task<List<T>> Reading<T>(Func<List<T>> read)
    {
        try
        {
            return Task.FromResult(read());
        }
        catch (SqliteException fault)
        {
            return Task.FromException<List<T>>(new StoreException($"The data folder could not be read: {fault.Message}", fault));
        }
    }

    private static List<T> Rows<T>(SqliteCommand command, Func<DbDataReader, T> read, (string Name, object Value)[] parameters)
    {
        command.Parameters.Clear();
        command.Parameters.AddRange(parameters.Select(parameter => new SqliteParameter("@" + parameter.Name, parameter.Value)));
        using SqliteDataReader rows = command.ExecuteReader();
        List<T> results = [];
        while (rows.Read())
        {
            results.Add(read(rows));
        }

        return results;
    }

    private List<T> OnReader<T>(string sql, Func<SqliteCommand, List<T>> read)
    {
        using var connection = new SqliteConnection(readers);
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return read(command);
    }

    private static FileStream Lock(string folder)
    {
        string path = Path.Combine(folder, "tarry.lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw fault is IOException && File.Exists(path)
                ? new BadInputException(
                    "Another service is using this data folder.",
                    "Stop it, or give another --data. Nodes share markets through --postgres.",
                    file: folder)
                : new BadInputException($"It cannot be used as a data folder: {fault.Message}", "Give --data a folder that you can write to.", file: folder);
        }
    }

    /// <summary>Opens the file and says whether it is still empty. One that is not this version's to change is refused untouched.</summary>
    private static bool Inspect(SqliteConnection connection, string path)
    {
        const string Remedy = "Restore it from a backup, or give another --data. Nothing was changed.";
        try
        {
            connection.Open();
            if (Execute(connection, "SELECT count(*) FROM sqlite_schema") == 0)
            {
                return true;
            }

            if (Execute(connection, "PRAGMA application_id") != ApplicationId)
            {
                throw new BadInputException("It is another program's database.", Remedy, file: path);
            }

            RequireKnownSchema(Execute(connection, "PRAGMA user_version"), path);
            return false;
        }
        catch (SqliteException fault)
        {
            throw new BadInputException($"It cannot be opened: {fault.Message}", Remedy, file: path, inner: fault);
        }
    }

    private static long Execute(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar() as long? ?? 0;
    }
}
