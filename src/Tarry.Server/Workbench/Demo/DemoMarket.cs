using Tarry.Numerics;
using Tarry.Scenarios;
using Tarry.Server.Journal;
using Tarry.Server.Markets;

namespace Tarry.Server.Workbench.Demo;

/// <summary>A market of the demo, and the made-up people who come to it. Rates and times are in its scenario's time unit.</summary>
/// <param name="Name">The live market's name.</param>
/// <param name="Scenario">An example, with a time unit that is short enough to watch.</param>
/// <param name="Speed">How many times faster than the example its clock runs.</param>
/// <param name="VisitorStreams">Those who ask for quotes.</param>
internal sealed record DemoMarket(string Name, Scenario Scenario, double Speed, IReadOnlyList<VisitorStream> VisitorStreams)
{
    /// <summary>Providers who each come for one job.</summary>
    public double ProviderRate { get; init; }

    /// <summary>How long those stay for a job, so that their queue does not grow without end.</summary>
    public double ProviderStay { get; init; }

    /// <summary>Providers who come back after each job; it takes a solve to count them.</summary>
    public Func<CancellationToken, int> Fleet { get; init; } = _ => 0;

    public double JobLength { get; init; }

    /// <summary>When it is closed and opened afresh, for a sale that ends.</summary>
    public double Life { get; init; } = double.PositiveInfinity;
}

/// <summary>A stream of people. Its rate holds for a whole time unit, and is then drawn again.</summary>
/// <param name="DrawRate">Arrivals per time unit.</param>
/// <param name="DrawVisitor">Makes one of them, given the rate.</param>
internal sealed record VisitorStream(Func<RandomSource, double> DrawRate, Func<RandomSource, double, Visitor> DrawVisitor);

/// <summary>Somebody who asks for a quote, and takes the option that gains them most, unless all would lose.</summary>
internal sealed record Visitor(QuoteRequest Request, Func<QuoteOption, double> Gain)
{
    public QuoteOption? Choose(IEnumerable<QuoteOption> menu) => menu.Where(option => Gain(option) >= 0).MaxBy(Gain);
}
