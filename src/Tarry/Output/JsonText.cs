using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tarry.Output;

/// <summary>Results as JSON, in which an infinite value is null and NaN is never shown.</summary>
internal static class JsonText
{
    private const int MostInline = 12;

    public static string Write(JsonNode result, bool indented = true)
    {
        using var bytes = new MemoryStream();
        var options = new JsonWriterOptions { Indented = indented, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            Clean(result).WriteTo(writer);
        }

        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    public static JsonArray List(IEnumerable<double> numbers) => List(numbers, number => number);

    public static JsonArray List(IEnumerable<string> texts) => List(texts, text => text);

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);

    /// <summary>The number in a node, whichever numeric type it was made from; null for anything else.</summary>
    public static double? NumberIn(JsonNode? node) => node switch
    {
        not JsonValue => null,
        JsonValue value when value.TryGetValue(out double number) => number,
        JsonValue value when value.TryGetValue(out int whole) => whole,
        JsonValue value when value.TryGetValue(out long large) => large,
        JsonValue value when value.TryGetValue(out decimal money) => (double)money,
        _ => null,
    };

    /// <summary>A value of any shape on one line, for people.</summary>
    public static string Inline(JsonNode? node)
    {
        switch (node)
        {
            case null:
                return "–";
            case JsonArray items:
                string more = items.Count > MostInline ? $"; … ({items.Count} in all)" : "";
                return string.Join("; ", items.Take(MostInline).Select(Inline)) + more;
            case JsonObject members:
                IEnumerable<string> keys =
                    members.Where(member => member.Key != "kind").Select(member => $"{member.Key} {Inline(member.Value)}");
                return $"{members["kind"]} ({string.Join(", ", keys)})".TrimStart();
        }

        return node.GetValueKind() switch
        {
            JsonValueKind.True => "yes",
            JsonValueKind.False => "no",
            _ => NumberIn(node) is { } number ? Format.Number(number, 5) : node.ToString(),
        };
    }

    /// <summary>Replaces infinite numbers by null, in place.</summary>
    /// <exception cref="NotConvergedException">A number is NaN.</exception>
    public static T Clean<T>(T result)
        where T : JsonNode
    {
        if (result is JsonObject members)
        {
            for (int i = 0; i < members.Count; i++)
            {
                if (IsInfinite(members.GetAt(i).Value))
                {
                    members.SetAt(i, null);
                }
            }
        }
        else if (result is JsonArray items)
        {
            for (int i = 0; i < items.Count; i++)
            {
                if (IsInfinite(items[i]))
                {
                    items[i] = null;
                }
            }
        }

        return result;
    }

    private static bool IsInfinite(JsonNode? node)
    {
        if (node is JsonObject or JsonArray)
        {
            Clean(node);
            return false;
        }

        return node is JsonValue value && value.TryGetValue(out double number) && (double.IsNaN(number)
            ? throw new NotConvergedException(
                $"{node.GetPath().TrimStart('$', '.')} could not be computed. "
                    + "Check that the inputs share one time unit and have a plausible scale.")
            : double.IsInfinity(number));
    }
}
