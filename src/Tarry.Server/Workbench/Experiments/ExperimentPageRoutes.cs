using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tarry.Planning.Experiments;
using Tarry.Planning.Geography;
using Tarry.Server.Api;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;
using Tarry.Server.Workbench.Plans;

namespace Tarry.Server.Workbench.Experiments;

/// <summary>What the Experiment view asks of the server. It starts, watches and stops a test through the public routes.</summary>
internal sealed class ExperimentPageRoutes(Drafts drafts, Updates updates, Store store, ServiceOptions options)
{
    // Like a plan, these read a whole log more than once.
    private const int SolvesWorthOfTime = 10;

    private TimeSpan TimeLimit => SolvesWorthOfTime * options.Limits.SolveTime;

    public void Map(RouteGroupBuilder routes)
    {
        routes.MapPost("/drafts/{draft}/design", WithUploads(ExperimentJobs.Design));
        routes.MapPost("/drafts/{draft}/analyze", WithUploads(ExperimentJobs.Analyze));
        routes.MapPost("/markets/{market}/analyze", AnalyzeMarket);
    }

    private RequestDelegate WithUploads(Action<ExperimentForm, Job> work) => context =>
        drafts.Use(context.GetRouteValue("draft") as string ?? "", async draft =>
        {
            JsonObject body = Bodies.Json(await Bodies.Text(context.Request));
            var form = new ExperimentForm(body, draft);
            await Send(context, job => work(form, job), draft.WithoutFolder, draft.Closing);
        });

    private async Task AnalyzeMarket(HttpContext context)
    {
        string market = context.GetRouteValue("market") as string ?? "";
        if (!Journal.JournalId.IsMarketName(market) || (await store.Header(market))?.Experiment is not { } standing)
        {
            throw new RefusalException(ExperimentRunner.NoExperiment);
        }

        string text = (await store.Entries(market, standing.StartedBy, standing.StartedBy)).Single().Experiment ?? "";
        ZoneMap? map = await MarketMap.PlanOf(context) is { } plan ? StoredShapes.MapOf(plan) : null;
        using var export = new TemporaryExport(store, options.ArchivePath, market);
        await Send(
            context,
            job => ExperimentJobs.AnalyzeExport(Experiment.Parse(text), standing, export, map, job),
            export.WithoutFolder,
            default);
    }

    private Task Send(HttpContext context, Action<Job> work, Func<string, string> withoutFolder, CancellationToken cancellation)
    {
        void Work(Job job)
        {
            try
            {
                work(job);
            }
            catch (BadInputException fault)
            {
                throw new RefusalException(Problem.Of(fault) with { Detail = withoutFolder(fault.Message) });
            }
        }

        return updates.Send(context, Work, TimeLimit, cancellation);
    }
}
