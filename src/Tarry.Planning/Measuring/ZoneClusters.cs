namespace Tarry.Planning.Measuring;

/// <summary>Parts zones into groups that keep to themselves.</summary>
internal static class ZoneClusters
{
    // A group stands alone if it has this many links, and less than this share of them lead out of it.
    private const double FewestLinks = 100;
    private const double MostOutside = 0.05;

    /// <summary>Each zone's group, numbered from 0 in the order of the zones.</summary>
    /// <param name="count">Of zones. The first is the busiest.</param>
    /// <param name="links">Trips or moves from one zone to another.</param>
    /// <param name="kin">Where a group with no link to any other belongs, if that is known.</param>
    public static int[] Of(int count, Func<int, int, double> links, Func<int, int, double>? kin = null)
    {
        double[][] between = [.. Enumerable.Range(0, count).Select(one => Row(one, count, links))];
        int[] heads = [.. Enumerable.Range(0, count)];
        List<int> groups = [.. heads];
        for (bool hasMerged = true; hasMerged;)
        {
            hasMerged = false;
            for (int place = groups.Count - 1; place >= 0 && groups.Count > 1; place--)
            {
                int group = groups[place];
                if (PartnerOf(group, groups, between[group], kin) is { } partner)
                {
                    groups.RemoveAt(place);
                    Merge(group, partner, groups, between);
                    heads.AsSpan().Replace(group, partner);
                    hasMerged = true;
                }
            }
        }

        List<int> order = [.. heads.Distinct()];
        return [.. heads.Select(head => order.IndexOf(head))];
    }

    private static double[] Row(int one, int count, Func<int, int, double> links) =>
        [.. Enumerable.Range(0, count).Select(other => links(one, other) + links(other, one))];

    private static int? PartnerOf(int group, List<int> groups, double[] links, Func<int, int, double>? kin)
    {
        IEnumerable<int> others = groups.Where(other => other != group);
        double outside = others.Sum(other => links[other]);
        double all = outside + links[group];
        if (all >= FewestLinks && outside < MostOutside * all)
        {
            return null;
        }

        return outside > 0 ? others.MaxBy(other => links[other]) : others.MaxBy(other => kin?.Invoke(group, other) ?? 0);
    }

    private static void Merge(int group, int partner, List<int> groups, double[][] between)
    {
        between[partner][partner] += between[group][group] + (2 * between[group][partner]);
        foreach (int other in groups.Where(other => other != partner))
        {
            between[partner][other] += between[group][other];
            between[other][partner] = between[partner][other];
        }
    }
}
