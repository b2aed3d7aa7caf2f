using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tarry.Planning.Stored;

/// <summary>An infinite number is stored as null, and NaN never.</summary>
internal sealed class StoredNumberConverter : JsonConverter<double>
{
    public override bool HandleNull => true;

    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Null ? double.PositiveInfinity : reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        if (double.IsNaN(value))
        {
            throw new NotConvergedException("A figure of the plan could not be computed. Check the log's units and the settings.");
        }

        if (double.IsInfinity(value))
        {
            writer.WriteNullValue();
        }
        else
        {
            writer.WriteNumberValue(value);
        }
    }
}

/// <summary>A choice is stored by name. One that a later release has added is read as a value that is not defined.</summary>
internal sealed class StoredNameConverter<T> : JsonConverter<T>
    where T : struct, Enum
{
    private static readonly T Unknown = (T)Enum.ToObject(typeof(T), -1);

    private static readonly Dictionary<T, string> Names =
        Enum.GetValues<T>().ToDictionary(value => value, value => JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));

    private static readonly Dictionary<string, T> Values = Names.ToDictionary(name => name.Value, name => name.Key);

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Values.GetValueOrDefault(reader.GetString() ?? "", Unknown);

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(Names.GetValueOrDefault(value, "unknown"));
}
