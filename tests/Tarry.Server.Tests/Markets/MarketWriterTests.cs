using Microsoft.Extensions.Logging.Abstractions;
using Tarry.Scenarios;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;
using Tarry.Server.Telemetry;

namespace Tarry.Server.Tests.Markets;

/// <summary>Writers without Orleans, so that a market can be given the two that a failover may leave for a moment.</summary>
[Collection(nameof(WithPostgres))]
public sealed class MarketWriterTests(PostgresInstance postgres) : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly SolverQueue solver = new(new ServiceLimits());
    private readonly ServiceMetrics metrics = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task TwoWriters_EachSureOfTheLastUnit_SellItOnce(bool inPostgres)
    {
        await using Store store = inPostgres ? await PostgresStore.Open(postgres.NewDatabase()) : SqliteStore.Open(folder.Root);
        for (int round = 0; round < 10; round++)
        {
            MarketWriter[] writers = [Writer($"seats-{round}", store), Writer($"seats-{round}", store)];
            await Price(writers[0], Samples.LastUnit);
            Quote[] quotes = [await Ask(writers[0]), await Ask(writers[1])];
            await Send(writers[0], new Command.Wake());

            Reply[] replies = await Task.WhenAll(writers.Zip(quotes, (writer, quote) =>
                Task.Run(() => Send(writer, new Command.Accept(quote.Id, quote.Id, JournalId.NumberOf(quote.Id), "now")))));

            Assert.Equal([201, 409], replies.Select(reply => reply.Status).Order());
            foreach (MarketWriter writer in writers)
            {
                Assert.Equal(1, (await Send(writer, new Command.Describe(InFull: false))).Read(ViewJson.Default.Market).Totals.Served);
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task KeyedCommand_ThatJournalledNothing_GetsItsFirstReplyAndDoesNotActLater(bool inPostgres)
    {
        await using Store store = inPostgres ? await PostgresStore.Open(postgres.NewDatabase()) : SqliteStore.Open(folder.Root);
        MarketWriter writer = Writer("city", store);
        await Price(writer, Samples.Workforce);
        Quote[] quotes = [await Ask(writer), await Ask(writer)];
        Command.Accept Accept(string key, Quote quote) => new(key, quote.Id, JournalId.NumberOf(quote.Id), "standard");
        Command[] batch = [new Command.Leave("early", "car-7"), new Command.Arrive("first", "car-7", null)];
        Command again = new Command.Arrive("again", "car-7", null);

        Assert.Equal([404, 201], (await writer.Handle(batch)).Select(reply => reply.Status));
        Assert.Equal([404, 201], (await writer.Handle(batch)).Select(reply => reply.Status));
        Assert.Equal(200, (await Send(writer, again)).Status);
        Assert.Equal(201, (await Send(writer, Accept("order", quotes[0]))).Status);
        writer = Writer("city", store);
        Assert.Equal(200, (await Send(writer, again)).Status);
        Assert.Equal(0, (await Send(writer, new Command.Describe(InFull: false))).Read(ViewJson.Default.Market).FreeProviders);

        await Send(writer, new Command.Close());
        Assert.True((await Send(writer, Accept("late", quotes[1]))).Is("offer-gone"));
        await Price(writer, Samples.Workforce);
        Assert.True((await Send(writer, Accept("late", await Ask(writer)))).Is(Problem.KeyReused));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task KeyedCommand_ToAWriterThatHasBeenReplaced_KeepsNoStaleReply(bool inPostgres)
    {
        await using Store store = inPostgres ? await PostgresStore.Open(postgres.NewDatabase()) : SqliteStore.Open(folder.Root);
        MarketWriter stale = Writer("city", store);
        await Price(stale, Samples.Workforce);
        await Send(Writer("city", store), new Command.Arrive("in", "car-7", null));

        Assert.Equal(200, (await Send(stale, new Command.Leave("out", "car-7"))).Status);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Lookups_ForAnIdThatNamesAnotherKindOfEntry_DoNotReadIt(bool inPostgres)
    {
        await using Store store = inPostgres ? await PostgresStore.Open(postgres.NewDatabase()) : SqliteStore.Open(folder.Root);
        MarketWriter writer = Writer("city", store);
        await Price(writer, Samples.Workforce);
        Quote quote = await Ask(writer);

        BatchLookups found = await BatchLookups.Fetch(
            store, "city", [new Command.Accept("a", "q-city-1-0000000000000000", 1, "standard"), new Command.Accept("b", quote.Id, 2, "standard")]);

        Assert.Null(found.Quote(1));
        Assert.Equal(quote.Id, found.Quote(2).Event.Quote);
    }

    [Fact]
    public async Task Price_WhileEverySolverIsBusy_LeavesTheMarketQuoting()
    {
        await using Store store = SqliteStore.Open(folder.Root);
        MarketWriter writer = Writer("city", store);
        await Price(writer, Samples.Workforce);
        using var done = new ManualResetEventSlim();
        Task busy = Task.WhenAll(
            Enumerable.Range(0, Math.Max(2, Environment.ProcessorCount / 2)).Select(_ => solver.Run(token => done.Wait(Timeout.Infinite, token))));

        Assert.Equal(Reply.Pending, await Send(writer, new Command.Price(Definitions.Of(Scenario.Parse(Samples.Workforce.With("price=3"))))));
        Assert.Equal(10m, (await Ask(writer)).Options[0].Price);

        done.Set();
        await busy;
        await Price(writer, Samples.Workforce.With("price=3"));
        Assert.Equal(12m, (await Ask(writer)).Options[0].Price);
    }

    public void Dispose()
    {
        solver.Dispose();
        metrics.Dispose();
        folder.Dispose();
    }

    private static async Task<Reply> Send(MarketWriter writer, Command command)
    {
        Reply[] replies = null;
        await Shell.Until(async () => (replies = await writer.Handle([command])) is not null, "the market is solved");
        return replies[0];
    }

    private static async Task<Quote> Ask(MarketWriter writer) => (await Send(writer, new Command.Quote(QuoteRequest.Plain))).Read(ViewJson.Default.Quote);

    private static Task Price(MarketWriter writer, string scenario) =>
        Shell.Until(async () => await Send(writer, new Command.Price(Definitions.Of(Scenario.Parse(scenario)))) != Reply.Pending, "the market is priced");

    private MarketWriter Writer(string market, Store store) =>
        new(market, new(new ServiceOptions(), store, new DefinitionSolver(solver), metrics, new CommitSignals(), NullLogger.Instance));
}
