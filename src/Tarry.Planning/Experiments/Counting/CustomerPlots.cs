using Tarry.Planning.Experiments.Schedules;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>The plots of one log's numbered customers. Each id is hashed once.</summary>
internal sealed class CustomerPlots(FactorSchedule factor, Func<int, string> idOf)
{
    private readonly List<Plot?> known = [];

    /// <summary>Null for a row without a customer.</summary>
    public Plot? Of(int customer)
    {
        if (customer < 0)
        {
            return null;
        }

        while (known.Count <= customer)
        {
            known.Add(null);
        }

        return known[customer] ??= factor.OfCustomer(idOf(customer));
    }
}
