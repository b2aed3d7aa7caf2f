namespace Tarry.Logs.Tests;

public class HeadStartTests
{
    // It runs on a thread of its own, where a fault would end the process.
    [Fact]
    public void Prepare_GetsThroughWithoutAFault() => Assert.Null(Record.Exception(HeadStart.Prepare));
}
