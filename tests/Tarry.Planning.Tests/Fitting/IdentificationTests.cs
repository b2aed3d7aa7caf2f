using Tarry.Planning.Fitting;

namespace Tarry.Planning.Tests.Fitting;

public class IdentificationTests
{
    public static TheoryData<string, string> Hopeless => new()
    {
        { Simulated.Counts((10, 5, 5)), "There is one price only (10)" },
        { Simulated.Counts((10, 5, 0), (20, 5, 0)), "Everyone accepted" },
        { Simulated.Counts((10, 0, 5), (20, 0, 5)), "Nobody accepted" },
        { Simulated.Counts((10, 5, 15), (20, 15, 5)), "Acceptance rises with price" },
        { Simulated.Counts((10, 5, 5), (20, 5, 5)), "Acceptance does not fall" },
        { Simulated.Counts((10, 5, 0), (15, 3, 2), (20, 0, 5)), "No price above 15 was accepted and none below 15 declined" },
        { "price,wait,accepted\n10,1,1\n10,5,0\n10,2,0\n10,3,1\n", "There is one price only" },
        { "price,wait,accepted\n5,1,1\n12,1,1\n16,1,0\n4,9,1\n8,9,0\n15,9,0\n7,5,1\n13,5,0\n", "foretell every answer" },
        { "quote,price,accepted\n1,5,1\n1,5,0\n2,7,0\n2,7,1\n", "no quote has options at different prices" },
        { "quote,price,accepted\n1,5,1\n1,6,0\n2,9,0\n2,7,1\n", "without fail" },
        { "quote,price,accepted\n1,5,0\n1,6,1\n2,9,1\n2,7,0\n3,4,1\n3,5,0\n", "Acceptance does not fall" },
    };

    [Theory]
    [MemberData(nameof(Hopeless))]
    public void Fit_OnOffersThatCannotIdentifyDemand_SaysWhy(string log, string finding)
    {
        string cause = Assert.Throws<BadInputException>(() => Simulated.Fit(log)).Cause;
        Assert.Contains(finding, cause);
        Assert.Contains("cannot identify demand", cause);
    }

    [Fact]
    public void Fit_WhereTheFallIsWithinChance_Warns() =>
        Assert.Contains(Simulated.Fit(Simulated.Counts((10, 12, 8), (15, 10, 10), (20, 9, 11))).Warnings, warning => warning.Contains("hardly identify"));

    [Theory]
    [InlineData(0, "the same in every offer")]
    [InlineData(0.5, "in step with the price")]
    public void Fit_WhereTheWaitDoesNotVaryByItself_HasNoValueOfTime(double waitPerPrice, string finding)
    {
        OfferFit fit = Simulated.Fit(Simulated.Log("price,wait,accepted", 300, seed: 1, (random, row) =>
            $"{5 + (row % 20)},{3 + (waitPerPrice * (row % 20))},{Simulated.Truth("normal").Sample(random) >= 5 + (row % 20)}"));
        Assert.Null(fit.ValueOfTime);
        Assert.Contains(fit.Warnings, warning => warning.Contains(finding));
    }

    [Fact]
    public void Fit_WithOnePriceToAZone_SaysThatItTakesZonesToBeAlike()
    {
        OfferFit fit = Simulated.Fit(Simulated.Log("price,accepted,zone", 600, seed: 1, (random, row) =>
            $"{12 + (4 * (row % 3))},{Simulated.Truth("normal").Sample(random) >= 12 + (4 * (row % 3))},{row % 3}"));
        Assert.Empty(fit.Valuation.Zones);
        Assert.Contains(fit.Warnings, warning => warning.Contains("only between zones"));
    }
}
