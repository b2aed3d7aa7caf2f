using System.Text.Json;
using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Settings;
using Tarry.Scenarios;
using Tarry.Server.Settings;
using Tarry.Server.Workbench.Demo;
using Tarry.Server.Workbench.Plans;

namespace Tarry.Server.Workbench;

/// <summary>All that the page builds its forms from: the models with their fields and examples, a plan's settings, and the limits.</summary>
internal static class Catalog
{
    public static JsonObject Describe(ServiceOptions options) => new()
    {
        ["models"] = JsonText.List(Models.All, model => new JsonObject
        {
            ["name"] = model.Name,
            ["question"] = model.Question,
            ["source"] = model.Source,
            ["family"] = new JsonObject { ["name"] = model.Family.Name, ["topic"] = model.Family.Topic, ["question"] = model.Family.Question },
            ["readsJobSize"] = model.ReadsJobSize,
            ["quotesSellers"] = model.QuotesSellers,
            ["fields"] = Fields(model.Fields),
        }),
        ["examples"] = JsonText.List(Examples.Names, name => new JsonObject
        {
            ["name"] = name,
            ["description"] = Examples.Description(name),
            ["scenario"] = Examples.Load(name).ToJson(),
        }),
        ["distributions"] = Fields(DistributionFields.Kinds),
        ["planSettings"] = Fields(SettingsFields.Plan),
        ["logSettings"] = Fields(PlanInputs.LogFields),
        ["tripFields"] = JsonText.List(Enum.GetValues<TripField>(), field => field.Key()),
        ["limits"] = new JsonObject
        {
            ["fileBytes"] = UploadLimits.Default.FileBytes,
            ["scenarioBytes"] = ServiceLimits.ScenarioBytes,
        },
        ["demo"] = options.Demo ? JsonText.List(DemoMarket.All(), market => new JsonObject { ["name"] = market.Name, ["speed"] = market.Speed }) : null,
    };

    private static JsonArray Fields(IEnumerable<Field> fields) => JsonText.List(fields, field => new JsonObject
    {
        ["name"] = field.Name,
        ["kind"] = JsonNamingPolicy.CamelCase.ConvertName(field.Kind.ToString()),
        ["label"] = field.Label,
        ["description"] = field.Description,
        ["optional"] = field.Optional,
        ["default"] = field.Default?.DeepClone(),
        ["unit"] = field.Unit,
        ["minimum"] = field.Minimum,
        ["maximum"] = field.Maximum,
        ["choices"] = JsonText.List(field.Choices),
        ["fields"] = Fields(field.Fields),
    });
}
