using System.Globalization;
using Npgsql;
using Tarry.Input;
using Tarry.Output;

namespace Tarry.Server.Storage;

/// <summary>
/// Reads libpq's connection URLs, which hosting services hand out. <see cref="Uri"/> cannot: they may name several hosts.
/// </summary>
internal static class PostgresUrl
{
    /// <summary>Npgsql's names for libpq's parameters, where dropping the underscores does not give them.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["target_session_attrs"] = "Target Session Attributes",
        ["fallback_application_name"] = "Application Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
    };

    /// <summary>Hints to other drivers, on which neither safety nor the choice of server depends.</summary>
    private static readonly string[] Ignored = ["keepalives_count", "tcp_user_timeout", "sslcompression", "sslsni", "pgbouncer"];

    public static bool Matches(string text) =>
        text.StartsWith("postgres://", StringComparison.Ordinal) || text.StartsWith("postgresql://", StringComparison.Ordinal);

    public static NpgsqlConnectionStringBuilder Read(string url)
    {
        (string place, string? query) = Split(url[(url.IndexOf("://", StringComparison.Ordinal) + 3)..], '?');
        (string authority, string? database) = Split(place, '/');
        int at = authority.LastIndexOf('@');
        (string user, string? password) = Split(authority[..Math.Max(at, 0)], ':');
        var settings =
            new NpgsqlConnectionStringBuilder { Username = Decode(user), Password = Decode(password), Database = Decode(database) };
        SetHosts(settings, Decode(authority[(at + 1)..]) ?? "localhost");
        foreach (string parameter in (query ?? "").Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            (string name, string? value) = Split(parameter, '=');
            Set(settings, Decode(name) ?? "", Decode(value) ?? "");
        }

        return settings;
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder settings, string hosts)
    {
        if (hosts.Contains(','))
        {
            settings.Host = hosts;
            return;
        }

        int colon = hosts.LastIndexOf(':');
        bool hasPort = colon > hosts.LastIndexOf(']');
        string host = (hasPort ? hosts[..colon] : hosts).Trim('[', ']');
        settings.Host = host.Length > 0 ? host : "localhost";
        if (hasPort)
        {
            settings.Port = int.Parse(hosts[(colon + 1)..], CultureInfo.InvariantCulture);
        }
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name)
        {
            case "sslmode":
                settings["SSL Mode"] = value.Replace("-", "", StringComparison.Ordinal);
                break;
            case "keepalives":
                settings.TcpKeepAlive = value != "0";
                break;
            case "load_balance_hosts":
                settings.LoadBalanceHosts = value is "random" or "true";
                break;
            case "sslrootcert" when value == "system":
                // libpq then insists on the host's name too. Npgsql uses the system's roots unless given others.
                settings.SslMode = SslMode.VerifyFull;
                break;
            case var _ when Ignored.Contains(name):
                break;
            default:
                string key = Renamed.GetValueOrDefault(name) ?? name.Replace('_', ' ');
                Require.That(
                    settings.ContainsKey(key),
                    "--postgres",
                    $"The URL's parameter {Format.Quoted(name)} is not one that Tarry's driver knows.",
                    "Leave it out, or write an Npgsql connection string.");
                settings[key] = value;
                break;
        }
    }

    private static (string Before, string? After) Split(string text, char mark) =>
        text.Split(mark, 2) is [var before, var after] ? (before, after) : (text, null);

    private static string? Decode(string? text) => string.IsNullOrEmpty(text) ? null : Uri.UnescapeDataString(text);
}
