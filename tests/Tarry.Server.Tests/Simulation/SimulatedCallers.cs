using Tarry.Server.Journal;
using Tarry.Server.Markets;

namespace Tarry.Server.Tests.Simulation;

/// <summary>Makes up requests, sends again those without an answer and some with one, and remembers what was acknowledged.</summary>
internal sealed class SimulatedCallers(Random random, IReadOnlyList<Definition> versions)
{
    private readonly string[] zones = versions[0].IsPlan ? ["Station", "Station", "Old Town", "Harbour"] : [null];
    private readonly List<Command> unanswered = [];
    private readonly List<Command> keyed = [];
    private readonly List<Order> orders = [];
    private int keys;

    public List<Quote> Quotes { get; } = [];

    /// <summary>The first successful reply to each command with a key or about an order.</summary>
    public Dictionary<Command, Reply> Acknowledged { get; } = [];

    public bool AllAnswered => unanswered.Count == 0;

    public Command[] Retries()
    {
        Command[] retries = [.. unanswered];
        unanswered.Clear();
        return retries;
    }

    public Command Next()
    {
        if (unanswered.Count > 0 && random.Next(3) == 0)
        {
            Command retry = unanswered[random.Next(unanswered.Count)];
            unanswered.Remove(retry);
            return retry;
        }

        if (keyed.Count > 0 && random.Next(8) == 0)
        {
            return Recent(keyed);
        }

        Command command = MakeUp($"key-{++keys}");
        if (command is IKeyed)
        {
            keyed.Add(command);
        }

        return command;
    }

    /// <param name="command">What was sent.</param>
    /// <param name="reply">Null if it never came.</param>
    /// <param name="wasAcknowledged">Before it was sent. Of two tries that overlap, a refusal may be the earlier and still arrive
    /// last.</param>
    public void Hear(Command command, Reply reply, bool wasAcknowledged)
    {
        if (reply is null or { Status: 503 } or { IsPending: true })
        {
            unanswered.Add(command);
            return;
        }

        if (command is IKeyed && (wasAcknowledged || reply.Succeeded) && Acknowledged.TryGetValue(command, out Reply first))
        {
            Assert.True(first.Body.SequenceEqual(reply.Body), $"{command} got another reply the second time.");
        }
        else if (reply.Succeeded && command is Command.Quote)
        {
            Quotes.Add(reply.Read(ViewJson.Default.Quote));
        }
        else if (reply.Succeeded && command is IKeyed or IAboutOrder && Acknowledged.TryAdd(command, reply) && command is Command.Accept)
        {
            orders.Add(reply.Read(JournalJson.Default.Order));
        }
    }

    private Command MakeUp(string key)
    {
        string zone = zones[random.Next(zones.Length)];
        string posted = $"posted-{random.Next(6)}";
        Quote quote = Quotes.Count > 0 ? Recent(Quotes) : null;
        string order = orders.Count > 0 ? Recent(orders).Id : null;
        long number = order is null ? 0 : JournalId.NumberOf(order);
        return random.Next(100) switch
        {
            < 25 when quote is { Options.Count: > 0 } =>
                new Command.Accept(key, quote.Id, JournalId.NumberOf(quote.Id), quote.Options[random.Next(quote.Options.Count)].Id),
            >= 25 and < 35 => new Command.Arrive(key, posted, zone),
            >= 35 and < 38 => new Command.Leave(key, posted),
            >= 38 and < 42 when order is not null => new Command.Cancel(order, number),
            >= 42 and < 50 when order is not null => new Command.Assign(key, order, number, $"own-{key}"),
            >= 50 and < 58 when order is not null => new Command.Complete(key, order, number, random.Next(1, 9), random.Next(5, 30)),
            >= 58 and < 66 when order is not null => new Command.Refund(key, order, number, random.Next(1, 400) / 100.0, null),
            66 or 67 => new Command.Price(versions[random.Next(versions.Count)]),
            68 => new Command.SetRules(new MarketRules(
                random.Next(3) * 300, LivePrices: zone is not null, DispatchByPool: random.Next(2) == 0)),
            69 or 70 when zone is not null => new Command.ReportIdle(new() { [zone] = random.Next(5) }),
            71 when random.Next(6) == 0 => new Command.Close(),
            _ => new Command.Quote(new QuoteRequest(
                Units: random.Next(1, 9), Zone: zone, Destination: "Old Town", WaitAndSave: random.Next(2) == 0)),
        };
    }

    private T Recent<T>(List<T> items) => items[^random.Next(1, Math.Min(items.Count, 5) + 1)];
}
