using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Input;

/// <summary>JSON as people write it, with comments and trailing commas, and changes to it by dotted path.</summary>
internal static class JsonInput
{
    public const int Deepest = 32;

    public static JsonObject ParseObject(string text) => Parse(text) as JsonObject
        ?? throw new BadInputException(
            "It does not hold a JSON object.", "Write the keys between { and }; \"tarry example\" prints files to start from.");

    /// <summary>Applies "path=value". The value is JSON where it reads as JSON, and text otherwise; null removes the key.</summary>
    public static void Assign(JsonObject root, string assignment)
    {
        if (assignment.Split('=', 2) is not [{ Length: > 0 } path, var written])
        {
            throw new BadInputException($"{Format.Quoted(assignment)} is not an assignment.", "Write path=value, such as valuation.max=4.");
        }

        JsonNode? value;
        try
        {
            value = Parse(written);
        }
        catch (BadInputException) when (written.TrimStart() is not ['{' or '[', ..])
        {
            value = written.Trim();
        }
        catch (BadInputException fault)
        {
            throw new BadInputException(fault.Cause, fault.Remedy, path, inner: fault);
        }

        Set(root, path.Trim(), value);
    }

    /// <summary>Sets the value at a path such as "arrivals.rates.0", making objects on the way.</summary>
    public static void Set(JsonObject root, string path, JsonNode? value)
    {
        string[] steps = path.Replace('[', '.').Replace("]", "", StringComparison.Ordinal).Split('.');
        Require.That(steps.Length <= Deepest, Format.Quoted(path), "The path is too deep.", $"Use at most {Deepest} steps.");
        JsonNode node = root;
        for (int i = 0; i < steps.Length; i++)
        {
            bool last = i == steps.Length - 1;
            if (node is JsonObject members)
            {
                node = (members[steps[i]] = last ? value : members[steps[i]] ?? new JsonObject()) ?? node;
            }
            else if (node is JsonArray items && int.TryParse(steps[i], NumberStyles.None, CultureInfo.InvariantCulture, out int index)
                && index < items.Count)
            {
                node = last ? (items[index] = value) ?? node : items[index] ?? (items[index] = new JsonObject());
            }
            else
            {
                throw new BadInputException(
                    $"There is no {Format.Quoted(steps[i])} to set here.", "Check the path; lists count from 0, as in at.0.time.", path);
            }
        }
    }

    private static JsonNode? Parse(string text)
    {
        // A lone carriage return would not count as a line in messages.
        byte[] bytes = Encoding.UTF8.GetBytes(text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'));
        var reader = new Utf8JsonReader(
            bytes, new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, MaxDepth = Deepest });
        try
        {
            reader.Read();
            JsonNode? root = ReadValue(ref reader, bytes);
            reader.Read();
            return root;
        }
        catch (JsonException fault)
        {
            string syntax = reader.CurrentDepth >= Deepest - 1
                ? $"It is nested more than {Deepest} deep."
                : $"It is not valid JSON: {fault.Message.Split(" LineNumber:")[0]}";
            string reason = string.IsNullOrWhiteSpace(text) ? "It is empty." : syntax;
            throw new BadInputException(
                reason,
                "Look for a missing comma, bracket or straight double quote; numbers take a decimal point.",
                $"line {fault.LineNumber + 1}, column {fault.BytePositionInLine + 1}",
                inner: fault);
        }
        catch (InvalidOperationException fault)
        {
            throw new BadInputException(
                "A \\u escape is not a character.", "Write the character itself.", LineOf(reader, bytes), inner: fault);
        }
    }

    private static JsonNode? ReadValue(ref Utf8JsonReader reader, byte[] bytes)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                JsonObject members = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
                {
                    string key = reader.GetString() ?? "";
                    if (members.ContainsKey(key))
                    {
                        throw new BadInputException($"{Format.Quoted(key)} is given twice.", "Keep one of them.", LineOf(reader, bytes));
                    }

                    reader.Read();
                    members[key] = ReadValue(ref reader, bytes);
                }

                return members;
            case JsonTokenType.StartArray:
                JsonArray items = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    items.Add(ReadValue(ref reader, bytes));
                }

                return items;
            case JsonTokenType.Number:
                return reader.TryGetDouble(out double number) && double.IsFinite(number)
                    ? number
                    : throw new BadInputException("A number is too large.", "Use a smaller one, or larger units.", LineOf(reader, bytes));
            case JsonTokenType.String:
                return reader.GetString();
            default:
                return reader.TokenType == JsonTokenType.Null ? null : reader.GetBoolean();
        }
    }

    private static string LineOf(in Utf8JsonReader reader, byte[] bytes) =>
        $"line {bytes.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n') + 1}";
}
