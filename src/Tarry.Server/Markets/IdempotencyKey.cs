namespace Tarry.Server.Markets;

/// <summary>The IETF draft sends a key as a quoted string (RFC 8941), and most callers send it bare. Both are the same key.</summary>
internal static class IdempotencyKey
{
    /// <summary>The form in which it is stored.</summary>
    public static string Bare(string written) => written is ['"', _, .., '"']
        ? written[1..^1].Replace("\\\"", "\"", StringComparison.Ordinal).Replace("\\\\", "\\", StringComparison.Ordinal)
        : written;

    /// <summary>The forms under which it may be found. Schema 1 stored keys as they were written.</summary>
    public static string[] StoredForms(string written) => Bare(written) is var bare && bare != written ? [written, bare] : [written];

    /// <summary>
    /// A key of the service's own makes it safe to send a command again when a node fails. These sort by time, which keeps their index
    /// compact.
    /// </summary>
    public static string New() => $"tarry:{Guid.CreateVersion7():N}";
}
