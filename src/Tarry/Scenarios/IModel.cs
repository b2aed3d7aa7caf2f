using Tarry.Input;

namespace Tarry.Scenarios;

/// <summary>One kind of scenario: its keys, and the way from a file to a solution.</summary>
internal interface IModel
{
    /// <summary>The value of "model".</summary>
    string Name { get; }

    /// <summary>What the model answers, as a user would ask it.</summary>
    string Question { get; }

    /// <summary>The paper, by authors and title.</summary>
    string Source { get; }

    /// <summary>The keys beyond those that every scenario has.</summary>
    IReadOnlyList<Field> Fields { get; }

    /// <summary>Reads, checks and solves. Anything beyond the model's limits is refused before work starts.</summary>
    SolvedScenario Solve(Scenario scenario, CancellationToken cancellation);
}
