using Tarry.Input;

namespace Tarry.Cli.Commands;

/// <summary>The service's keys, from the environment. A key may hold commas and spaces, so lists have variables of their own.</summary>
internal sealed record ServeKeys(string[] Full, string[] Quoting)
{
    private const string FullVariable = "TARRY_API_KEY", QuotingVariable = "TARRY_QUOTE_KEY";

    public static ServeKeys Read()
    {
        var keys = new ServeKeys(Of(FullVariable), Of(QuotingVariable));

        // An empty variable is most often a secret that failed to load, and must not leave the service open.
        RequireNotEmpty(FullVariable, isCovered: keys.Full.Length > 0);
        RequireNotEmpty(QuotingVariable, isCovered: keys.Full.Length + keys.Quoting.Length > 0);
        Require.That(
            !keys.Full.Intersect(keys.Quoting).Any(),
            QuotingVariable,
            $"It is the same as {FullVariable}, so it would have full rights.",
            "Use two keys.");
        return keys;
    }

    private static string[] Of(string variable)
    {
        string[] several = Value(variable + "S")?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries) ?? [];
        return Value(variable) is { Length: > 0 } one ? [one, .. several] : several;
    }

    private static string? Value(string variable)
    {
        string? value = Environment.GetEnvironmentVariable(variable)?.Trim();
        Require.That(
            value is null || !value.AsSpan().ContainsAnyExceptInRange(' ', '~'),
            variable,
            "It has characters that a header cannot carry.",
            "Use printable ASCII.");
        return value;
    }

    private static void RequireNotEmpty(string variable, bool isCovered)
    {
        foreach (string name in new[] { variable, variable + "S" })
        {
            Require.That(
                isCovered || Value(name) is null,
                name,
                "It is set but holds no key.",
                "Give it a long random key. To run without keys on this machine alone, unset it.");
        }
    }
}
