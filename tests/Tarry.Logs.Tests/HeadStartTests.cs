namespace Tarry.Logs.Tests;

public class HeadStartTests
{
    // In the tool its faults are ignored, and would only show as a slower start.
    [Fact]
    public void Prepare_GetsThroughWithoutAFault() => Assert.Null(Record.Exception(HeadStart.Prepare));
}
