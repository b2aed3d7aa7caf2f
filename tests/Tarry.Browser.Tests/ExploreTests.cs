using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Tarry.Browser.Tests.Support;
using Tarry.Distributions;
using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Scenarios;
using Tarry.Simulation;
using static Microsoft.Playwright.Assertions;

namespace Tarry.Browser.Tests;

public class ExploreTests(Bench bench)
{
    private static readonly Scenario Rides = Examples.Load("workforce");

    [Fact]
    public async Task EachQuestion_ShowsTheLibrarysHeadlinesAndMenu()
    {
        await using Tab tab = await bench.Open("explore");
        foreach (string model in new[] { "workforce", "pooling", "timing", "matching", "stock" })
        {
            await tab[$".question[href$='/{model}']"].ClickAsync();
            SolvedScenario solved = Examples.Load(model).Solved();
            var market = new MarketDriver(solved.CreateMechanism());
            market.ProviderArrives(0, provider: 7);
            MenuOption[] menu = [.. market.Ask(0, party: 1, new Request { Demand = model == "timing" ? solved.Scenario.Input.Number("highDemand") : null })[^1].Options];

            await tab.Shows(solved.Headlines());
            await Expect(tab["h1"]).ToHaveTextAsync(solved.Scenario.Model.Question);
            await Expect(tab[".option .price"]).ToHaveTextAsync(menu.Select(option => solved.Units.Money(option.Price)));
            await Expect(tab[".option .why"]).ToHaveTextAsync(menu.Select(option => market.Mechanism.Explain(option, solved.Units).Why));
        }

        tab.WasClean();
    }

    [Fact]
    public async Task Slider_MovedByKeyboard_ChangesHeadlinesAndChartsToThoseOfItsLastValue()
    {
        await using Tab tab = await bench.Open("explore/workforce");
        await tab.Page.GetByLabel("Potential customers, slider").FocusAsync();
        for (int step = 0; step < 5; step++)
        {
            await tab.Page.Keyboard.PressAsync("ArrowRight");
        }

        await Expect(tab.Input("demandRate")).ToHaveValueAsync("290");
        SolvedScenario solved = Rides.With("demandRate=290").Solved();
        await tab.Shows(solved.Headlines());
        await Expect(tab["[aria-busy=true]"]).ToHaveCountAsync(0);
        var figures = solved.Figures(default);
        await Expect(tab["figure.chart h3"]).ToHaveTextAsync(figures.Select(figure => figure.Title));
        double drawn = await tab[".plot"].First.EvaluateAsync<double>("plot => plot.data[0].y.findLast(value => value !== null)");
        Assert.Equal(figures[0].Series[0].Y.Last(double.IsFinite), drawn, tolerance: 1e-6 * Math.Abs(drawn));

        await tab[".plot"].First.HoverAsync();
        await tab.Page.ReloadAsync();
        await Expect(tab.Input("demandRate")).ToHaveValueAsync("290");
        await tab.Button("Reset").ClickAsync();
        await tab.Shows(Rides.Solved().Headlines());
        tab.WasClean();
    }

    [Fact]
    public async Task BadInput_IsExplainedBesideItsField_UntilItIsMended()
    {
        await using Tab tab = await bench.Open("explore/workforce");
        await tab.Input("valuation.sigma").FillAsync("-1");
        BadInputException fault = Assert.Throws<BadInputException>(() => Rides.With("valuation.sigma=-1").Solved());
        await Expect(tab[".field:has([name='valuation.sigma'][aria-invalid=true]) .error"]).ToHaveTextAsync($"{fault.Cause} {fault.Remedy}");

        await tab.Input("valuation.sigma").FillAsync("0.3");
        await tab.Input("speed").FillAsync("fast");
        await Expect(tab[".error:visible"]).ToHaveTextAsync(["Enter a number, with a decimal point and no units."]);
        await tab.Button("Show me").ClickAsync();
        await Expect(tab.Input("speed")).ToBeFocusedAsync();

        await tab.Input("speed").FillAsync("16");
        await tab.Shows(Rides.With("valuation.sigma=0.3").With("speed=16").Solved().Headlines());
        await Expect(tab[".error:visible, .fault:visible"]).ToHaveCountAsync(0);
        tab.WasClean();
    }

    [Fact]
    public async Task Distribution_ChangedToEachKind_KeepsAboutItsMean()
    {
        await using Tab tab = await bench.Open("explore/workforce");
        double mean = Rides.Input.Distribution("valuation").Mean;
        Scenario changed = null;
        foreach (string kind in DistributionFields.Kinds.Select(kind => kind.Name).OrderBy(kind => kind == "exponential"))
        {
            await tab.Input("valuation.kind").SelectOptionAsync(kind);
            changed = Scenario.Parse(await tab.Page.EvaluateAsync<string>("sessionStorage.getItem('tarry-scenario-workforce')"));
            Assert.Equal(kind, (string)changed.ToJson()["valuation"]["kind"]);
            Assert.InRange(changed.Input.Distribution("valuation").Mean, 0.9 * mean, 1.1 * mean);
        }

        await tab.Shows(changed.Solved().Headlines());
        tab.WasClean();
    }

    [Fact]
    public async Task BookingCurve_AddedInTheForm_IsSolved()
    {
        await using Tab tab = await bench.Open("explore/stock");
        await tab.Page.GetByLabel("Add to Booking curve").ClickAsync();
        await tab.Input("arrivals.curve.0.from").FillAsync("16");
        await tab.Input("arrivals.curve.0.weight").FillAsync("3");
        await tab.Shows(Examples.Load("stock").With("""arrivals.curve=[{ "from": 16, "weight": 3 }]""").Solved().Headlines());
        tab.WasClean();
    }

    [Fact]
    public async Task ScenarioFile_Loaded_IsSolvedSimulatedAndDownloadedWithItsNameAsText()
    {
        const string Name = "<img src=x onerror=alert(1)> & <b>rides</b>";
        using var folder = new TemporaryFolder();
        Scenario own = Examples.Load("timing").With("name", Name).With("currency=<i>EUR").With("lateValue=15");
        await using Tab tab = await bench.Open("explore/workforce");

        await tab.Choose("Load", folder.Write("broken.json", """{ "model": "timeing" }"""));
        await Expect(tab[".fault:visible"]).ToContainTextAsync("broken.json: model: \"timeing\" is not known");
        await tab.Choose("Load", folder.Write("own.jsonc", "// With a comment.\n" + own.ToJson()));
        await tab.Shows(own.Solved().Headlines());
        await Expect(tab[".heading p"].First).ToHaveTextAsync(Name);
        Assert.True(JsonNode.DeepEquals(own.ToJson(), JsonNode.Parse(await tab.Download("Download"))));

        await tab.Button("Simulate").ClickAsync();
        await Expect(tab[".verdict"]).ToHaveTextAsync(own.Solved().Simulate().Verdict());
        await Expect(tab[".simulation .plot .ytitle"].First).ToHaveTextAsync("Profit (<i>EUR)");
        await Expect(tab["img, b, .tile i"]).ToHaveCountAsync(0);
        await tab.Input("lateValue").FillAsync("14");
        await Expect(tab[".verdict"]).ToHaveCountAsync(0);
        tab.WasClean();
    }

    [Fact]
    public async Task OnADarkPhone_EachViewFits_AndTheHeadlinesStayInSightOfASlider()
    {
        const int Width = 360;
        await using Tab tab = await bench.Open("explore/workforce", new() { ViewportSize = new() { Width = Width, Height = 740 }, ColorScheme = ColorScheme.Dark });
        await Expect(tab[".plot svg"].First).ToBeAttachedAsync();
        await tab.Input("speed").FocusAsync();
        await Expect(tab[".ticker dd"].First).ToHaveTextAsync(Rides.Solved().Headlines()[0].Value);
        await Expect(tab[".ticker"]).ToBeInViewportAsync();
        await Expect(tab.Page.Locator("html")).ToHaveCSSAsync("color-scheme", "dark");
        await tab.FitsTheScreen(Width);

        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Plan", Exact = true }).ClickAsync();
        await tab.Button("Try a made-up log").ClickAsync();
        await Expect(tab.Tile("Rows used")).ToBeVisibleAsync();
        await tab.FitsTheScreen(Width);

        await tab.Page.GoBackAsync();
        await tab.Publish("on-a-phone");
        await tab.Button("Get a quote").ClickAsync();
        await Expect(tab[".option .price"]).ToHaveTextAsync(Rides.Solved().Headlines()[0].Value);
        await tab.FitsTheScreen(Width);
        tab.WasClean();
    }
}
