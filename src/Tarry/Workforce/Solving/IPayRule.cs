namespace Tarry.Workforce.Solving;

/// <summary>How the wage may be chosen. "Approximation" is the n of equation (16); null takes the market's own formula.</summary>
internal interface IPayRule
{
    /// <summary>How many numbers of providers have been tried.</summary>
    int Steps { get; }

    double BestFleet(FleetSearch search, double? approximation);

    /// <summary>The best price and wage with so many at work; null if the rule cannot pay them.</summary>
    WorkforceSolution? Operate(double working, double? approximation);
}
