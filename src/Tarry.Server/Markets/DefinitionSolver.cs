using Tarry.Server.Journal;
using Tarry.Server.Plans;
using Tarry.Server.Pricings;

namespace Tarry.Server.Markets;

internal enum SolveFor
{
    /// <summary>A new definition: it takes its turn, within the limits, and is made ready for its first customer.</summary>
    Publishing,

    /// <summary>One that already prices a market, which has orders to honour, so no limit applies.</summary>
    Loading,

    /// <summary>Likewise an earlier one, whose fares are wanted and whose menus are not.</summary>
    Completing,
}

internal interface IDefinitionSolver
{
    Task<Pricing> Solve(Definition definition, SolveFor purpose);
}

internal sealed class DefinitionSolver(SolverQueue queue) : IDefinitionSolver
{
    public static Pricing Solve(Definition definition, bool withMenus, CancellationToken cancellation) => definition.IsPlan
        ? PlanPricing.Read(definition, withMenus, cancellation)
        : ScenarioPricing.Solve(definition, cancellation);

    public Task<Pricing> Solve(Definition definition, SolveFor purpose)
    {
        if (purpose != SolveFor.Publishing)
        {
            return queue.RunUnlimited(cancellation => Solve(definition, withMenus: purpose == SolveFor.Loading, cancellation));
        }

        return queue.Run(cancellation =>
        {
            Pricing pricing = Solve(definition, withMenus: true, cancellation);
            pricing.Prepare(cancellation);
            return pricing;
        });
    }
}
