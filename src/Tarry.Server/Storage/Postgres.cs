using Npgsql;

namespace Tarry.Server.Storage;

/// <summary>Connections and commands for the journal and the list of nodes.</summary>
internal static class Postgres
{
    /// <summary>A pool with short timeouts, for whatever the connection string does not set itself.</summary>
    public static NpgsqlDataSource Connect(string connection, int connections)
    {
        try
        {
            NpgsqlConnectionStringBuilder settings = Read(connection);
            (string Key, object Value)[] defaults =
            [
                ("Maximum Pool Size", connections), ("Timeout", 5), ("Command Timeout", 10),
                ("Max Auto Prepare", 32), ("No Reset On Close", true), ("Application Name", "tarry"),
            ];
            foreach ((string key, object value) in defaults.Where(setting => !settings.ShouldSerialize(setting.Key)))
            {
                settings[key] = value;
            }

            return NpgsqlDataSource.Create(settings);
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or KeyNotFoundException)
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
    public static NpgsqlCommand Command(this NpgsqlDataSource source, string sql, params object?[] values)
    {
        NpgsqlCommand command = source.CreateCommand(sql);
        command.Parameters.AddRange(values.Select(value => value is null ? new NpgsqlParameter<long?>() : new NpgsqlParameter { Value = value }).ToArray());
        return command;
    }

    /// <summary>Npgsql's "Key=value;...", or the URL that hosting services hand out.</summary>
    public static NpgsqlConnectionStringBuilder Read(string text)
    {
        if (!text.StartsWith("postgres://", StringComparison.Ordinal) && !text.StartsWith("postgresql://", StringComparison.Ordinal))
        {
            return new NpgsqlConnectionStringBuilder(text);
        }

        var url = new Uri(text);
        string[] user = [.. url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = user[0].Length > 0 ? user[0] : null,
            Password = user.ElementAtOrDefault(1),
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
        };
        foreach (string[] pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(part => part.Split('=', 2)))
        {
            string value = Uri.UnescapeDataString(pair.ElementAtOrDefault(1) ?? "");
            settings[pair[0].Replace('_', ' ')] = pair[0] == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }

        return settings;
    }
}
