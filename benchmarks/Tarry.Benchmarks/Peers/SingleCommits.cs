using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace Tarry.Benchmarks.Peers;

/// <summary>One small row a commit, as durable as the service's own journal, with no HTTP and no pricing.</summary>
internal static class SingleCommits
{
    public static double PerSecond(string folder, TimeSpan span)
    {
        using var database = new SqliteConnection($"Data Source={Path.Combine(Directory.CreateDirectory(folder).FullName, "single.db")};Pooling=false");
        database.Open();
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; CREATE TABLE orders (id INTEGER PRIMARY KEY, terms TEXT)";
        command.ExecuteNonQuery();
        command.CommandText = "INSERT INTO orders (terms) VALUES ($terms)";
        command.Parameters.AddWithValue("$terms", new string('x', 300));
        (var clock, int commits) = (Stopwatch.StartNew(), 0);
        while (clock.Elapsed < span)
        {
            commits += command.ExecuteNonQuery();
        }

        return commits / clock.Elapsed.TotalSeconds;
    }
}
