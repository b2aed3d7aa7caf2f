using ParquetSharp;
using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests.Tables;

public sealed class RowFilterTests : LogTest
{
    private static readonly string[] Cities = ["Café Nord", "Easton", null];

    [Theory]
    [InlineData(10_000, "city=cafe nord")]
    [InlineData(20_000, "city=Easton", "city=Café Nord")]
    [InlineData(5_000, "city=Easton", "pool=true")]
    [InlineData(10_000, "city=")]
    public void Where_Conditions_ChooseTheSameRowsInTextAndParquet(int used, params string[] conditions)
    {
        int[] rows = [.. Enumerable.Range(0, 30_000)];
        DateTime Time(int row) => At("2024-05-13").AddSeconds(20 * row);
        byte[] parquet = Files.Parquet(
            Compression.Snappy,
            Files.Of("time", [.. rows.Select(Time)]),
            Files.Of("city", [.. rows.Select(row => Cities[row % 3])]),
            Files.Of("pool", [.. rows.Select(row => row % 2 == 0)]));
        string[] options = [.. conditions.Select(condition => $"where={condition}")];
        ReadLog text = Read(Log("time,city,pool", rows.Length, (row, _) => $"{Time(row):s},{Cities[row % 3]},{row % 2 == 0}"), options);
        Assert.Equal((used, $"notChosen={rows.Length - used}"), (text.Summary.Used, text.Dropped));
        Assert.Equal(text.Starts, Read(parquet, options).Starts);
    }

    [Fact]
    public void Where_ThatChoosesNothing_ListsWhatThereIs()
    {
        string text = Log("time,city", 6, (row, time) => $"{time:s},{Cities[row % 2]}");
        AssertRefused(() => Read(text, "where=city=Weston"), "No row has", "Easton");
        AssertRefused(() => Read(text, "where=cty=Easton"), "Did you mean \"city\"");
    }
}
