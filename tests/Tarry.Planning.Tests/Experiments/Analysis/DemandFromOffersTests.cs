using Tarry.Logs.Offers;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Tests.Experiments.Analysis;

public sealed class DemandFromOffersTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void UnevenSplit_IsFoundWhereTheDearerArmsRefusalsWentUnlogged(bool isLossy)
    {
        using var folder = new TemporaryFolder();
        Experiment experiment = TestTown.Design(TestTown.Prices() with { Unit = AssignmentUnit.Customer });
        FactorSchedule prices = experiment.ToSchedule().Factors[0];
        IEnumerable<string> rows = Enumerable.Range(0, 1000)
            .Where(number => !isLossy || number % 2 == 1 || !prices.OfCustomer($"c{number}").Treated)
            .Select(number => $"2025-09-02T10:00:00,c{number},10,{number % 2}\n");
        string path = folder.Write("offers.csv", "time,customer,price,accepted\n" + string.Concat(rows));
        OfferLog offers = OfferLog.Read([path], Analyzer.OfferOptionsFor(experiment));
        Assert.Equal(isLossy, DemandFromOffers.UnevenSplit(offers, prices, running: default) is not null);
    }
}
