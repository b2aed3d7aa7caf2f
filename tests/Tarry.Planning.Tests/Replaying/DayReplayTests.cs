using System.Numerics;
using Tarry.Numerics;
using Tarry.Planning.PerZone;
using Tarry.Planning.Pricing;
using Tarry.Planning.Replaying;
using Tarry.Planning.Running;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Tests.Replaying;

/// <summary>One zone at a fare of 15, with steady customers whose trips take a quarter of an hour on average.</summary>
public class DayReplayTests
{
    private static readonly PriceList Flat = Plans.Prices(Plans.Csv("time,fare", Plans.Times(7, _ => 12), time => $"{time:s},15"), "cells.bands=[0]");
    private static readonly PlannedCell Cell = Flat.Cells[0];

    private static readonly ReplaySetting Ground = new()
    {
        Zones = [("all", 0)],
        Tastes = Flat.Options.Menus,
        WaitingCost = 19,
        Patience = 24,
    };

    [Fact]
    public void Run_AtTodaysTerms_ServesExactlyThoseWhoOrdered_WithErlangsWait()
    {
        ReplayedCustomer[][] days = Days(600, perHour: 12);

        ReplayLedger ledger = Run(days, Ground, Policy(15, providers: 5));

        Assert.Equal(days.Sum(day => day.Count(customer => customer.Headroom >= 0)), ledger.Trips);
        Plans.Near(ledger.Trips * (15 - 11.7), ledger.Profit, 1e-9);
        Plans.Near(CellQueue.Wait(5, 12, 0.25), ledger.MeanWait, 0.1);
    }

    [Theory]
    [InlineData(16.5)]
    [InlineData(13.5)]
    public void Run_AtAnotherPrice_GainsAndLosesTripsByTheElasticity(double price)
    {
        ReplayedCustomer[][] days = Days(60, perHour: 30);
        double today = Run(days, Ground, Policy(15, providers: 30)).Trips;

        ReplayLedger ledger = Run(days, Ground, Policy(price, providers: 30));

        Plans.Near(-0.55 * ((price / 15) - 1), (ledger.Trips / today) - 1, 0.1);
        Plans.Near(price * ledger.Trips, ledger.Takings, 1e-9);
    }

    [Fact]
    public void Run_ProvidersSpreadOverASquare_DriveAsFarAsTheNearestOfThemIs()
    {
        // By brute force: the nearest free provider takes each order, and is free again where it ends.
        ReplayedCustomer[][] days = Days(3, perHour: 1200);
        var random = new Random(1);
        List<double> drives = [];
        foreach (ReplayedCustomer[] day in days)
        {
            (Vector2 Place, double Free)[] fleet = [.. Enumerable.Range(0, 400).Select(_ => (new Vector2(random.NextSingle(), random.NextSingle()), 0.0))];
            foreach (ReplayedCustomer order in day.Where(customer => customer.Headroom >= 0))
            {
                int nearest = Enumerable.Range(0, 400).Where(i => fleet[i].Free <= order.Time).MinBy(i => Vector2.Distance(fleet[i].Place, order.From));
                drives.Add(Vector2.Distance(fleet[nearest].Place, order.From));
                fleet[nearest] = (order.To, order.Time + order.Duration);
            }
        }

        ReplayLedger ledger = Run(days, Ground, Policy(15, providers: 400));

        Plans.Near(drives.Average(), ledger.PickupDistance / ledger.Trips, 0.02);
    }

    [Fact]
    public void Run_AFractionOfAProvider_WorksThatShareOfTheHours_AndOrdersThatWaitTooLongAreLost()
    {
        ReplayLedger ledger = Run(Days(10, perHour: 12), Ground with { Patience = 0.1 }, Policy(15, providers: 3.4));

        Plans.Near(10 * 24 * 3.4, ledger.ProviderHours, 0.02);
        Assert.True(ledger.Unserved > 0.05 * ledger.Trips && ledger.MeanWait < 0.1);
    }

    private static ReplayPolicy Policy(double price, double providers)
    {
        var stored = new StoredCells(Flat);
        StoredCell terms = stored.Of(Cell with { Planned = Cell.Today with { Price = price } });
        return new ReplayPolicy(new ServedPlan(stored.Servable([Cell.Observed.Zone], [terms])), (_, _) => providers);
    }

    private static ReplayLedger Run(ReplayedCustomer[][] days, ReplaySetting ground, ReplayPolicy policy) => ReplayLedger.Sum(
        days.SelectMany(day => new DayReplay(ground, policy, day, DateOnly.FromDateTime(Plans.Monday), new RandomSource(1)).Run(null)));

    private static ReplayedCustomer[][] Days(int count, double perHour)
    {
        var random = new RandomSource(3);
        Vector2 Anywhere() => new((float)random.Uniform(), (float)random.Uniform());
        IEnumerable<ReplayedCustomer> Orders()
        {
            for (double time = random.Exponential(perHour); time < 24; time += random.Exponential(perHour))
            {
                var customer = new ReplayedCustomer { Time = time, Zone = 0, Cell = Cell, Duration = random.Exponential(4) };
                yield return customer with { From = Anywhere(), To = Anywhere(), Nearby = Anywhere() };
            }
        }

        return [.. Enumerable.Range(0, count).Select(_ => ReplayedCustomer.WithDecliners([.. Orders()], 0.3, 0.4, random))];
    }
}
