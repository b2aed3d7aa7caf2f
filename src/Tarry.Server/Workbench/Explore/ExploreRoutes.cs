using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Server.Api;
using Tarry.Server.Settings;

namespace Tarry.Server.Workbench.Explore;

/// <summary>What the Explore view asks about a scenario, which is the body of each request. Nothing is kept.</summary>
internal sealed class ExploreRoutes(Updates updates)
{
    public void Map(RouteGroupBuilder routes)
    {
        routes.TakesUpTo(ServiceLimits.ScenarioBytes);
        routes.MapPost("/read", async context => await Updates.Reply(context, (await Read(context)).ToJson()));
        routes.MapPost("/solve", context => Answer(context, Solve));
        routes.MapPost("/simulate", context => Answer(context, Simulate));
    }

    private static async Task<Scenario> Read(HttpContext context) => Scenario.Parse(await Bodies.Text(context.Request));

    // The figures solve further markets, so they come last, and are dropped when a slider moves on.
    private static void Solve(SolvedScenario solved, Job job)
    {
        job.Send("summary", new JsonObject
        {
            ["headlines"] = Display.Headlines(solved.Headlines()),
            ["warnings"] = JsonText.List(solved.Warnings),
            ["menus"] = JsonText.List(solved.Situations(), situation => PhoneMenu.Of(solved, situation)),
            ["shapes"] = Shapes(solved.Scenario),
        });
        job.Cancellation.ThrowIfCancellationRequested();
        job.Send("figures", Display.Figures(solved.Figures(job.Cancellation)));
        job.Send("results", new JsonObject { ["tables"] = Display.Tables(solved.Tables()), ["footnote"] = solved.Footnote() });
    }

    private static void Simulate(SolvedScenario solved, Job job)
    {
        SimulationResult result = solved.Simulate(progress: job, cancellation: job.Cancellation);
        job.Send("simulation", new JsonObject
        {
            ["verdict"] = result.Verdict(),
            ["warnings"] = JsonText.List(result.Warnings),
            ["tables"] = Display.Tables(result.Table()),
            ["footnote"] = result.Footnote(),
            ["figures"] = Display.Figures([result.ProfitFigure(), .. solved.Trace(result.Options, result.Seed).Timeline(solved.Units)]),
        });
    }

    private static JsonObject Shapes(Scenario scenario) => new(scenario.Model.Fields
        .Where(field => field.Kind == FieldKind.Distribution && scenario.Input.Has(field.Name))
        .Select(
            field => KeyValuePair.Create(
                field.Name, (JsonNode?)DistributionSketch.Of(scenario.Input.Distribution(field.Name), scenario.Units))));

    private async Task Answer(HttpContext context, Action<SolvedScenario, Job> answer)
    {
        Scenario scenario = await Read(context);
        await updates.Send(context, job => answer(scenario.Solved(job.Cancellation), job));
    }
}
