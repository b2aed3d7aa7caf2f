using Tarry.Numerics;
using Tarry.Planning.Markets;
using Tarry.Planning.Pricing;
using Tarry.Planning.Replaying;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Tests.Replaying;

public class ReplayTests
{
    private const int Orders = 150_000;
    private static readonly MenuSettings Settings = new();

    [Fact]
    public void Today_ServesExactlyThoseWhoOrdered_WithErlangsWait()
    {
        (PlannedCell cell, Customer[] customers) = Steady(Plans.Market(trips: 12));

        Ledger ledger = Replay.Today(customers, _ => CellTerms.Today(cell), Settings).Ledger;

        Assert.Equal(Orders, ledger.Trips);
        Plans.Near(Orders * (15 - 11.7), ledger.Profit, 1e-9);
        Plans.Near(Queue.Wait(5, 12, 0.25), ledger.QueueHours / ledger.Trips, 0.08);
    }

    [Theory]
    [InlineData(16.5, 11.7)]
    [InlineData(13.5, 13)]
    public void Under_OtherTerms_GainsAndLosesTripsAsTheMarketPredicts(double price, double wage)
    {
        (PlannedCell cell, Customer[] customers) = Steady(Plans.Market(trips: 24));
        CellState predicted = cell.Market.At(price, wage);
        double[] waits = Replay.Today(customers, _ => CellTerms.Today(cell), Settings).Waits;

        Ledger ledger = Replay.Under(customers, _ => CellTerms.Planned(cell with { Planned = predicted }), waits, Settings);

        Plans.Near((predicted.Trips / 24) - 1, (ledger.Trips / Orders) - 1, 0.1);
        Plans.Near(price * ledger.Trips, ledger.Takings, 1e-9);
    }

    [Fact]
    public void Under_Surge_ChargesMoreOnlyWhileNobodyIsFree()
    {
        (PlannedCell cell, Customer[] customers) = Steady(Plans.Market(trips: 12));
        double[] waits = Replay.Today(customers, _ => CellTerms.Today(cell), Settings).Waits;

        Ledger ledger = Replay.Under(customers, _ => CellTerms.Surging(cell, 0.2), waits, Settings);

        double surging = ((ledger.Takings / ledger.Trips / 15) - 1) / 0.2;
        Assert.InRange(surging, 0.6 * Erlang.Waiting(5, 3), Erlang.Waiting(5, 3));
        Assert.True(ledger.Trips < Orders);
    }

    private static (PlannedCell, Customer[]) Steady(CellMarket market)
    {
        PlannedCell sample = Plans.Example.Cells[0];
        PlannedCell cell = sample with
        {
            Market = market,
            Planned = market.Today,
            Observed =
            sample.Observed with { Trips = market.Today.Trips, Duration = market.Duration }
        };
        var random = new RandomSource(3);
        double time = 0;
        var orders = Enumerable.Range(0, Orders)
            .Select(_ => new Order(time += random.Exponential(market.Today.Trips), cell.Observed.Index, -1, 1, random.Exponential(4)));
        var crowd = new Crowd(cell);
        return (cell, Crowd.Around(orders, _ => crowd, Settings.RushShare, random));
    }
}
