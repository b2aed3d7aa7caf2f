using Npgsql;

namespace Tarry.Server.Tests.Support;

/// <summary>A PostgreSQL server of the tests' own, in a temporary folder and on loopback. It starts when a test first asks for a database.</summary>
public sealed class PostgresInstance : IDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";
    private readonly string folder = Path.Combine(Path.GetTempPath(), $"tarry-postgres-{Guid.NewGuid():N}");
    private readonly string binaries = FindBinaries();
    private bool running;
    private int port;

    internal int Port => port;

    /// <summary>The connection to a new, empty database.</summary>
    internal string NewDatabase()
    {
        Shell.Need(binaries is not null, "PostgreSQL's initdb, on the path or under " + DebianFolder);
        if (port == 0)
        {
            Run("initdb", "-D", folder, "-U", "tarry", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
            port = Daemon.FreePort();
        }

        Start();
        string name = $"test_{Guid.NewGuid():N}";
        Sql($"CREATE DATABASE {name}");
        return $"Host=127.0.0.1;Port={port};Username=tarry;Database={name}";
    }

    internal object Sql(string sql, string database = "postgres")
    {
        using var connection = new NpgsqlConnection($"Host=127.0.0.1;Port={port};Username=tarry;Database={database};Pooling=false");
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    internal void Set(string name, string value)
    {
        Sql($"ALTER SYSTEM SET {name} = '{value}'");
        Sql("SELECT pg_reload_conf()");
    }

    /// <summary>Makes this the synchronous standby of a running server.</summary>
    internal async Task Follow(PostgresInstance primary)
    {
        Run("pg_basebackup", "-D", folder, "-d", $"host=127.0.0.1 port={primary.port} user=tarry", "-R", "-c", "fast", "--no-sync");
        port = Daemon.FreePort();
        Start();
        primary.Set("synchronous_standby_names", "*");
        await Shell.Until(() => Task.FromResult(primary.Sql("SELECT sync_state FROM pg_stat_replication") is "sync"), "the standby follows");
    }

    internal void Promote() => Run("pg_ctl", "promote", "-w", "-D", folder);

    /// <summary>Copies one database into another, as a backup and its restore do.</summary>
    internal void DumpAndRestore(string from, string to)
    {
        string dump = Path.Combine(folder, "dump");
        string Server(string database) => $"host=127.0.0.1 port={port} user=tarry dbname={database}";
        Run("pg_dump", "-Fc", "-f", dump, "-d", Server(from));
        Run("pg_restore", "-d", Server(to), dump);
    }

    internal static string NameIn(string connection) => new NpgsqlConnectionStringBuilder(connection).Database;

    public void Dispose()
    {
        Crash();
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    internal void Start()
    {
        if (!running)
        {
            Run(
                "pg_ctl",
                "start",
                "-w",
                "-D",
                folder,
                "-l",
                Path.Combine(folder, "log"),
                "-o",
                $"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=");
            running = true;
        }
    }

    /// <summary>Stops it without a checkpoint, as a crash does.</summary>
    internal void Crash()
    {
        if (running)
        {
            Run("pg_ctl", "stop", "-w", "-D", folder, "-m", "immediate");
            running = false;
        }
    }

    private static string FindBinaries()
    {
        IEnumerable<string> versions = Directory.Exists(DebianFolder) ? Directory.GetDirectories(DebianFolder).OrderDescending(StringComparer.Ordinal) : [];
        return versions.Select(version => Path.Combine(version, "bin")).Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .FirstOrDefault(place => File.Exists(Path.Combine(place, "initdb")));
    }

    // PostgreSQL refuses to run as root.
    private void Run(string program, params string[] arguments)
    {
        string[] asPostgres = Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--init-groups"] : [];
        string[] line = [.. asPostgres, Path.Combine(binaries, program), .. arguments];
        Shell.Run(line[0], line[1..]);
    }
}

/// <summary>These tests run alone, since some of them time a failover.</summary>
[CollectionDefinition(nameof(WithPostgres), DisableParallelization = true)]
public sealed class WithPostgres : ICollectionFixture<PostgresInstance>;
