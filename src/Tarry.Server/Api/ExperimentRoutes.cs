using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Tarry.Planning.Experiments;
using Tarry.Server.Cluster;
using Tarry.Server.Experiments;
using Tarry.Server.Markets;

namespace Tarry.Server.Api;

/// <summary>The routes of a market's experiment. All need the full key, so that the quoting key never learns of an arm.</summary>
internal sealed class ExperimentRoutes(LiveMarkets markets)
{
    private const string Path = "/v1/markets/{market}/experiment";

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapPut(Path, Start).TakesUpTo(ExperimentJson.LargestBytes).Produces<MarketExperiment>().Produces<MarketExperiment>(201)
            .Describe("Experiments", "startExperiment", "Start an experiment", "Takes an experiment.json. The market must serve a plan.")
            .WithDocument(() => null);
        routes.MapGet(Path, Read).Produces<MarketExperiment>()
            .Describe("Experiments", "getExperiment", "Read the latest experiment", "Its state, why it stopped, and each arm's counts.");
        routes.MapDelete(Path, Stop).Produces<MarketExperiment>()
            .Describe(
                "Experiments", "stopExperiment", "Stop the experiment", "The next quote has the plan's terms. Earlier quotes keep theirs.");
    }

    private async Task<Reply> Start(string market, HttpRequest request)
    {
        string text = await Bodies.Text(request);
        _ = Bodies.Json(text);

        // A faulty file is refused here, where it holds up no quote.
        return await markets.Send(market, new Command.StartExperiment(Experiment.Parse(text).ToJson()));
    }

    private Task<Reply> Read(string market) => markets.Send(market, new Command.DescribeExperiment());

    private Task<Reply> Stop(string market) => markets.Send(market, new Command.StopExperiment());
}
