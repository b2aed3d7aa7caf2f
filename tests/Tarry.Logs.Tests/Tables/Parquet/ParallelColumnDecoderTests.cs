using Tarry.Logs.Tables.Parquet;

namespace Tarry.Logs.Tests.Tables.Parquet;

public class ParallelColumnDecoderTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(6, 3)]
    public void Await_EachBatch_IsWholeAndNotYetOverwritten(int threads, int lead)
    {
        const int Columns = 5, Batches = 500;
        int[][] slots = [.. Enumerable.Range(0, lead).Select(_ => new int[Columns])];
        int[] cursors = new int[Columns];
        using var decoder = new ParallelColumnDecoder(Columns, Batches, lead, threads, (column, batch) =>
            slots[batch % lead][column] = ++cursors[column]);
        for (int batch = 0; batch < Batches; batch++)
        {
            decoder.Await(batch);
            Thread.Yield();
            Assert.Equal(Enumerable.Repeat(batch + 1, Columns), slots[batch % lead]);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Await_Faults_ComeWithTheirBatchAndTheFirstColumnsWins(int threads)
    {
        using var decoder = new ParallelColumnDecoder(4, 20, 4, threads, (column, batch) =>
            _ = column > 0 && batch == (column == 1 ? 6 : 5) ? throw new FormatException($"{column}") : 0);
        for (int batch = 0; batch < 5; batch++)
        {
            decoder.Await(batch);
        }

        Assert.Equal("2", Assert.Throws<FormatException>(() => decoder.Await(5)).Message);
    }

    [Fact]
    public void Dispose_BeforeTheEnd_WaitsForWorkUnderWay()
    {
        int running = 0;
        using (var decoder = new ParallelColumnDecoder(3, 100, 4, 3, (_, _) =>
        {
            Interlocked.Increment(ref running);
            Thread.Sleep(2);
            Interlocked.Decrement(ref running);
        }))
        {
            decoder.Await(0);
        }

        Assert.Equal(0, running);
    }
}
