using System.Text.Json.Serialization;

namespace Tarry.Planning.Stored;

/// <summary>Where a figure comes from. Plans store these by name.</summary>
internal enum InputSource
{
    Measured,
    Fitted,
    Assumed,
}

/// <summary>One figure that the plan rests on.</summary>
/// <param name="Value">Over the whole log.</param>
/// <param name="Source">Where it comes from.</param>
/// <param name="Note">How it was found.</param>
internal sealed record PlanInput(double Value, InputSource Source, string Note)
{
    /// <summary>For the report, which is made with the plan.</summary>
    [JsonIgnore]
    public string Label { get; init; } = "";

    /// <summary>The value with its unit, likewise.</summary>
    [JsonIgnore]
    public string Shown { get; init; } = "";
}
