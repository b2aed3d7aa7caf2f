namespace Tarry.Benchmarks;

/// <summary>A shared machine's speed drifts within a minute, so things that are compared take turns.</summary>
internal static class Turns
{
    /// <summary>For each contender, its median run by the given measure.</summary>
    public static T[] Medians<T>(int rounds, Func<T, double> measure, params Func<T>[] contenders)
    {
        T[][] runs = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(contenders, run => run()))];
        return [.. contenders.Select((_, place) => runs.Select(round => round[place]).OrderBy(measure).ElementAt(rounds / 2))];
    }
}
