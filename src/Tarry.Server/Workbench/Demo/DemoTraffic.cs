using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Server.Cluster;
using Tarry.Server.Journal;
using Tarry.Server.Markets;

namespace Tarry.Server.Workbench.Demo;

/// <summary>The comings and goings around one demo market. Times are in its time unit, since it opened.</summary>
internal sealed class DemoTraffic(Demonstration demo, LiveMarkets markets, RandomSource random, int fleet, long sequence)
{
    private const int EventsAtOnce = 1000;
    private static readonly string[] Served = ["served"];
    private readonly double[] rates = new double[demo.Visitors.Count];

    // The fleet's providers who are not free, by when they will be.
    private readonly PriorityQueue<string, double> away =
        new(Enumerable.Range(1, fleet).Select(number => ($"driver-{Format.Exact(number)}", 0.0)));
    private readonly Queue<(string Provider, double Leaves)> passersBy = [];
    private long unread = sequence + 1;
    private double time;
    private double period = -1;

    public async Task AdvanceTo(double now)
    {
        // After the machine has slept, a crowd for all the lost time would swamp the market.
        double span = Math.Min(now - time, 1);
        time = now;
        await MoveFleet();
        await MovePassersBy(span);
        bool isNewPeriod = Math.Floor(now) > period;
        period = Math.Floor(now);
        foreach ((int index, VisitorStream stream) in demo.Visitors.Index())
        {
            rates[index] = isNewPeriod ? stream.DrawRate(random) : rates[index];
            for (int count = Arrivals(rates[index] * span); count > 0; count--)
            {
                await Visit(stream.DrawVisitor(random, rates[index]));
            }
        }
    }

    private static MenuOption AsSeen(QuoteOption option) => new(option.Id, (double)option.Price, option.ExpectedWait)
    {
        ExpectedCharge = (double?)option.ExpectedCharge,
        ServiceProbability = option.ServiceProbability,
    };

    private int Arrivals(double expected)
    {
        int count = 0;
        for (double sum = random.Exponential(1); sum < expected; sum += random.Exponential(1))
        {
            count++;
        }

        return count;
    }

    private async Task Visit(Visitor visitor)
    {
        Mechanisms.Request asked = visitor.Request;
        var request = new QuoteRequest(
            asked.Side == Side.Seller ? MarketSide.Seller : null, asked.Units, asked.Valuation, asked.Bid, asked.Demand);
        Quote quote = (await markets.Quote(demo.Name, request)).Read(ViewJson.Default.Quote);
        if (quote.Options.Select(AsSeen).Where(option => visitor.Gain(option) >= 0).MaxBy(visitor.Gain) is { } option)
        {
            await markets.Accept(key: $"demo:{quote.Id}", quote.Id, option.Id);
        }
    }

    private async Task MovePassersBy(double span)
    {
        for (int count = Arrivals(demo.ProviderRate * span); count > 0; count--)
        {
            passersBy.Enqueue(((await markets.Arrive(demo.Name)).Read(ViewJson.Default.Provider).Id, time + demo.ProviderStay));
        }

        // For one who has been given a job meanwhile, this changes nothing.
        while (passersBy.TryPeek(out (string Provider, double Leaves) first) && first.Leaves <= time)
        {
            await markets.Leave(demo.Name, passersBy.Dequeue().Provider);
        }
    }

    private async Task MoveFleet()
    {
        if (fleet == 0)
        {
            return;
        }

        EventPage page = await markets.Events(demo.Name, unread, EventsAtOnce, Served);
        unread = page.Next;
        foreach (string provider in page.Events.Select(served => served.Provider).OfType<string>())
        {
            away.Enqueue(provider, time + random.Exponential(1 / demo.JobLength));
        }

        while (away.TryPeek(out _, out double back) && back <= time)
        {
            await markets.Arrive(demo.Name, away.Dequeue());
        }
    }
}
