using System.Text;
using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Cleaning;

namespace Tarry.Logs.Tests.Trips.Cleaning;

public sealed class RepeatFinderTests
{
    [Fact]
    public void Mark_RandomIds_FindsEveryRepeatWithinReachAndNoOther()
    {
        const int Reach = 2000, Rows = 30_000;
        var random = new Random(8);
        var rows = new TripBlock(Rows) { Count = Rows };
        int[] ids = [.. Enumerable.Range(0, Rows).Select(_ => 1 + random.Next(20_000))];
        for (int row = 0; row < Rows; row++)
        {
            rows.Key[row] = RepeatFinder.KeyOf(Encoding.UTF8.GetBytes($"{ids[row]}"), rows, row);
        }

        var finder = new RepeatFinder(Reach);
        finder.Mark(rows);
        Dictionary<int, int> lastKept = [];
        for (int row = 0; row < Rows; row++)
        {
            bool cameBefore = lastKept.TryGetValue(ids[row], out int before);
            bool isMarked = rows.Dropped[row] == DropReason.Repeated;
            Assert.True(isMarked ? cameBefore : !cameBefore || row - before > Reach);
            lastKept[ids[row]] = isMarked ? before : row;
        }

        Assert.True(finder.HasForgotten);
    }
}
