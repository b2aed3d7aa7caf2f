using MathNet.Numerics;
using Tarry.Logs.Offers;

namespace Tarry.Planning.Fitting;

/// <summary>One way to divide quotes, by zone or by band of hours, into groups large enough to fit. Group 0 is the largest.</summary>
internal sealed class Segments
{
    public const string OtherName = "(other)";
    private const int MostGroups = 300;
    private const int LeastOfEachAnswer = 10;
    private const double Significance = 0.001;
    private static readonly int[] BandStarts = [0, 6, 10, 16, 20, 24];

    // By id plus 1, so that "not known" has a place. Null is one group for all.
    private readonly int[]? groups;

    private Segments(int[]? groups, IReadOnlyList<(string Name, long Quotes)> members) => (this.groups, Groups) = (groups, members);

    public static Segments One { get; } = new(null, [("", 1)]);

    public IReadOnlyList<(string Name, long Quotes)> Groups { get; }

    /// <summary>The parameters that it adds: one for each group but the first.</summary>
    public int Extra => Groups.Count - 1;

    public static int BandOf(int hour) => hour < 0 ? -1 : hour < 6 ? 0 : hour < 10 ? 1 : hour < 16 ? 2 : hour < 20 ? 3 : 4;

    public static int FirstHourOf(int band) => band < 0 ? -1 : BandStarts[band];

    public static string BandName(int band) => $"{BandStarts[band]}-{BandStarts[band + 1]}";

    public static Segments ByZone(OfferLog log) => Divide(log, log.ZoneNames, offer => offer.Zone);

    public static Segments ByHours(OfferLog log) =>
        Divide(log, [.. Enumerable.Range(0, BandStarts.Length - 1).Select(BandName)], offer => BandOf(offer.Hour));

    /// <summary>
    /// Keeps each division that a likelihood-ratio test supports, given the other. <paramref name="maximum"/> is null where there is no
    /// fit.
    /// </summary>
    public static Division Choose(Division full, Func<Division, double?> maximum)
    {
        Dictionary<Division, double?> known = [];
        double? Value(Division division) => known.TryGetValue(division, out double? value) ? value : known[division] = maximum(division);
        bool Beats(Division larger, Division smaller) => larger != smaller && Value(larger) is { } high
            && (Value(smaller) is not { } low
                || (high > low && SpecialFunctions.GammaUpperRegularized((larger.Extra - smaller.Extra) / 2.0, high - low) < Significance));

        Division chosen = Beats(full, full with { Hours = One }) ? full : full with { Hours = One };
        return Beats(chosen, chosen with { Zones = One }) ? chosen
            : Beats(full with { Zones = One }, Division.None) ? full with { Zones = One }
            : Division.None;
    }

    public int GroupOf(int id) => groups?[id + 1] ?? 0;

    private static Segments Divide(OfferLog log, IReadOnlyList<string> names, Func<Offer, int> idOf)
    {
        var counts = new (long Taken, long Declined)[names.Count + 1];
        for (int quote = 0; quote < log.Quotes; quote++)
        {
            ReadOnlySpan<Offer> options = log.OptionsOf(quote);
            ref (long Taken, long Declined) count = ref counts[idOf(options[0]) + 1];
            int answers = options[0].Count;
            count = Quotes.ChosenOf(options) >= 0 ? (count.Taken + answers, count.Declined) : (count.Taken, count.Declined + answers);
        }

        int[] large = [.. Enumerable.Range(1, names.Count)
            .Where(slot => Math.Min(counts[slot].Taken, counts[slot].Declined) >= LeastOfEachAnswer)
            .OrderByDescending(slot => counts[slot].Taken + counts[slot].Declined).ThenBy(slot => names[slot - 1], StringComparer.Ordinal)
            .Take(MostGroups)];
        List<(string, long)> members = [.. large.Select(slot => (names[slot - 1], counts[slot].Taken + counts[slot].Declined))];

        // The small ones form one more group; if even that is small, they count with the largest.
        long otherTaken = counts.Sum(count => count.Taken) - large.Sum(slot => counts[slot].Taken);
        long otherDeclined = counts.Sum(count => count.Declined) - large.Sum(slot => counts[slot].Declined);
        int[] groups = new int[counts.Length];
        if (Math.Min(otherTaken, otherDeclined) >= LeastOfEachAnswer)
        {
            Array.Fill(groups, members.Count);
            members.Add((OtherName, otherTaken + otherDeclined));
        }

        foreach ((int group, int slot) in large.Index())
        {
            groups[slot] = group;
        }

        return members.Count > 1 ? new Segments(groups, members) : One;
    }
}

/// <summary>The groups of zones and of hours that have parameters of their own.</summary>
internal sealed record Division(Segments Zones, Segments Hours)
{
    public static Division None { get; } = new(Segments.One, Segments.One);

    public int Extra => Zones.Extra + Hours.Extra;

    /// <summary>The place of a zone's parameter when they start at <paramref name="first"/>; −1 for the group that has none.</summary>
    public int ZonePlace(int first, int zone) => Zones.GroupOf(zone) is > 0 and int group ? first + group - 1 : -1;

    public int BandPlace(int first, int band) => Hours.GroupOf(band) is > 0 and int group ? first + Zones.Extra + group - 1 : -1;
}
