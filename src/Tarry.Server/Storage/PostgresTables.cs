using Npgsql;
using Tarry.Input;

namespace Tarry.Server.Storage;

/// <summary>Creates a cluster's tables, or brings them up to date, in one transaction.</summary>
internal static class PostgresTables
{
    public const string Cluster = """
        CREATE TABLE tarry_schema (version integer NOT NULL);
        CREATE TABLE tarry_cluster (version integer NOT NULL);
        CREATE TABLE tarry_nodes (address text PRIMARY KEY, alive timestamptz NOT NULL, entry text NOT NULL);
        INSERT INTO tarry_cluster VALUES (0);
        INSERT INTO tarry_schema VALUES (0);
        """;

    // A dump that is restored gets new object ids. A standby keeps them.
    private const string Home =
        "(SELECT oid FROM pg_database WHERE datname = current_database())::text || '/' || 'tarry_journal'::regclass::oid::text";

    /// <summary>Gives the schema's version, which is the current one unless the database is only to be read.</summary>
    public static async Task<long> SetUp(NpgsqlDataSource source, bool forReading)
    {
        await using NpgsqlConnection connection = await source.OpenConnectionAsync();
        await using NpgsqlTransaction transaction = await connection.BeginTransactionAsync();
        async Task<object?> Run(string sql)
        {
            // An upgrade reads the whole journal, however long that takes, and other nodes wait for it.
            await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
            return await command.ExecuteScalarAsync();
        }

        // Nodes that start together take turns. The number only has to be the same for all of them.
        await Run("SELECT pg_advisory_xact_lock(1416786553)");
        bool exists =
            await Run("SELECT 1 FROM pg_tables WHERE tablename = 'tarry_schema' AND schemaname = ANY (current_schemas(false))") is 1;
        int version = exists ? await Run("SELECT max(version) FROM tarry_schema") as int? ?? 0 : 0;
        Schema.RequireKnown(version, "The PostgreSQL database");
        if (forReading)
        {
            Require.That(
                exists, "--postgres", "The database holds no markets.", "Give the connection that \"tarry serve --postgres\" was given.");
            return version;
        }

        if (version < Schema.Version)
        {
            await Run($"{(exists ? "" : Cluster)} {Schema.StepsFrom(version, DateTime.UtcNow)}");
            await Run($"UPDATE tarry_schema SET version = {Schema.Version}; INSERT INTO tarry_notes VALUES ('{Notes.Home}', {Home})");
        }
        else if (await Run($"SELECT value = {Home} FROM tarry_notes WHERE name = '{Notes.Home}'") is false)
        {
            await Run($"{Notes.MarkRestored} UPDATE tarry_notes SET value = {Home} WHERE name = '{Notes.Home}'");
        }

        await transaction.CommitAsync();
        return Schema.Version;
    }
}
