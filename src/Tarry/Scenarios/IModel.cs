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

    ModelFamily Family { get; }

    /// <summary>Whether a quote depends on the size of the job.</summary>
    bool ReadsJobSize => false;

    /// <summary>Whether sellers ask for quotes too.</summary>
    bool QuotesSellers => false;

    /// <summary>The keys beyond those that every scenario has.</summary>
    IReadOnlyList<Field> Fields { get; }

    /// <summary>Reads, checks and solves. Anything beyond the model's limits is refused before work starts.</summary>
    SolvedScenario Solve(Scenario scenario, CancellationToken cancellation);

    /// <summary>The scenario as a live market runs it.</summary>
    Scenario ForLiveUse(Scenario scenario) => scenario;

    /// <summary>A market with made-up people, to watch; null if the model has none.</summary>
    Demonstration? Demonstrate() => null;
}

/// <summary>The models of one paper, as a newcomer chooses among them.</summary>
/// <param name="Name">The name of the first of them.</param>
/// <param name="Topic">Two or three words.</param>
/// <param name="Question">What they answer, in short.</param>
internal sealed record ModelFamily(string Name, string Topic, string Question);
