namespace Tarry.Logs.Tables.Json;

/// <summary>
/// A place in the shape of a JSON file: its top, a key of the objects at another place, or the items of the lists there.
/// </summary>
internal sealed class JsonKey(string name)
{
    public string Name => name;

    /// <summary>The keys of the objects at this place, in order of appearance.</summary>
    public OrderedDictionary<string, JsonKey> Keys { get; } = new(StringComparer.Ordinal);

    public JsonKey? Items { get; set; }

    public long Objects { get; set; }

    /// <summary>Some text, number or truth value stands here.</summary>
    public bool HasValue { get; set; }

    /// <summary>The column that its values go to; −1 for none.</summary>
    public int Column { get; set; } = -1;

    /// <summary>The values below this place and outside any list of objects, each under its keys joined by dots.</summary>
    public IEnumerable<(string Name, JsonKey Key)> Columns(string prefix = "") => Keys.Values.SelectMany(key =>
    {
        IEnumerable<(string, JsonKey)> below = key.Columns($"{prefix}{key.Name}.");
        return key.HasValue || key.Items is { HasValue: true, Objects: 0 } ? below.Prepend((prefix + key.Name, key)) : below;
    });

    /// <summary>The items of all lists below this place, outer ones first.</summary>
    public IEnumerable<JsonKey> Lists() =>
        Keys.Values.SelectMany(key => key.Lists()).Concat(Items is { } items ? items.Lists().Prepend(items) : []);
}
