using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Input;

/// <summary>Fields as a JSON Schema (draft 7, which editors know best).</summary>
internal static class JsonSchema
{
    /// <summary>A file with these keys.</summary>
    public static JsonObject ForFile(string title, IReadOnlyList<Field> fields) => Root(title, ForObject(fields));

    /// <summary>A file whose <paramref name="key"/> names one of the groups.</summary>
    public static JsonObject ForFile(string title, string key, IReadOnlyList<Field> variants) => Root(title, ForVariants(key, variants));

    private static JsonObject Root(string title, JsonObject schema)
    {
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", title);
        schema["definitions"] = new JsonObject { ["distribution"] = ForVariants("kind", DistributionFields.Kinds) };
        return schema;
    }

    private static JsonObject ForObject(IReadOnlyList<Field> fields) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject(fields.Select(field => KeyValuePair.Create<string, JsonNode?>(field.Name, ForField(field)))),
        ["required"] = JsonText.List(fields.Where(field => !field.Optional).Select(field => field.Name)),
        ["additionalProperties"] = false,
    };

    private static JsonObject ForVariants(string key, IReadOnlyList<Field> variants) => new()
    {
        ["type"] = "object",
        ["properties"] = new JsonObject { [key] = new JsonObject { ["enum"] = JsonText.List(variants.Select(variant => variant.Name)) } },
        ["required"] = new JsonArray(key),
        ["allOf"] = JsonText.List(variants, variant => new JsonObject
        {
            ["if"] = new JsonObject { ["properties"] = new JsonObject { [key] = new JsonObject { ["const"] = variant.Name } } },
            ["then"] = ForObject(
                [new Field(key, FieldKind.Text, variant.Label, variant.Description), .. variant.Fields.Where(field => field.Name != key)]),
        }),
    };

    private static JsonObject ForField(Field field)
    {
        JsonObject schema = field.Kind switch
        {
            FieldKind.Number when field.Choices.Count > 0 =>
                new() { ["anyOf"] = new JsonArray(ForNumber("number", field), ForText(field)) },
            FieldKind.Number => ForNumber("number", field),
            FieldKind.WholeNumber => ForNumber("integer", field),
            FieldKind.Flag => new() { ["type"] = "boolean" },
            FieldKind.Text => ForText(field),
            FieldKind.Numbers => ForList(ForNumber("number", field)),
            FieldKind.Distribution => new() { ["allOf"] = new JsonArray(DistributionReference()) },
            FieldKind.Distributions => ForList(DistributionReference()),
            FieldKind.Group => ForObject(field.Fields),
            FieldKind.Groups => ForList(ForObject(field.Fields)),
            FieldKind.Variant => ForVariants("kind", field.Fields),
            _ => new() { ["type"] = "object", ["additionalProperties"] = new JsonObject { ["type"] = "string" } },
        };
        schema.Insert(0, "description", field.Description);
        if (field.Default is { } usual)
        {
            schema["default"] = usual.DeepClone();
        }

        return schema;
    }

    private static JsonObject ForNumber(string type, Field field)
    {
        JsonObject schema = new() { ["type"] = type };
        if (field.Minimum is { } minimum)
        {
            schema["minimum"] = minimum;
        }

        if (field.Maximum is { } maximum)
        {
            schema["maximum"] = maximum;
        }

        return schema;
    }

    private static JsonObject ForText(Field field) =>
        field.Choices.Count > 0 ? new() { ["enum"] = JsonText.List(field.Choices) } : new() { ["type"] = "string" };

    private static JsonObject ForList(JsonObject item) => new() { ["type"] = "array", ["items"] = item };

    private static JsonObject DistributionReference() => new() { ["$ref"] = "#/definitions/distribution" };
}
