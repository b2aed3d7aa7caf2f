using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Trips;

/// <summary>Opens the files of one log, and checks that they can be counted together.</summary>
internal static class LogFiles
{
    public static LogFile[] Open(IReadOnlyList<string> paths, TripLogOptions options)
    {
        if (paths.Count == 0)
        {
            throw new BadInputException("No log is given.", "Give the name of at least one file.");
        }

        HashSet<string> named = [.. options.Columns.Values.Select(ColumnNames.Fold).Where(name => name.Length > 0)];
        Table[] tables =
            [.. paths.Select(path => Table.Open(path, options.Table, name => FieldNames.IsKnown(name) || named.Contains(ColumnNames.Fold(name))))];
        if (paths.GroupBy(InputFile.Identity).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new BadInputException("It is given twice, so its trips would count twice.", "Give each file once.", file: twice.First());
        }

        LogFile Examine(Table table) => new(table, NamedIn(table, tables, options), options);
        LogFile?[] files = [.. tables.Select(table => UnlessDatesAreAmbiguous(() => Examine(table)))];

        // Of a month's daily files, the later ones tell the order of day and month for the first twelve.
        foreach (Table table in tables)
        {
            DateOrder?[] shown = [.. tables.Where(other => other.Header.SequenceEqual(table.Header)).Select(other => other.ShownDateOrder)
                .Where(order => order is not null).Distinct()];
            table.UsualDateOrder ??= shown is [DateOrder only] ? only : null;
        }

        LogFile[] examined = [.. files.Select((file, index) => file ?? Examine(tables[index]))];
        RequireOneCurrency(examined);
        return examined;
    }

    /// <summary>The unit that distances are reported in: the one given, else the first that a file names. Metres become kilometres.</summary>
    public static DistanceUnit? CommonDistanceUnit(IReadOnlyList<LogFile> files, TripLogOptions options)
    {
        DistanceUnit? unit = options.DistanceUnit ?? files.Select(file => file.DistanceUnit).FirstOrDefault(unit => unit is not null);
        unit = unit == DistanceUnit.Metre ? DistanceUnit.Kilometre : unit;
        foreach (LogFile file in files.Where(file => file.DistanceUnit is null && file.Places.ContainsKey(TripField.Distance)))
        {
            if (unit is { } others)
            {
                file.Table.Warn($"Its distances name no unit, and are taken to be in that of the other files ({others.Name()}). If they are not, "
                    + "give --distance-unit.");
            }
        }

        return unit;
    }

    // A column that the user named need be in only one of the files; the others keep their own.
    private static Dictionary<TripField, string> NamedIn(Table table, Table[] all, TripLogOptions options) => options.Columns
        .Where(entry => entry.Value is "" or ['#', ..] || table.Find(entry.Value) is not null || all.All(other => other.Find(entry.Value) is null))
        .ToDictionary();

    private static LogFile? UnlessDatesAreAmbiguous(Func<LogFile> examine)
    {
        try
        {
            return examine();
        }
        catch (BadInputException fault) when (fault.Remedy == Conventions.AmbiguousDates)
        {
            return null;
        }
    }

    private static void RequireOneCurrency(LogFile[] files)
    {
        if (files.Where(file => file.Currency is not null).DistinctBy(file => file.Currency).ToArray() is [LogFile first, LogFile second, ..])
        {
            throw new BadInputException(
                $"Its amounts are in {second.Currency}, but those of {Format.Printable(first.Table.Path)} are in {first.Currency}.",
                "Read the files apart, or give --currency if they are in one.",
                file: second.Table.Path);
        }
    }
}
