using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Tarry.Output;

namespace Tarry.Planning.Experiments;

/// <summary>Reads and writes experiment.json and results.json. Keys that this version does not know are passed over.</summary>
internal static class ExperimentJson
{
    public const int LargestBytes = 32 * 1024 * 1024;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
    };

    /// <summary>Does the work that the first <see cref="Write"/> of this type would, so that an idle core can do it beforehand.</summary>
    public static void Prepare<T>()
    {
        Options.MakeReadOnly();
        Options.GetTypeInfo(typeof(T));
    }

    public static string Write<T>(T stored) => JsonSerializer.Serialize(stored, Options) + "\n";

    /// <param name="json">The file's text.</param>
    /// <param name="format">What its "format" key must say.</param>
    /// <param name="newestVersion">The highest "formatVersion" that can be read.</param>
    /// <param name="remedy">Where a sound file comes from.</param>
    public static T Read<T>(string json, string format, int newestVersion, string remedy)
        where T : class
    {
        try
        {
            var lenient = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
            using JsonDocument document = JsonDocument.Parse(json.AsMemory().TrimStart('\uFEFF'), lenient);
            RequireFormat(document.RootElement, format, newestVersion, remedy);
            RequireNoNullItems(document.RootElement, remedy);
            return document.Deserialize<T>(Options) ?? throw new BadInputException("It is empty.", remedy);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            string? place = (fault as JsonException)?.Path?.TrimStart('$', '.');
            string cause = place is null ? "It is not valid JSON, or is cut off." : "A value is missing here, or is of the wrong kind.";
            throw new BadInputException(cause, remedy, place is "" ? null : place, inner: fault);
        }
    }

    private static void RequireFormat(JsonElement root, string format, int newestVersion, string remedy)
    {
        Header? header = root.ValueKind == JsonValueKind.Object ? root.Deserialize<Header>(Options) : null;
        if (header?.Format != format)
        {
            string found = header?.Format is { } other ? $", but {Format.Quoted(other)}" : "";
            throw new BadInputException($"Its \"format\" is not \"{format}\"{found}.", remedy);
        }

        if (header.FormatVersion < 1 || header.FormatVersion > newestVersion)
        {
            throw new BadInputException(
                $"It has format version {header.FormatVersion}, and this Tarry reads 1 to {newestVersion}.",
                "Update Tarry.",
                "formatVersion");
        }
    }

    // The serializer checks members for null, but not the items of lists.
    private static void RequireNoNullItems(JsonElement element, string remedy)
    {
        IEnumerable<JsonElement> items = element.ValueKind switch
        {
            JsonValueKind.Array when element.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.Null) =>
                throw new BadInputException("A list holds a null where a value is needed.", remedy),
            JsonValueKind.Array => element.EnumerateArray(),
            JsonValueKind.Object => element.EnumerateObject().Select(member => member.Value),
            _ => [],
        };
        foreach (JsonElement item in items)
        {
            RequireNoNullItems(item, remedy);
        }
    }

    private sealed record Header(string? Format = null, int FormatVersion = 0);
}
