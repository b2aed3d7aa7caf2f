using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Tests.Pooling;

/// <summary>Treats a mechanism as a live market would: late acceptances, cancellations, providers who leave, restarts and re-pricings.</summary>
internal static class Chaos
{
    /// <summary>Checks every decision against the promises made, and returns them as text.</summary>
    /// <param name="create">Makes the mechanism that takes over at each step, or null to keep the old one.</param>
    /// <param name="seats">The most that any trip may hold.</param>
    public static List<string> Run(Func<int, Mechanism> create, int seats)
    {
        var random = new RandomSource(3);
        var driver = new MarketDriver(create(0));
        List<(long Party, MenuOption Option)> quotes = [];
        Dictionary<long, (double Since, MenuOption Option)> waiting = [];
        HashSet<long> free = [];
        List<string> log = [];
        double time = 0, decided = 0;
        for (int step = 1; step <= 3000; step++)
        {
            if (create(step) is { } successor)
            {
                successor.Restore(JsonNode.Parse(JsonText.Write(driver.Mechanism.Save())).AsObject());
                driver = new MarketDriver(successor);
            }

            time += random.Exponential(1);
            MarketEvent happening =
                new(EventKind.Ask, time, step) { Request = new Request { Valuation = random.Below(3) == 0 ? 60 * random.Uniform() : null } };
            int kind = random.Below(12);
            if (kind < 5 && quotes.Count > 0)
            {
                (long party, MenuOption option) = quotes[^(1 + random.Below(Math.Min(2, quotes.Count)))];
                quotes.RemoveAll(quote => quote.Party == party);
                (happening, waiting[party]) = (new MarketEvent(EventKind.Accept, time, party) { Option = option }, (time, option));
            }
            else if (kind == 5)
            {
                happening = new MarketEvent(EventKind.Cancel, time, waiting.Keys.FirstOrDefault(step));
            }
            else if (kind is 6 or 7)
            {
                happening = new MarketEvent(EventKind.ProviderArrives, time, step);
                free.Add(step);
            }
            else if (kind == 8)
            {
                happening = new MarketEvent(EventKind.ProviderLeaves, time, free.FirstOrDefault(step));
            }

            int aboard = 0;
            foreach (Decision decision in driver.Apply(happening))
            {
                Assert.InRange(decision.Time, decided, time);
                decided = decision.Time;
                log.Add($"{decision with { Options = null }} {string.Join(' ', decision.Options?.Select(option => option.Price) ?? [])}");
                if (decision.Options is [_, ..] options)
                {
                    quotes.Add((step, options[random.Below(options.Count)]));
                }
                else if (decision.Kind is DecisionKind.Charge or DecisionKind.Release or DecisionKind.Refuse)
                {
                    Assert.True(waiting.Remove(decision.Party, out (double Since, MenuOption Option) order));
                    Assert.InRange(decision.Amount, 0, order.Option.Price);
                    Assert.InRange(decision.Time - order.Since, 0, order.Option.Id.StartsWith("wait", StringComparison.Ordinal)
                        ? Tarry.Pooling.Quoted.LongestWait(order.Option) + 1e-9
                        : 0);
                    Assert.InRange(aboard += decision.Kind == DecisionKind.Charge ? 1 : 0, 0, seats);
                }
                else if (decision.Kind == DecisionKind.Pay)
                {
                    Assert.True(aboard > 0 && (free.Remove(decision.Party) || !driver.Mechanism.NeedsProviders));
                    aboard = 0;
                }
            }

            free.Remove(happening.Kind == EventKind.ProviderLeaves ? happening.Party : 0);
            Assert.Equal(waiting.Count, driver.Mechanism.Gauges(time).Single(gauge => gauge.Name == "waiting").Value);
        }

        Assert.True(log.Count(line => line.Contains("Kind = Charge", StringComparison.Ordinal)) > 100);
        return log;
    }
}
