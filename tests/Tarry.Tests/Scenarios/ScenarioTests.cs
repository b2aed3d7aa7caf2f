using System.Text.Json.Nodes;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Scenarios;

namespace Tarry.Tests.Scenarios;

public class ScenarioTests
{
    public static TheoryData<string> ExampleNames => [.. Examples.Names];

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void Example_SolvesAndCanBeShown(string name)
    {
        SolvedScenario solved = Examples.Load(name).Solved();
        Assert.NotEmpty(solved.Headlines());
        Assert.NotEmpty(solved.Tables());
        Assert.StartsWith("// ", Examples.Text(name));
    }

    [Fact]
    public void EveryModel_HasAnExampleOfItsName() => Assert.All(Models.All, model => Assert.Same(model, Examples.Load(model.Name).Model));

    [Theory]
    [InlineData("waitingCosts=1", "Did you mean \"waitingCost\"?")]
    [InlineData("demand_rate=1", "Did you mean \"demandRate\"?")]
    [InlineData("valuation.sigam=1", "valuation: \"sigam\" is not a known key. Did you mean \"sigma\"?")]
    [InlineData("valuation.kind=log-normal", "valuation.kind: \"log-normal\" is not known here. Did you mean \"lognormal\"?")]
    [InlineData("model=workfroce", "Did you mean \"workforce\"?")]
    [InlineData("speed=fast", "speed: Found the text \"fast\". Write a number")]
    [InlineData("speed=null", "speed: It is missing.")]
    [InlineData("valuation=3", "valuation: Found 3. Write an object")]
    [InlineData("speed.max=3", "There is no \"max\" to set here.")]
    [InlineData("speed", "is not an assignment")]
    public void BadInput_NamesCauseAndRemedy(string change, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Examples.Load("workforce").With(change).Solve()).Message);

    [Theory]
    [InlineData("", "It is empty.")]
    [InlineData("[1]", "does not hold a JSON object")]
    [InlineData("{\r\"model\": \"workforce\"\r\"speed\": 1}", "line 3")]
    [InlineData("{\"speed\": 1,\n\"speed\": 2}", "line 2: \"speed\" is given twice.")]
    [InlineData("{\"speed\": 1e999}", "too large")]
    [InlineData("{\"name\": \"\\ud800\"}", "not a character")]
    [InlineData("{} {}", "not valid JSON")]
    [InlineData("{\"Model\": \"workforce\"}", "is \"Model\" meant for it?")]
    public void BadJson_NamesThePlace(string text, string message) => Assert.Contains(message, Assert.Throws<BadInputException>(() => Scenario.Parse(text)).Message);

    [Fact]
    public void DeepJson_IsRefusedWithTheLimit() => Assert.Contains("32 deep", Assert.Throws<BadInputException>(() => Scenario.Parse(new string('[', 100_000))).Message);

    [Fact]
    public void MangledText_SolvesOrIsRefusedCleanly()
    {
        var random = new RandomSource(5);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            char[] text = JsonText.Write(Examples.Load("workforce").ToJson(), indented: false).ToCharArray();
            text[random.Below(text.Length)] = "{}[]\",:-e.09x\0"[random.Below(14)];
            Exception fault = Record.Exception(() => Scenario.Parse(new string(text)).Solve());
            Assert.True(fault is null or BadInputException, $"{new string(text)}: {fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 200, 399);
    }

    [Fact]
    public void With_LeavesTheOriginalAlone()
    {
        Scenario scenario = Examples.Load("workforce");
        JsonObject before = scenario.Solve();
        Assert.True((double)scenario.With("waitingCost=40").Solve()["profit"] < (double)before["profit"]);
        Assert.True(JsonNode.DeepEquals(before, scenario.Solve()));
    }
}
