using Tarry.Mechanisms;
using Tarry.Numerics;

namespace Tarry.Scenarios;

/// <summary>An example market, and the made-up people who come to it. Rates and times are in the example's time unit.</summary>
/// <param name="Name">A name for the live market.</param>
/// <param name="Example">The market.</param>
/// <param name="UnitSeconds">How long a time unit should last for somebody who watches.</param>
/// <param name="Visitors">Those who ask for quotes.</param>
internal sealed record Demonstration(string Name, Scenario Example, double UnitSeconds, IReadOnlyList<VisitorStream> Visitors)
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
internal sealed record VisitorStream(Func<RandomSource, double> DrawRate, Func<RandomSource, double, Visitor> DrawVisitor)
{
    public static VisitorStream Steady(double rate, Func<RandomSource, Visitor> draw) => new(_ => rate, (random, _) => draw(random));
}

/// <summary>Somebody who asks for a quote, and takes the option that gains them most, unless all would lose.</summary>
internal sealed record Visitor(Request Request, Func<MenuOption, double> Gain)
{
    public static Visitor Buying(double value, double waitingCost) =>
        new(default, option => Weigh(option, value - Charge(option), waitingCost));

    public static Visitor Selling(double cost, double waitingCost) =>
        new(new Request { Side = Side.Seller }, option => Weigh(option, Charge(option) - cost, waitingCost));

    public static double Charge(MenuOption option) => option.ExpectedCharge ?? option.Price;

    private static double Weigh(MenuOption option, double gainIfServed, double waitingCost) =>
        ((option.ServiceProbability ?? 1) * gainIfServed) - (waitingCost * (option.ExpectedWait ?? 0));
}
