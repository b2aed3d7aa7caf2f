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
        // Trips keep 300 providers busy, which leaves 100 idle. By brute force: the nearest of 100 points leaves, and another comes anywhere.
        var random = new Random(1);
        Vector2 Anywhere() => new(random.NextSingle(), random.NextSingle());
        Vector2[] idle = [.. Enumerable.Range(0, 100).Select(_ => Anywhere())];
        double Drive(Vector2 customer)
        {
            (int place, Vector2 nearest) = idle.Index().MinBy(provider => Vector2.Distance(provider.Item, customer));
            idle[place] = Anywhere();
            return Vector2.Distance(nearest, customer);
        }

        ReplayLedger ledger = Run(Days(1, perHour: 1200), Ground, Policy(15, providers: 400));

        Plans.Near(Enumerable.Range(0, 20_000).Average(_ => Drive(Anywhere())), ledger.PickupDistance / ledger.Trips, 0.04);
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
