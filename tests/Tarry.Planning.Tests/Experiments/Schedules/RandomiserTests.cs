using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Tests.Experiments.Schedules;

public sealed class RandomiserTests
{
    private static readonly DayOfWeek[] Weekend = [DayOfWeek.Saturday, DayOfWeek.Sunday];

    [Theory]
    [InlineData(new[] { 2 }, 84)]
    [InlineData(new[] { 24 }, 7)]
    [InlineData(new[] { 48, 48, 72 }, 3)]
    public void Toss_WholeFortnights_GivesEachSlotTheOtherArmAWeekLater(int[] hours, int blocksInWeek)
    {
        string[] weeks = [.. Toss(hours, 28, seed: 1).Zones[0].Arms.Chunk(blocksInWeek).Select(week => new string(week))];
        Assert.All(weeks[0].Zip(weeks[1]).Concat(weeks[2].Zip(weeks[3])), pair => Assert.NotEqual(pair.First, pair.Second));
    }

    [Fact]
    public void Toss_UnderTwoWeeks_PairsDaysOfAKind() =>
        Assert.Equal([0, 1, 2, 2, 4, 5, 5, 0, 1], Toss([24], 9, seed: 1).Coins);

    [Fact]
    public void Toss_SameSeedAndMoreDays_StartsTheSame_AndAnotherSeedDoesNot()
    {
        string arms = Toss([2], 14, seed: 1).Zones[0].Arms;
        Assert.StartsWith(arms, Toss([2], 42, seed: 1).Zones[0].Arms, StringComparison.Ordinal);
        Assert.NotEqual(arms, Toss([2], 14, seed: 2).Zones[0].Arms);
    }

    // printf 'salt:alice' | sha256sum starts with 29, and 'salt:bob' with f4.
    [Theory]
    [InlineData("alice", false)]
    [InlineData(" bob ", true)]
    public void OfCustomer_FollowsTheHashThatTheManualGives(string id, bool treated)
    {
        var factor = new Factor { Kind = FactorKind.Price, Unit = AssignmentUnit.Customer, Change = 0.1, Salt = "salt" };
        Assert.Equal(treated, new FactorSchedule(factor, TestTown.First, 7).OfCustomer(id).Treated);
    }

    private static Factor Toss(int[] hours, int days, int seed) => Randomiser.Toss(
        new Factor { Kind = FactorKind.Price, Unit = AssignmentUnit.City, Change = 0.1, BlockHours = hours, Zones = [new("*", 1, "")] },
        TestTown.First,
        days,
        Weekend,
        seed);
}
