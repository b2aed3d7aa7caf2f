namespace Tarry.Server.Storage;

/// <summary>The names in tarry_notes, which holds what belongs to no market's journal.</summary>
internal static class Notes
{
    /// <summary>Rewritten to find out whether the store can be written.</summary>
    public const string Probe = "probe";

    /// <summary>Where the database was when a service last opened it. A copy is told by being somewhere else.</summary>
    public const string Home = "home";

    /// <summary>There if the database has ever been restored from a copy.</summary>
    public const string Restored = "restored";

    /// <summary>With a market's name: its head when the database was first restored.</summary>
    public const string RestoredAtPrefix = "restored-at:";

    /// <summary>With a market's name: its head when the database left schema 1.</summary>
    public const string UpgradedAtPrefix = "upgraded-at:";

    /// <summary>With a market's name: the fingerprint of the file that "tarry serve" last published there.</summary>
    public const string FilePrefix = "file:";

    /// <summary>With a market's name: the rules that "tarry serve" last set there.</summary>
    public const string RulesPrefix = "rules:";

    /// <summary>Marks where each market stood, unless an earlier restore has. The SQL suits both databases.</summary>
    public const string MarkRestored = $"""
        INSERT INTO tarry_notes SELECT '{RestoredAtPrefix}' || name, CAST(head AS text) FROM tarry_markets
        WHERE NOT EXISTS (SELECT 1 FROM tarry_notes WHERE name = '{Restored}');
        INSERT INTO tarry_notes VALUES ('{Restored}', 'yes') ON CONFLICT (name) DO NOTHING;
        """;

    public static Sql Put(string name, string value) => new(
        "INSERT INTO tarry_notes VALUES (@name, @value) ON CONFLICT (name) DO UPDATE SET value = excluded.value",
        ("name", name),
        ("value", value));
}
