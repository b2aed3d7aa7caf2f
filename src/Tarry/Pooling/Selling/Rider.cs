using System.Text.Json.Nodes;
using Tarry.Mechanisms;

namespace Tarry.Pooling.Selling;

/// <summary>A customer who has accepted, with the terms that she keeps if the market is re-priced.</summary>
internal readonly record struct Rider(
    long Party, double Since, double Price, double Credit, double DecayRate, double Deadline, double SharedFactor)
{
    public static Rider Accepting(long party, double time, MenuOption option) =>
        new(
            party,
            time,
            option.Price,
            Quoted.Credit(option),
            Quoted.DecayRate(option),
            time + Quoted.LongestWait(option),
            Quoted.SharedFactor(option));

    public static Rider Restore(JsonNode? saved) => new(
        SavedState.Whole(saved?["party"]),
        SavedState.Number(saved?["since"]),
        SavedState.Number(saved?["price"]),
        SavedState.Number(saved?["credit"]),
        SavedState.Number(saved?["decayRate"]),
        saved?["deadline"] is { } deadline ? SavedState.Number(deadline) : double.PositiveInfinity,
        SavedState.Number(saved?["sharedFactor"]));

    /// <summary>The charge decays exactly as her valuation does, so it never exceeds what the service is then worth.</summary>
    public double ChargeAt(double time) => Price * Decayed(time);

    public double CreditAt(double time) => Credit * Decayed(time);

    public JsonObject Save() => new()
    {
        ["party"] = Party,
        ["since"] = Since,
        ["price"] = Price,
        ["credit"] = Credit,
        ["decayRate"] = DecayRate,
        ["deadline"] = double.IsFinite(Deadline) ? Deadline : null,
        ["sharedFactor"] = SharedFactor,
    };

    private double Decayed(double time) => time == Since ? 1 : Math.Exp(-DecayRate * (time - Since));
}

/// <summary>Reads what a mechanism saved, whether or not it has been through text.</summary>
internal static class SavedState
{
    public static double Number(JsonNode? node) =>
        Output.JsonText.NumberIn(node) ?? throw new InvalidDataException("A saved pooling market lacks a number.");

    public static long Whole(JsonNode? node) => node is JsonValue value && value.TryGetValue(out long whole) ? whole : (long)Number(node);

    public static IEnumerable<JsonNode?> List(JsonNode? node) => node as JsonArray ?? [];
}
