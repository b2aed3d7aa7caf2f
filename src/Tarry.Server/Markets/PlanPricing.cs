using Tarry.Server.Journal;

namespace Tarry.Server.Markets;

internal static class PlanPricing
{
    public static Pricing Read(Definition definition, CancellationToken cancellation) =>
        throw new BadInputException("This build cannot read plans.", "Send a scenario.");
}
