using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;

namespace Tarry.Server.Workbench.Explore;

/// <summary>The menu that the model's own mechanism offers in a situation, in the shape of a live quote.</summary>
internal static class PhoneMenu
{
    private const long EarlierCustomer = 1;
    private const long Customer = 2;
    private const long FirstProvider = 3;

    public static JsonObject Of(SolvedScenario solved, Situation situation)
    {
        Mechanism mechanism = solved.CreateMechanism();
        Decision offer = Ask(new MarketDriver(mechanism), situation);
        return new JsonObject
        {
            ["situation"] = situation.Label,
            ["description"] = situation.Description,
            ["side"] = situation.Request.Side == Side.Seller ? "seller" : "buyer",
            ["options"] = JsonText.List(
                offer.Options ?? [], option => Describe(option, mechanism.Explain(option, solved.Units), solved.Units)),
            ["reason"] = offer.Reason,
        };
    }

    private static Decision Ask(MarketDriver market, Situation situation)
    {
        for (int provider = 0; provider < situation.Providers && market.Mechanism.NeedsProviders; provider++)
        {
            market.ProviderArrives(situation.Time, FirstProvider + provider);
        }

        if (situation.Earlier is { } request
            && market.Ask(situation.Time, EarlierCustomer, request)[^1]
            .Options?.FirstOrDefault(option => option.ExpectedWait is not 0) is { } taken)
        {
            market.Accept(situation.Time, EarlierCustomer, taken);
        }

        return market.Ask(situation.Time, Customer, situation.Request)[^1];
    }

    private static JsonObject Describe(MenuOption option, Explanation words, Units units) => new()
    {
        ["label"] = words.Label,
        ["why"] = words.Why,
        ["price"] = units.Money(option.Price),
        ["expectedCharge"] = option.ExpectedCharge is { } charge ? units.Money(charge) : null,
        ["wait"] = option.ExpectedWait switch { null => null, 0 => "No wait", double wait => $"About {units.Time(wait)}" },
        ["serviceProbability"] = option.ServiceProbability,
        ["sharingProbability"] = option.SharingProbability,
    };
}
