using Tarry.Output;

namespace Tarry.Tests.Output;

public class CsvTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("  @SUM(A1)", "'  @SUM(A1)")]
    [InlineData("-2", "'-2")]
    [InlineData(-2.5, "-2.5")]
    [InlineData(double.PositiveInfinity, "")]
    [InlineData("a, \"b\"", "\"a, \"\"b\"\"\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    public void Cell_NeverBecomesAFormula(object value, string written)
    {
        using var writer = new StringWriter();
        Csv.WriteRow(writer, [value]);
        Assert.Equal(written + "\n", writer.ToString());
    }
}
