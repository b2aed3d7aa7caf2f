using System.Globalization;

namespace Tarry.Server.Storage;

/// <summary>The tables, in SQL that both databases take. A new database is made by the steps that bring an old one up to date.</summary>
internal static class Schema
{
    /// <summary>Goes up when the tables change, or when rows may hold what an earlier version would misread.</summary>
    public const int Version = 2;

    public const string First = """
        CREATE TABLE tarry_markets (name text PRIMARY KEY, head bigint NOT NULL, closed integer NOT NULL, due bigint, header text NOT NULL);
        CREATE TABLE tarry_journal (
            market text NOT NULL, sequence bigint NOT NULL, type text NOT NULL, entry text NOT NULL, PRIMARY KEY (market, sequence));
        CREATE TABLE tarry_orders (
            market text NOT NULL, number bigint NOT NULL, waiting integer NOT NULL, body text NOT NULL, PRIMARY KEY (market, number));
        CREATE INDEX tarry_orders_waiting ON tarry_orders (market, waiting) WHERE waiting = 1;
        CREATE TABLE tarry_replies (key text PRIMARY KEY, request text NOT NULL, status integer NOT NULL, body text NOT NULL);
        CREATE TABLE tarry_snapshots (
            market text NOT NULL, lane text NOT NULL, sequence bigint NOT NULL, state text NOT NULL, PRIMARY KEY (market, lane));
        """;

    /// <summary>The statements that lead from a version to the current one; version 0 has no tables.</summary>
    public static string StepsFrom(long version, DateTime now) => (version < 1 ? First : "") + (version < 2 ? Second(now) : "");

    public static void RequireKnown(long version, string place)
    {
        if (version > Version)
        {
            throw new BadInputException(
                $"A later version of Tarry wrote it (schema {version}; this one knows up to {Version}).",
                "Update Tarry. Nothing was changed.",
                file: place);
        }
    }

    // No row is rewritten. Replies from before count as kept at the time of this step.
    private static string Second(DateTime now) => string.Create(CultureInfo.InvariantCulture, $"""
        CREATE TABLE tarry_notes (name text PRIMARY KEY, value text NOT NULL);
        CREATE TABLE tarry_archives (
            market text NOT NULL, first_sequence bigint NOT NULL, last_sequence bigint NOT NULL, file text NOT NULL,
            PRIMARY KEY (market, first_sequence));
        CREATE INDEX tarry_journal_priced ON tarry_journal (market, sequence) WHERE type = 'priced';
        ALTER TABLE tarry_replies ADD COLUMN kept bigint NOT NULL DEFAULT {now.Ticks};
        INSERT INTO tarry_notes SELECT '{Notes.UpgradedAtPrefix}' || name, CAST(head AS text) FROM tarry_markets;
        """);
}
