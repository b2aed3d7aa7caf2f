using Npgsql;

namespace Tarry.Server.Storage;

/// <summary>Connections and commands for the journal and the list of nodes.</summary>
internal static class Postgres
{
    /// <summary>
    /// A pool with short timeouts, for whatever the connection string does not set itself. Statements are not prepared,
    /// since PgBouncer in transaction mode gives each one whichever server connection is free.
    /// </summary>
    public static NpgsqlDataSource Connect(string connection, int connections)
    {
        try
        {
            NpgsqlConnectionStringBuilder settings = Read(connection);
            List<(string Key, object Value)> defaults =
            [
                ("Maximum Pool Size", connections), ("Timeout", 5), ("Command Timeout", 10),
                ("No Reset On Close", true), ("Application Name", "tarry"),
            ];
            if (settings.Host?.Contains(',') == true)
            {
                defaults.AddRange(("Target Session Attributes", "primary"), ("Host Recheck Seconds", 1));
            }
            else
            {
                // Npgsql refuses to choose among one.
                settings.Remove("Target Session Attributes");
            }

            foreach ((string key, object value) in defaults.Where(setting => !settings.ShouldSerialize(setting.Key)))
            {
                settings[key] = value;
            }

            return NpgsqlDataSource.Create(settings);
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or OverflowException or KeyNotFoundException
            && fault is not BadInputException)
        {
            // The text is not repeated, since it may hold a password.
            throw new BadInputException(
                "It is not a connection string.",
                "Write \"Host=localhost;Username=tarry;Password=...;Database=tarry\", or a postgres:// URL.",
                "--postgres",
                inner: fault);
        }
    }

    /// <summary>With values for $1, $2 and so on. Null is a missing bigint.</summary>
    public static NpgsqlCommand With(this NpgsqlCommand command, params object?[] values)
    {
        foreach (object? value in values)
        {
            command.Parameters.Add(value is null ? new NpgsqlParameter<long?>() : new NpgsqlParameter { Value = value });
        }

        return command;
    }

    public static NpgsqlCommand Command(this NpgsqlDataSource source, string sql, params object?[] values) =>
        source.CreateCommand(sql).With(values);

    /// <summary>Npgsql's "Key=value;...", or a URL.</summary>
    public static NpgsqlConnectionStringBuilder Read(string text) => PostgresUrl.Matches(text) ? PostgresUrl.Read(text) : new(text);
}
