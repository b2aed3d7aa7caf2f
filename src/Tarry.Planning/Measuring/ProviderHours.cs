using Tarry.Numerics;

namespace Tarry.Planning.Measuring;

/// <summary>
/// Counts the clock hours in which each provider took a job. An hour with jobs in several cells is shared evenly among those jobs.
/// In a large log only a hashed sample of provider hours is kept, which bounds memory and does not depend on the order of the rows.
/// </summary>
internal sealed class ProviderHours(int mostKept = 1 << 20)
{
    private readonly List<(ulong Key, int Cell)> jobs = [];
    private ulong highestKey = ulong.MaxValue;

    /// <param name="driver">Who.</param>
    /// <param name="hour">Hours since year 1.</param>
    /// <param name="cell">Where to count it.</param>
    public void Add(int driver, long hour, int cell)
    {
        ulong key = RandomSource.Scramble(((ulong)driver << 32) | (ulong)hour);
        if (key > highestKey)
        {
            return;
        }

        jobs.Add((key, cell));
        if (jobs.Count >= mostKept)
        {
            highestKey /= 2;
            jobs.RemoveAll(job => job.Key > highestKey);
        }
    }

    /// <param name="cells">How many there are.</param>
    /// <param name="cellOf">Numbers them anew.</param>
    public double[] ByCell(int cells, Func<int, int> cellOf)
    {
        jobs.Sort();
        double[] hours = new double[cells];
        double weight = Math.Round((double)ulong.MaxValue / Math.Max(highestKey, 1));
        for (int first = 0, end = 0; first < jobs.Count; first = end)
        {
            while (end < jobs.Count && jobs[end].Key == jobs[first].Key)
            {
                end++;
            }

            for (int job = first; job < end; job++)
            {
                hours[cellOf(jobs[job].Cell)] += weight / (end - first);
            }
        }

        return hours;
    }
}
