using System.Text.Json.Nodes;
using Tarry.Scenarios;
using Tarry.Server.Settings;
using Tarry.Server.Workbench.Explore;

namespace Tarry.Server.Tests.Workbench;

public class ExploreRoutesTests(TestService service) : IClassFixture<TestService>
{
    private const string Solve = "/workbench/scenario/solve";

    public static TheoryData<string> ModelNames => [.. Models.All.Select(model => model.Name)];

    [Fact]
    public async Task Solve_SendsTheHeadlinesBeforeTheFigures()
    {
        JsonObject updates = await service.Client.Job(Solve, Examples.Text("workforce"));
        Assert.Equal(["summary", "figures", "results"], updates.Select(update => update.Key));
        Assert.Equal(
            Examples.Load("workforce").Solved().Headlines().Select(headline => headline.Value),
            updates["summary"]["headlines"].AsArray().Select(headline => (string)headline["value"]));

        // The uniform reservation wage runs from 18 to 45.
        Assert.Equal("Eight in ten: $20.70 to $42.30", (string)updates["summary"]["shapes"]["reservationWage"]["text"]);
    }

    [Fact]
    public async Task Solve_BadInput_NamesItsKey()
    {
        Answer answer = await service.Client.Send("POST", Solve, Examples.Load("workforce").With("valuation.sigma=-1").ToJson().ToJsonString());
        answer.IsProblem(422, "bad-input");
        Assert.Equal("valuation.sigma", (string)answer.Is(422)["place"]);
    }

    [Fact]
    public async Task Solve_BeyondTheServicesTimeLimit_IsRefused()
    {
        await using TestService hasty = await TestService.Start(new ServiceOptions { Limits = new() { SolveTime = TimeSpan.FromMilliseconds(1) } });
        (await hasty.Client.Send("POST", Solve, Examples.Text("stock-theatre"))).IsProblem(422, "solve-too-long");
    }

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void PhoneMenu_OfEachExample_OffersSomethingInEverySituation_AndNoTwoAreAlike(string model)
    {
        SolvedScenario solved = Examples.Load(model).Solved();
        JsonNode[] menus = [.. solved.Situations().Select(situation => PhoneMenu.Of(solved, situation)["options"])];
        Assert.All(menus, menu => Assert.NotEmpty(menu.AsArray()));
        Assert.Distinct(menus.Select(menu => menu.ToJsonString()));
    }

    [Fact]
    public void PhoneMenu_OfAClosedMarket_GivesTheReason()
    {
        SolvedScenario solved = Examples.Load("workforce").With("reservationWage.min=5000").With("reservationWage.max=6000").Solved();
        JsonObject menu = PhoneMenu.Of(solved, solved.Situations()[0]);
        Assert.Empty(menu["options"].AsArray());
        Assert.Contains("closed", (string)menu["reason"], StringComparison.Ordinal);
    }
}
