using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Input;

internal enum FieldKind
{
    /// <summary>A number, or one of <see cref="Field.Choices"/> where there are any, such as "infinity".</summary>
    Number,
    WholeNumber,
    Flag,

    /// <summary>Any text, or one of <see cref="Field.Choices"/> where there are any.</summary>
    Text,
    Numbers,
    Distribution,
    Distributions,

    /// <summary>An object of <see cref="Field.Fields"/>.</summary>
    Group,

    /// <summary>A list of objects of <see cref="Field.Fields"/>.</summary>
    Groups,

    /// <summary>An object whose "kind" names one of the groups in <see cref="Field.Fields"/>.</summary>
    Variant,

    /// <summary>An object with keys of the user's choosing and text values.</summary>
    Names,
}

/// <summary>One key of an input file. The check for unknown keys, the JSON Schema and the workbench's forms all come from these.</summary>
/// <param name="Name">The key.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Label">A few plain words for a form.</param>
/// <param name="Description">A sentence for help and for the schema.</param>
internal sealed record Field(string Name, FieldKind Kind, string Label, string Description)
{
    public bool Optional { get; init; }

    /// <summary>What an absent key stands for, as a file would write it; null where that is no single value.</summary>
    public JsonNode? Default { get; private init; }

    /// <summary>For a form. "{money}" and "{time}" stand for the scenario's currency and time unit, as in "{money} per {time}".</summary>
    public string? Unit { get; init; }

    /// <summary>Guides editors and sliders. The market itself enforces its ranges.</summary>
    public double? Minimum { get; init; }

    /// <inheritdoc cref="Minimum"/>
    public double? Maximum { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    public IReadOnlyList<Field> Fields { get; init; } = [];

    public static Field Number(string name, string label, string description, string? unit = null) =>
        new(name, FieldKind.Number, label, description) { Unit = unit };

    public static Field Distribution(string name, string label, string description, string unit = "{money}") =>
        new(name, FieldKind.Distribution, label, description) { Unit = unit };

    public static Field Group(string name, string label, string description, params IReadOnlyList<Field> fields) =>
        new(name, FieldKind.Group, label, description) { Fields = fields };

    /// <summary>The optional list of states that a scenario asks about.</summary>
    public static Field States(params IReadOnlyList<Field> fields) =>
        new(
            "at",
            FieldKind.Groups,
            "States",
            "States to evaluate; the result's \"at\" answers them in order.")
        {
            Fields = fields,
            Optional = true,
        };

    /// <summary>Makes the key optional, and ends its description with "; 3 unless given." or another condition.</summary>
    public Field WithDefault(double value, string unless = "given") => Defaulting(value, Format.Exact(value), unless);

    /// <inheritdoc cref="WithDefault(double, string)"/>
    public Field WithDefault(bool value, string unless = "given") => Defaulting(value, value ? "true" : "false", unless);

    /// <inheritdoc cref="WithDefault(double, string)"/>
    public Field WithDefault(string value, string unless = "given") => Defaulting(value, value, unless);

    /// <inheritdoc cref="WithDefault(double, string)"/>
    public Field WithDefault(IReadOnlyList<double> values, string unless = "given") =>
        Defaulting(JsonText.List(values), string.Join(", ", values.Select(Format.Exact)), unless);

    private Field Defaulting(JsonNode value, string shown, string unless) =>
        this with { Optional = true, Default = value, Description = $"{Description.TrimEnd('.')}; {shown} unless {unless}." };
}
