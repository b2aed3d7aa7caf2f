using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Geography;
using Tarry.Server.Api;
using Tarry.Server.Markets;
using Tarry.Server.Settings;

namespace Tarry.Server.Workbench.Plans;

/// <summary>What the Plan view does with a draft: upload, inspect, plan and download.</summary>
internal sealed class PlanRoutes(Drafts drafts, Updates updates, SolverQueue queue, ServiceOptions options)
{
    // A plan reads a whole log several times and solves thousands of markets.
    private const int SolvesWorthOfTime = 10;

    private TimeSpan TimeLimit => SolvesWorthOfTime * options.Limits.SolveTime;

    public void Map(RouteGroupBuilder routes)
    {
        routes.MapGet("/example-log", ExampleLog);
        routes.MapPost("/settings/read", ReadSettings).TakesUpTo(ServiceLimits.ScenarioBytes);
        routes.MapPost("/drafts", context => Updates.Reply(context, new JsonObject { ["id"] = drafts.Create() }));
        RouteGroupBuilder draft = routes.MapGroup("/drafts/{draft}");
        draft.MapDelete("", Delete);
        draft.MapPost("/files", WithDraft(AddFile)).TakesUpTo(UploadLimits.Default.FileBytes);
        draft.MapDelete("/files", WithDraft(RemoveFile));
        draft.MapPost("/inspect", WithInputs(Inspect)).TakesUpTo(ServiceLimits.ScenarioBytes);
        draft.MapPost("/plan", WithInputs(MakePlan)).TakesUpTo(ServiceLimits.ScenarioBytes);
        draft.MapGet("/outputs/{name}", WithDraft(Download));
    }

    private static string Part(HttpContext context, string name) => context.GetRouteValue(name) as string ?? "";

    private static Task ExampleLog(HttpContext context)
    {
        using var text = new StringWriter();
        SyntheticTown.WriteCsv(text);
        return Results.Text(text.ToString(), "text/csv", Encoding.UTF8).ExecuteAsync(context);
    }

    private static async Task ReadSettings(HttpContext context) => await Updates.Reply(context, PlanInputs.ReadSettingsFile(await Bodies.Text(context.Request)));

    private static async Task AddFile(HttpContext context, Draft draft)
    {
        string name = await draft.Add(context.Request.Query["name"].ToString(), context.Request.Body, draft.Closing);
        await Updates.Reply(context, new JsonObject { ["name"] = name });
    }

    private static Task RemoveFile(HttpContext context, Draft draft)
    {
        draft.Remove(context.Request.Query["name"].ToString());
        return Reply.Done.ExecuteAsync(context);
    }

    // The header goes first and alone, so that columns can be chosen even where none was recognised.
    private static void Inspect(PlanInputs inputs, Draft draft, Job job)
    {
        job.Send("header", ColumnView.Header(inputs.Logs, inputs.LogOptions));
        job.Send("columns", ColumnView.Uses(inputs.Logs, inputs.LogOptions));
        var log = TripLog.Open(inputs.Logs, inputs.LogOptions);
        job.Send("zoning", new JsonObject { ["lacksZones"] = ZonedLog.LacksZones(log) });
        job.Send("summary", LogView.Of(ZonedLog.Of(log, job, job.Cancellation).Log.Inspect(job, job.Cancellation), draft.WithoutFolder));
    }

    private static void MakePlan(PlanInputs inputs, Draft draft, Job job)
    {
        var request = new PlanRequest(TripLog.Open(inputs.Logs, inputs.LogOptions), inputs.Options)
        {
            Experiment = inputs.Experiment is { } results ? ExperimentEvidence.Load(results) : null,
            Offers = inputs.ReadOffers(job),
        };
        MadePlan plan = PlanMaker.Run(request, progress => job.Report(progress.Share, progress.Stage), job.Cancellation);
        job.Cancellation.ThrowIfCancellationRequested();
        draft.Plan = plan;
        job.Send("plan", new JsonObject
        {
            ["timeZone"] = plan.Log.TimeZone,
            ["outputs"] = JsonText.List(PlanOutputs.NamesOf(plan)),
        });
    }

    private Task Delete(HttpContext context)
    {
        drafts.Delete(Part(context, "draft"));
        return Reply.Done.ExecuteAsync(context);
    }

    private async Task Download(HttpContext context, Draft draft)
    {
        string name = Part(context, "name");
        if (draft.Plan is not { } plan || !PlanOutputs.NamesOf(plan).Contains(name))
        {
            throw new RefusalException(Problem.Of(404, "unknown-output", $"There is no {Format.Quoted(name)}. Make the plan first."));
        }

        byte[] bytes = await queue.Run(_ => PlanOutputs.Write(plan, name, draft.WithoutFolder), TimeLimit, context.RequestAborted);
        context.Response.Headers.CacheControl = "no-store";
        await Results.Bytes(bytes, "application/octet-stream", name).ExecuteAsync(context);
    }

    private RequestDelegate WithDraft(Func<HttpContext, Draft, Task> handle) => context => drafts.Use(Part(context, "draft"), draft => handle(context, draft));

    private RequestDelegate WithInputs(Action<PlanInputs, Draft, Job> work) => WithDraft(async (context, draft) =>
    {
        var inputs = PlanInputs.Read(Bodies.Json(await Bodies.Text(context.Request)), draft);
        void Work(Job job)
        {
            try
            {
                work(inputs, draft, job);
            }
            catch (BadInputException fault)
            {
                throw new RefusalException(Problem.Of(fault) with { Detail = draft.WithoutFolder(fault.Message) });
            }
        }

        await updates.Send(context, Work, TimeLimit, draft.Closing);
    });
}
