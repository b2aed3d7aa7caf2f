using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Tarry.Output;

namespace Tarry.Planning.Stored;

/// <summary>
/// An object of another format inside a plan: a scenario, settings, or the account of a log. Its text is kept to the letter,
/// since journals know a menu by the hash of its scenario.
/// </summary>
[JsonConverter(typeof(Converter))]
internal sealed record EmbeddedJson(string Text)
{
    public static JsonDocumentOptions Lenient { get; } =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, AllowDuplicateProperties = false };

    public static EmbeddedJson Of(JsonObject members) => new(JsonText.Write(members, indented: false));

    public JsonObject ToJson() => JsonNode.Parse(Text, documentOptions: Lenient) as JsonObject ?? [];

    private sealed class Converter : JsonConverter<EmbeddedJson>
    {
        public override EmbeddedJson Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType != JsonTokenType.StartObject)
            {
                throw new JsonException();
            }

            using var document = JsonDocument.ParseValue(ref reader);
            return new EmbeddedJson(document.RootElement.GetRawText());
        }

        public override void Write(Utf8JsonWriter writer, EmbeddedJson value, JsonSerializerOptions options)
        {
            using var document = JsonDocument.Parse(value.Text, Lenient);
            document.WriteTo(writer);
        }
    }
}
