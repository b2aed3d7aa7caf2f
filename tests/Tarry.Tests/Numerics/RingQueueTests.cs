using Tarry.Numerics;

namespace Tarry.Tests.Numerics;

public class RingQueueTests
{
    [Fact]
    public void AnyMixOfChanges_LeavesWhatAListWouldHold()
    {
        (var line, List<int> list, var random) = (new RingQueue<int>(), [], new RandomSource(1));
        for (int item = 0; item < 3000; item++)
        {
            double draw = random.Uniform();
            if (draw < 0.55 || list.Count == 0)
            {
                line.Add(item);
                list.Add(item);
            }
            else if (draw < 0.85)
            {
                Assert.Equal((list[0], list[0]), (line.First, line.Take()));
                list.RemoveAt(0);
            }
            else
            {
                int leaving = list[0] + random.Below(item - list[0] + 1);
                Assert.Equal(list.Remove(leaving), line.Remove(other => other == leaving));
            }

            Assert.True(list.SequenceEqual(line) && list.Count == line.Count);
        }
    }
}
