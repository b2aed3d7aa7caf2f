using Tarry.Input;
using Tarry.Output;

namespace Tarry.Scenarios;

/// <summary>
/// Starter scenarios: the .jsonc files in each model's Examples folder. Each opens with a one-line comment that describes it,
/// and the one named after its model is that model's first.
/// </summary>
internal static class Examples
{
    private const string Prefix = "examples/";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(Examples).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    public static string Text(string name)
    {
        using Stream stream = typeof(Examples).Assembly.GetManifestResourceStream(Prefix + name)
            ?? throw new BadInputException($"There is no example {Format.Quoted(name)}.", Spelling.Suggest(name, Names));
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }

    public static string Description(string name) => Text(name).Split('\n')[0].TrimStart('/', ' ');

    public static Scenario Load(string name) => Scenario.Parse(Text(name));
}
