using System.Text.Json;
using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Input;

/// <summary>
/// Typed reading of one JSON object, whose keys must all be known. Null counts as absent, and an absent key as its field's default.
/// A fault raised while a nested object is being read gets that object's path.
/// </summary>
internal sealed class InputObject
{
    private readonly JsonObject members;
    private readonly IReadOnlyList<Field> fields;

    public InputObject(JsonObject members, IReadOnlyList<Field> fields)
    {
        this.members = members;
        this.fields = fields;
        foreach ((string key, _) in members)
        {
            if (!fields.Any(field => field.Name == key))
            {
                throw new BadInputException(
                    $"{Format.Quoted(key)} is not a known key.", Spelling.Suggest(key, [.. fields.Select(field => field.Name)]));
            }
        }
    }

    public bool Has(string name) => members[name] is not null;

    /// <summary>Whether the key holds a word, where a word or a number may stand.</summary>
    public bool HasText(string name) => members[name]?.GetValueKind() == JsonValueKind.String;

    /// <summary>"infinity" is read as such where the field lists it among its choices.</summary>
    public double Number(string name) =>
        HasText(name) && Describe(name).Choices.Contains("infinity") && Text(name) == "infinity"
            ? double.PositiveInfinity
            : ToNumber(Needed(name), name);

    public double? OptionalNumber(string name) => Has(name) ? Number(name) : null;

    public int WholeNumber(string name) => Number(name) is var number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
        ? (int)number
        : throw new BadInputException(
            $"{Format.Exact(number)} is not a whole number within range.", "Write a whole number, such as 3.", name);

    public int? OptionalWholeNumber(string name) => Has(name) ? WholeNumber(name) : null;

    public bool Flag(string name) => OptionalFlag(name) ?? (bool)Needed(name);

    public bool? OptionalFlag(string name) => members[name]?.GetValueKind() switch
    {
        null => null,
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Mismatch(members[name], "true or false", name),
    };

    public string Text(string name) => ToText(Needed(name), name, Describe(name).Choices);

    public string? OptionalText(string name) => Has(name) ? Text(name) : null;

    public double[] Numbers(string name) => Each(name, ToNumber);

    public IReadOnlyDictionary<string, string> Names(string name) => Has(name)
        ? ToObject(members[name], name).ToDictionary(member => member.Key, member => ToText(member.Value, $"{name}.{member.Key}", []))
        : [];

    /// <summary>An absent group is read as an empty one.</summary>
    public T Group<T>(string name, Func<InputObject, T> read) =>
        ToGroup(members[name] ?? new JsonObject(), name, Describe(name).Fields, read);

    /// <summary>An absent list is an empty one.</summary>
    public T[] Groups<T>(string name, Func<InputObject, T> read) =>
        Has(name) ? Each(name, (node, place) => ToGroup(node, place, Describe(name).Fields, read)) : [];

    public T Variant<T>(string name, Func<string, InputObject, T> read) => Variant(name, Describe(name).Fields, read);

    public T Variant<T>(string name, IReadOnlyList<Field> kinds, Func<string, InputObject, T> read) =>
        ToVariant(Needed(name), name, kinds, read);

    public T[] Variants<T>(string name, IReadOnlyList<Field> kinds, Func<string, InputObject, T> read) =>
        Each(name, (node, place) => ToVariant(node, place, kinds, read));

    /// <summary>The word under <paramref name="key"/> that says which other keys an object has.</summary>
    public static string ReadKind(JsonObject members, string key, IReadOnlyList<string> kinds, string place)
    {
        string? misspelt = members[key] is null ? Spelling.Nearest(key, members.Select(member => member.Key)) : null;
        return members[key] is { } kind
            ? ToText(kind, place, kinds)
            : throw new BadInputException(
                misspelt is null || misspelt == key ? "It is missing." : $"It is missing; is {Format.Quoted(misspelt)} meant for it?",
                $"Add \"{key}\", one of: {string.Join(", ", kinds)}.",
                place);
    }

    private Field Describe(string name) => fields.First(field => field.Name == name);

    private JsonNode Needed(string name) =>
        members[name] ?? Describe(name).Default
            ?? throw new BadInputException("It is missing.", $"Add \"{name}\": {Describe(name).Description}", name);

    private T[] Each<T>(string name, Func<JsonNode?, string, T> read) => Needed(name) is JsonArray items
        ? [.. items.Select((item, index) => read(item, $"{name}.{index}"))]
        : throw Mismatch(members[name], "a list in [ ]", name);

    private static double ToNumber(JsonNode? node, string place) =>
        JsonText.NumberIn(node) ?? throw Mismatch(node, "a number, without quotes or units", place);

    private static string ToText(JsonNode? node, string place, IReadOnlyList<string> choices)
    {
        string text = node?.GetValueKind() == JsonValueKind.String
            ? node.GetValue<string>()
            : throw Mismatch(node, "text in double quotes", place);
        return choices.Count == 0 || choices.Contains(text)
            ? text
            : throw new BadInputException($"{Format.Quoted(text)} is not known here.", Spelling.Suggest(text, choices), place);
    }

    private static JsonObject ToObject(JsonNode? node, string place) =>
        node as JsonObject ?? throw Mismatch(node, "an object in { }", place);

    private static T ToGroup<T>(JsonNode? node, string place, IReadOnlyList<Field> fields, Func<InputObject, T> read)
    {
        JsonObject group = ToObject(node, place);
        try
        {
            return read(new InputObject(group, fields));
        }
        catch (BadInputException fault)
        {
            throw fault.Under(place);
        }
    }

    /// <summary>Reads an object whose "kind" names one of the variants.</summary>
    public static T ToVariant<T>(JsonNode? node, string place, IReadOnlyList<Field> variants, Func<string, InputObject, T> read)
    {
        string kind = ReadKind(
            ToObject(node, place), "kind", [.. variants.Select(variant => variant.Name)], $"{place}.kind".TrimStart('.'));
        Field[] fields = [new Field("kind", FieldKind.Text, "Kind", ""), .. variants.First(variant => variant.Name == kind).Fields];
        return ToGroup(node, place, fields, input => read(kind, input));
    }

    private static BadInputException Mismatch(JsonNode? node, string wanted, string place)
    {
        string found = node?.GetValueKind() switch
        {
            null => "null",
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            JsonValueKind.String => $"the text {Format.Quoted(node.GetValue<string>())}",
            _ => node.ToJsonString(),
        };
        return new BadInputException($"Found {found}.", $"Write {wanted}.", place);
    }
}
