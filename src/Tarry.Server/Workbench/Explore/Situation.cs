using Tarry.Mechanisms;
using Tarry.Scenarios;
using Tarry.Timing;
using Request = Tarry.Mechanisms.Request;

namespace Tarry.Server.Workbench.Explore;

/// <summary>How a new market stands when the customer on the phone opens the app.</summary>
/// <param name="Label">A word or two, to choose it by.</param>
/// <param name="Description">A sentence on what has happened so far.</param>
internal sealed record Situation(string Label, string Description)
{
    private static readonly Situation NoSupplier = new("No supplier", "No supplier is free, and nobody waits.") { Providers = 0 };

    public Request Request { get; init; }

    public double Time { get; init; }

    /// <summary>Providers who are free, where the market needs any.</summary>
    public int Providers { get; init; } = 1;

    /// <summary>Somebody who asked just before, and took the first option with a wait.</summary>
    public Request? Earlier { get; init; }

    /// <summary>A few that show what moves the model's menu.</summary>
    public static IReadOnlyList<Situation> For(SolvedScenario solved)
    {
        Scenario scenario = solved.Scenario;
        return scenario.Model.Name switch
        {
            "workforce" =>
            [
                new("Average job", "A job of the average size."),
                new("Long job", "A job of twice the average size.") { Request = new() { Units = 2 * scenario.Input.Number("unitsPerJob") } },
            ],
            "pooling" =>
            [
                new("First to ask", "A supplier is free, and nobody waits."),
                new("Second", "A supplier is free, and one customer has just taken the fastest option with a wait.") { Earlier = new Request() },
                .. solved.CreateMechanism().NeedsProviders ? [NoSupplier] : Array.Empty<Situation>(),
            ],
            "pooling-pair" =>
            [
                new("First to ask", "The first of the two customers."),
                new("Second", "The first customer has just taken the fastest option with a wait.") { Earlier = new Request() },
            ],
            "timing" => Periods([.. TimingModel.Read(scenario).DemandLevels.Select(level => level.Demand)]),
            "matching" =>
            [
                new("Buyer", "The first buyer, as the market opens."),
                new("Seller", "The first seller, as the market opens.") { Request = new() { Side = Side.Seller } },
            ],
            "stock" when scenario.Input.OptionalNumber("deadline") is { } deadline =>
            [
                new("At the opening", "The first buyer, as the sale opens."),
                new("Slow start", "The first buyer comes only when a tenth of the time has gone.") { Time = deadline / 10 },
            ],
            _ => [new("At the opening", "The first customer, as the market opens.")],
        };
    }

    private static Situation[] Periods(double[] demands) =>
    [
        new("Busy period", "The busiest kind of period begins, with no backlog.") { Request = new() { Demand = demands.Max() } },
        new("Quiet period", "The quietest kind of period begins, with no backlog.") { Request = new() { Demand = demands.Min() } },
    ];
}
