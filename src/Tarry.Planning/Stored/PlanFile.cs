using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Tarry.Logs;
using Tarry.Output;

namespace Tarry.Planning.Stored;

/// <summary>Writes and reads plan.json. Every format version up to this one's must open for ever.</summary>
internal static class PlanFile
{
    public const int LargestBytes = 128 * Limits.Megabyte;

    private static readonly JsonSerializerOptions Compact = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NewLine = "\n",
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        RespectNullableAnnotations = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        Converters =
        {
            new StoredNumberConverter(),
            new StoredNameConverter<DayOfWeek>(),
            new StoredNameConverter<DayKind>(),
            new StoredNameConverter<Guardrail>(),
            new StoredNameConverter<InputSource>(),
            new StoredNameConverter<MenuKind>(),
            new StoredNameConverter<MenuFinding>(),
            new StoredNameConverter<FleetMethod>(),
        },
    };

    /// <summary>Does the work that the first <see cref="Write"/> would, so that an idle core can do it beforehand.</summary>
    public static void Prepare()
    {
        Compact.MakeReadOnly();
        Compact.GetTypeInfo(typeof(PlanDocument));
    }

    public static JsonObject ToJson(PlanDocument plan) => JsonSerializer.SerializeToNode(plan, Compact) as JsonObject ?? [];

    /// <summary>One cell a line, so that thousands of them need little memory and can be searched by line.</summary>
    public static void Write(PlanDocument plan, TextWriter writer)
    {
        string head = JsonText.Write(ToJson(plan with { Cells = [] }));
        writer.Write(head.AsSpan()[..^"]\n}".Length]);
        foreach ((int index, StoredCell cell) in plan.Cells.Index())
        {
            writer.Write(index == 0 ? "\n    " : ",\n    ");
            writer.Write(JsonSerializer.Serialize(cell, Compact));
        }

        writer.Write("\n  ]\n}\n");
    }

    public static PlanDocument Load(string path) => Parse(TextFile.Read(path, LargestBytes), path);

    /// <exception cref="BadInputException">It is not a plan, is damaged, or is of a later format.</exception>
    public static PlanDocument Parse(string json, string? file = null) => Scenarios.Scenario.InFile(file, () =>
    {
        using JsonDocument document = ParseText(json);
        RequireVersion(document.RootElement);
        PlanDocument plan = Deserialize(document.RootElement);
        PlanChecks.RequireServable(plan);
        return plan;
    });

    private static JsonDocument ParseText(string json)
    {
        try
        {
            return JsonDocument.Parse(json.AsMemory().TrimStart('\uFEFF'), EmbeddedJson.Lenient);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new BadInputException(
                $"It is not valid JSON: {fault.Message.Split(" LineNumber:")[0]}",
                "Use a plan.json as \"tarry plan\" wrote it; this one may be cut off.",
                fault is JsonException { LineNumber: { } line } ? $"line {line + 1}" : null,
                inner: fault);
        }
    }

    // A later format may have any shape, so its version is looked at first.
    private static void RequireVersion(JsonElement root)
    {
        const string Key = "formatVersion";
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty(Key, out JsonElement stated) || stated.ValueKind == JsonValueKind.Null)
        {
            throw new BadInputException($"It is not a plan: it has no \"{Key}\".", "Give the plan.json that \"tarry plan\" wrote.");
        }

        if (stated.ValueKind != JsonValueKind.Number || !stated.TryGetInt32(out int version) || version < 1)
        {
            throw PlanChecks.Damaged(Key, "It should be a whole number from 1 up.");
        }

        if (version > PlanDocument.CurrentVersion)
        {
            throw new BadInputException(
                $"The plan has format version {Format.Exact(version)}, and this Tarry reads up to {PlanDocument.CurrentVersion}.",
                "Update Tarry, or make the plan again with this version.",
                Key);
        }
    }

    private static PlanDocument Deserialize(JsonElement root)
    {
        try
        {
            return root.Deserialize<PlanDocument>(Compact) ?? throw new JsonException();
        }
        catch (JsonException fault)
        {
            // "$.cells[1].rates" becomes "cells.1.rates". The serializer quotes the names that an object lacks, last in its message.
            string place = (fault.Path ?? "").Replace('[', '.').Replace("]", "", StringComparison.Ordinal).TrimStart('$', '.');
            if (fault.Message.Split("missing required properties") is [_, var names] && names.Split('\'') is [_, var name, ..])
            {
                throw PlanChecks.Damaged($"{place}.{name}".TrimStart('.'), "It is missing.");
            }

            throw PlanChecks.Damaged(place, "It is missing, or is not the kind of value that belongs there.");
        }
    }
}
