using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips;

public class BackgroundWarmUpTests
{
    // In the tool its faults are ignored, and would only show as a slower start.
    [Fact]
    public void Prepare_GetsThroughWithoutAFault() => Assert.Null(Record.Exception(BackgroundWarmUp.Prepare));
}
