using System.Collections.Concurrent;
using Tarry.Input;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Pooling;
using Tarry.Scenarios;
using Tarry.Timing;

namespace Tarry.Planning.Running;

/// <summary>A menu's scenario, solved.</summary>
/// <param name="Open">Makes a market with nobody in it.</param>
/// <param name="Units">The scenario's own.</param>
/// <param name="HoursPerUnit">The length of its time unit.</param>
/// <param name="IsShared">A shared menu, or else a wait-and-save tier.</param>
/// <param name="DecayRate">How fast a shared ride's charge falls, per hour.</param>
internal sealed record SolvedMenu(Func<Mechanism> Open, Units Units, double HoursPerUnit, bool IsShared, double DecayRate);

/// <summary>Menus' solutions by the text of their scenarios, each solved once, when it is first wanted. Safe to share between threads.</summary>
internal sealed class MenuSolutions
{
    private const string Remedy = "Use a plan.json as \"tarry plan\" wrote it.";
    private readonly ConcurrentDictionary<string, Lazy<SolvedMenu>> solved = new();

    /// <exception cref="BadInputException">It is not a scenario that a menu can have.</exception>
    /// <exception cref="NotConvergedException">The solver did not reach its accuracy.</exception>
    public SolvedMenu Of(string scenario) => solved.GetOrAdd(scenario, text => new Lazy<SolvedMenu>(() => Solve(text))).Value;

    /// <summary>Takes over a menu that was solved for another plan.</summary>
    public void Adopt(MenuSolutions other, string scenario)
    {
        if (other.solved.TryGetValue(scenario, out Lazy<SolvedMenu>? menu) && menu.IsValueCreated)
        {
            solved[scenario] = menu;
        }
    }

    private static SolvedMenu Solve(string text)
    {
        var scenario = Scenario.Parse(text);
        Require.That(scenario.Units.Seconds is >= 1e-3 and <= 1e10, "timeUnit", "A menu's time unit is no length of time that a clock can keep.", Remedy);
        double hours = (scenario.Units.Seconds ?? 0) / 3600;
        if (scenario.Model is TimingModel)
        {
            return new SolvedMenu(scenario.Solved().CreateMechanism, scenario.Units, hours, IsShared: false, DecayRate: 0);
        }

        if (scenario.Model is not PoolingModel || PoolingModel.ReadMarket(scenario.Input) is not { HasUnlimitedSupply: true } market)
        {
            throw new BadInputException("One is neither a timing scenario nor a pooling scenario with unlimited supply.", Remedy, "menus");
        }

        // The scenario's own solve also measures benchmarks, which takes many times as long and is not needed here.
        PoolingSolution solution = PoolingSolver.SolveUntuned(market);
        return solution.Accuracy.Converged
            ? new SolvedMenu(() => new PoolingMechanism(solution), scenario.Units, hours, IsShared: true, market.DecayRate / hours)
            : throw new NotConvergedException("A shared menu could not be solved.");
    }
}
