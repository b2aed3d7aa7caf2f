using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Planning.Fitting.Choices;

/// <summary>One term of the utility, and what a unit of it is worth in money. The price itself has no worth.</summary>
internal sealed record ChoiceTerm(string Name, Interval Coefficient, Interval? Worth)
{
    public JsonObject ToJson() => new() { ["coefficient"] = Coefficient.ToJson(), ["worth"] = Worth?.ToJson() };
}

/// <summary>A fitted conditional logit.</summary>
internal sealed record ChoiceFit
{
    public required ChoiceTerm Price { get; init; }

    public required ChoiceTerm? Wait { get; init; }

    public required IReadOnlyList<ChoiceTerm> Extras { get; init; }

    /// <summary>Each against <see cref="BaseOption"/>.</summary>
    public required IReadOnlyList<ChoiceTerm> Constants { get; init; }

    public required string? BaseOption { get; init; }

    /// <summary>The constant of declining all, in the largest zone and band of hours; null where that is no option.</summary>
    public required ChoiceTerm? Decline { get; init; }

    /// <summary>It is fitted to buyers alone, and whether to buy is left to the valuation.</summary>
    public required bool IsAmongBuyers { get; init; }

    public required double LogLikelihood { get; init; }

    public required double Aic { get; init; }

    public required Accuracy Accuracy { get; init; }

    /// <summary>Options of menus, by how far their full price is above the mean of their quote.</summary>
    public required IReadOnlyList<AcceptanceBin> Shares { get; init; }

    public Interval? ValueOfTime =>
        Wait?.Worth is { } worth ? new Interval(-worth.Value, -worth.High, -worth.Low, worth.StandardError) : null;

    public IEnumerable<ChoiceTerm> Terms => new[] { Price, Wait }.Concat(Extras).Concat(Constants).Append(Decline).OfType<ChoiceTerm>();

    public JsonObject ToJson() => new()
    {
        ["price"] = Price.ToJson(),
        ["wait"] = Wait?.ToJson(),
        ["extras"] = ByName(Extras),
        ["baseOption"] = BaseOption,
        ["constants"] = ByName(Constants),
        ["decline"] = Decline?.ToJson(),
        ["shares"] = JsonText.List(Shares, bin => bin.ToJson()),
    };

    private static JsonObject ByName(IEnumerable<ChoiceTerm> terms) =>
        new(terms.Select(term => KeyValuePair.Create(term.Name, (JsonNode?)term.ToJson())));
}
