using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Columns;

/// <summary>
/// The first rows of the like files of a folder or an archive. They are parts of one table, so their units are judged together:
/// a part with three short trips must not be read in other units than the rest.
/// </summary>
internal sealed class SharedSample(IReadOnlyList<Table> parts)
{
    private readonly Dictionary<string, Sample> byColumns = new(StringComparer.Ordinal);

    /// <summary>Starts with the first part that asks, which has shown that it can be read so.</summary>
    public Sample For(Table asking, Dictionary<TripField, int> places)
    {
        string columns = string.Join(' ', places);
        if (!byColumns.TryGetValue(columns, out Sample? sample))
        {
            byColumns[columns] = sample = new Sample(asking, places);
            foreach (Table part in parts.Where(part => part != asking).TakeWhile(_ => !sample.IsFull))
            {
                try
                {
                    sample.Add(part, places);
                }
                catch (BadInputException)
                {
                    // The part reports its fault when its own turn comes.
                }
            }
        }

        return sample.Copy();
    }
}
