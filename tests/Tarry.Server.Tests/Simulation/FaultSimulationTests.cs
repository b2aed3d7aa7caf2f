using System.Globalization;
using Tarry.Server.Journal;
using Xunit.Sdk;

namespace Tarry.Server.Tests.Simulation;

/// <summary>
/// Two writers of one market on a simulated store and clock, with crashes around any write, unknown outcomes, failovers, repeated requests
/// and clock jumps. Nothing acknowledged may be lost or doubled, money must add up, and four flaws put into the store must be found.
/// It runs 25 seeds unless TARRY_SIMULATION_RUNS says otherwise.
/// </summary>
public sealed class FaultSimulationTests(ITestOutputHelper output)
{
    /// <summary>Set TARRY_SIMULATION_RUNS for more.</summary>
    private static int Runs => int.Parse(Environment.GetEnvironmentVariable("TARRY_SIMULATION_RUNS") ?? "25", CultureInfo.InvariantCulture);

    [Fact]
    public async Task Market_UnderEveryKindOfTrouble_LosesAndDoublesNothingAndItsMoneyAddsUp()
    {
        List<KeyValuePair<string, int>> counts = [];
        for (int seed = 0; seed < Runs; seed++)
        {
            using var run = new SimulatedRun(seed, Flaw.None);
            Exception fault = await Record.ExceptionAsync(run.Run);
            Assert.True(fault is null, $"Seed {seed}: {fault}");
            counts.AddRange([.. run.Troubles, .. run.Tables.EntriesAfter(0).CountBy(entry => $"{entry.Event.Type}")]);
        }

        var totals = counts.GroupBy(count => count.Key).ToDictionary(kind => kind.Key, kind => kind.Sum(count => count.Value));
        output.WriteLine(string.Join(", ", totals.Select(total => $"{total.Value} {total.Key}")));
        Assert.Superset(
            new HashSet<string> { "crashes", "failovers", $"{EventType.ClockSetBack}", $"{EventType.Refunded}", $"{EventType.Ready}" },
            totals.Keys.ToHashSet());
    }

    [Theory]
    [InlineData(Flaw.AcknowledgesBeforeTheStandby)]
    [InlineData(Flaw.ReadsBeforeTheStandby)]
    [InlineData(Flaw.ForgetsReplies)]
    [InlineData(Flaw.LetsTwoWrite)]
    public async Task Simulation_WithAFlawPutIn_FindsIt(Flaw flaw)
    {
        for (int seed = 0; seed < 200; seed++)
        {
            using var run = new SimulatedRun(seed, flaw);
            if (await Record.ExceptionAsync(run.Run) is XunitException found)
            {
                output.WriteLine($"Seed {seed}: {found.Message.Split('\n')[0]}");
                return;
            }
        }

        Assert.Fail("No run found it.");
    }

    [Fact]
    public async Task Run_WithTheSameSeed_IsTheSame()
    {
        using SimulatedRun first = new(1, Flaw.None), second = new(1, Flaw.None);
        static IEnumerable<(EventType, DateTime, decimal?)> Story(SimulatedRun run) =>
            run.Tables.EntriesAfter(0).Select(entry => (entry.Event.Type, entry.Event.Time, entry.Event.Amount));

        await first.Run();
        await second.Run();

        Assert.Equal(Story(first), Story(second));
    }
}
