namespace Tarry.Planning.Sales;

/// <summary>A stretch of one event's sale at one price. Times count from the opening.</summary>
/// <param name="From">When it starts.</param>
/// <param name="To">When it ends.</param>
/// <param name="Price">The price throughout.</param>
/// <param name="Sold">Units sold.</param>
/// <param name="SoldAt">When they count as sold.</param>
/// <param name="SoldOut">The stock ran out within it, so demand was at least the sales.</param>
internal readonly record struct PriceSpell(double From, double To, double Price, int Sold, double SoldAt, bool SoldOut = false)
{
    /// <summary>The price at its start, where the log does not say when within it the price changed.</summary>
    public double? EarlierPrice { get; init; }
}

/// <summary>
/// When each event was on sale and at what price, which a log leaves to be inferred. Rows by the day or week hold their price until
/// the next row; between two single sales at different prices, the change may have come at any time.
/// </summary>
internal sealed class SalesHistory
{
    private readonly double opening;

    // A log with rows of no sales lists every period on sale. In any other, silence means that nobody bought.
    private readonly bool listsEveryPeriod;

    public SalesHistory(SalesLog log, int? units)
    {
        SalesRow[] rows = [.. log.Events.SelectMany(rows => rows)];
        double first = rows.Min(row => row.Time);
        Period = rows.All(row => double.IsInteger(row.Time - first))
            ? Math.Max(1, rows.Aggregate(0.0, (period, row) => Divisor(period, row.Time - first)))
            : 0;
        opening = log.StartsAtZero && Period == 0 ? 0 : first;
        Deadline = rows.Max(row => row.Time) + Period - opening;
        listsEveryPeriod = Period > 0 && rows.Any(row => row.Sold == 0);

        long[] totals = [.. log.Events.Select(sale => sale.Sum(row => (long)row.Sold))];
        int?[] stated = [.. log.Events.Select(sale => sale.Max(row => row.Capacity))];
        int most = (int)Math.Min(totals.Max(), int.MaxValue);
        HasKnownStock = units is not null || stated.Any(stock => stock is not null);
        Units = units ?? stated.LastOrDefault(stock => stock is not null) ?? most;

        // Several events that stop at the very same highest total have sold out.
        int? usualStock = HasKnownStock || totals.Count(total => total == most) > 1 ? Units : null;
        Events = [.. log.Events.Select((sale, i) => Spells(sale, hasSoldOut: totals[i] == (stated[i] ?? usualStock)))];
        SoldOut = totals.Where((total, i) => total == (stated[i] ?? usualStock)).Count();
        HasGroupSales = Period == 0 && rows.Any(row => row.Sold > 1);
    }

    public IReadOnlyList<PriceSpell[]> Events { get; }

    /// <summary>The time between rows where they are by the day or week; 0 where each has its own moment.</summary>
    public double Period { get; }

    public double Deadline { get; }

    /// <summary>The stock of the next event: as given, or else the most that any has sold.</summary>
    public int Units { get; }

    public bool HasKnownStock { get; }

    public int SoldOut { get; }

    public bool HasGroupSales { get; }

    public IEnumerable<PriceSpell> Spells() => Events.SelectMany(spells => spells);

    private static double Divisor(double first, double second) => second == 0 ? first : Divisor(second, first % second);

    private PriceSpell[] Spells(IReadOnlyList<SalesRow> rows, bool hasSoldOut)
    {
        SalesRow[] moments = [.. rows.GroupBy(row => row.Time).Select(Together)];
        if (hasSoldOut)
        {
            moments = moments[..(Array.FindLastIndex(moments, row => row.Sold > 0) + 1)];
        }

        return Period > 0 ? [.. ByPeriod(moments, hasSoldOut)] : [.. BySale(moments, hasSoldOut)];
    }

    private SalesRow Together(IGrouping<double, SalesRow> rows)
    {
        int sold = (int)Math.Min(rows.Sum(row => (long)row.Sold), int.MaxValue);
        double price = sold > 0 && rows.Skip(1).Any() ? rows.Sum(row => row.Price * row.Sold) / sold : rows.First().Price;
        return new SalesRow(rows.Key - opening, price, sold, null);
    }

    private IEnumerable<PriceSpell> ByPeriod(SalesRow[] rows, bool hasSoldOut)
    {
        if (!listsEveryPeriod && rows[0].Time > 0)
        {
            yield return new PriceSpell(0, rows[0].Time, rows[0].Price, 0, 0);
        }

        foreach ((int index, SalesRow row) in rows.Index())
        {
            bool isLast = index == rows.Length - 1;
            double end = row.Time + Period;
            yield return new PriceSpell(row.Time, end, row.Price, row.Sold, row.Time, SoldOut: isLast && hasSoldOut);
            double next = isLast ? Deadline : rows[index + 1].Time;
            if (next > end && !listsEveryPeriod && !(isLast && hasSoldOut))
            {
                yield return new PriceSpell(end, next, row.Price, 0, end);
            }
        }
    }

    private IEnumerable<PriceSpell> BySale(SalesRow[] rows, bool hasSoldOut)
    {
        double since = 0;
        double? earlier = null;
        foreach (SalesRow row in rows)
        {
            yield return new PriceSpell(since, row.Time, row.Price, row.Sold, row.Time)
            {
                EarlierPrice = earlier == row.Price ? null : earlier,
            };
            since = row.Time;
            earlier = row.Price;
        }

        if (!hasSoldOut)
        {
            yield return new PriceSpell(since, Deadline, rows[^1].Price, 0, since);
        }
    }
}
