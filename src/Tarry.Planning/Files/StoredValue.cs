using System.Text.Json;
using Tarry.Output;

namespace Tarry.Planning.Files;

/// <summary>A value in a stored plan, with its path for messages. Keys that this version does not know are never looked at.</summary>
internal readonly struct StoredValue(JsonElement element, string path)
{
    public bool IsAbsent => element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    /// <summary>An amount: finite, and not below 0.</summary>
    public double Amount =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double number) && number is >= 0 and < 1e15
            ? number
            : throw Damaged("a number from 0 up");

    public double? OptionalAmount => IsAbsent ? null : Amount;

    public string Text => element.ValueKind == JsonValueKind.String ? element.GetString() ?? "" : throw Damaged("text");

    public string? OptionalText => IsAbsent ? null : Text;

    public string ObjectText => element.ValueKind == JsonValueKind.Object ? element.GetRawText() : throw Damaged("an object");

    public IEnumerable<StoredValue> Items
    {
        get
        {
            string list = path;
            return element.ValueKind == JsonValueKind.Array
                ? element.EnumerateArray().Select((item, index) => new StoredValue(item, $"{list}.{index}"))
                : throw Damaged("a list");
        }
    }

    public StoredValue this[string key] => element.ValueKind == JsonValueKind.Object
        ? new(element.TryGetProperty(key, out JsonElement member) ? member : default, path.Length == 0 ? key : $"{path}.{key}")
        : throw Damaged("an object");

    public int Whole(int least, int most) => Amount is var number && double.IsInteger(number) && number >= least && number <= most
        ? (int)number
        : throw Damaged($"a whole number from {least} to {Format.Number(most)}");

    public T OneOf<T>(IReadOnlyDictionary<string, T> choices) =>
        choices.TryGetValue(Text, out T? choice) ? choice : throw Damaged($"one of {string.Join(", ", choices.Keys)}");

    public BadInputException Damaged(string wanted) =>
        new(IsAbsent ? "It is missing." : $"It should be {wanted}.", "Use a plan.json as \"tarry plan\" wrote it.", path.Length == 0 ? null : path);
}
