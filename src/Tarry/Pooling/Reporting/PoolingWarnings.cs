using Tarry.Output;

namespace Tarry.Pooling.Reporting;

/// <summary>What a user should know before running this menu.</summary>
internal static class PoolingWarnings
{
    public static IEnumerable<string> For(PoolingSolution solution, Units units)
    {
        if (!solution.Serves)
        {
            yield return "No trip can be made to cover its cost, so nobody is offered anything.";
            yield break;
        }

        if (solution.Accuracy.EstimatedError > 10 * PoolingSolver.DefaultTolerance)
        {
            yield return "The solver reached its limit of work with an estimated error of "
                + $"{Format.Percent(solution.Accuracy.EstimatedError, 2)}.";
        }

        if (solution.Limited is not { } limited)
        {
            yield break;
        }

        double hopeful = limited.ProfitRate.Mean + (3 * limited.ProfitRate.StandardError);
        if (hopeful < solution.PostedPriceRate)
        {
            yield return "With this longest wait, pooling earns less than a posted price without sharing. "
                + $"Allow a longer wait, or post {units.Money(solution.PostedPrice)}.";
        }
        else if (limited.ProfitRate.Mean + (3 * limited.GainError) < limited.Shared.ProfitRate)
        {
            yield return $"With this longest wait, one shared price of {units.Money(limited.Shared.Price)} earns more than the menu.";
        }
    }
}
