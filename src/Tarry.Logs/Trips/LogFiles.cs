using Tarry.Logs.Tables;
using Tarry.Logs.Tables.Cells;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Logs.Trips;

/// <summary>Opens the files of one log, and checks that they can be counted together.</summary>
internal static class LogFiles
{
    private const int MostPathsListed = 3, MostValuesListed = 12;

    public static LogFile[] Open(IReadOnlyList<string> paths, TripLogOptions options) => Examine(Tables(paths, options), paths, options);

    /// <summary>The tables of trips in these files, folders and archives.</summary>
    public static Table[] Tables(IReadOnlyList<string> paths, TripLogOptions options)
    {
        if (paths.Count == 0)
        {
            throw new BadInputException("No log is given.", "Give the name of at least one file.");
        }

        HashSet<string> named = [.. options.Columns.Values.Select(ColumnNames.Fold).Where(name => name.Length > 0)];
        Dictionary<string, bool> known = new(StringComparer.Ordinal);
        bool IsKnown(string name) => known.TryGetValue(name, out bool verdict)
            ? verdict
            : known[name] = FieldNames.IsKnown(name) || (named.Count > 0 && named.Contains(ColumnNames.Fold(name)));
        Table[] tables = [.. paths.SelectMany(path => OfTrips(TableFiles.Open(path, options.TableInLocalTime, IsKnown)))];
        if (tables.GroupBy(table => InputFile.Identity(table.Path)).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new BadInputException(
                "It is given twice, so its trips would count twice.", "Give each file once.", file: twice.First().Path);
        }

        return tables;
    }

    /// <summary>Finds the tables' columns and units. <paramref name="paths"/> are as the user gave them.</summary>
    public static LogFile[] Examine(Table[] tables, IReadOnlyList<string> paths, TripLogOptions options)
    {
        var command = new InspectCommandLine(paths, options);
        HashSet<string> given = [.. paths];
        Dictionary<Table, LogSource> sources = [];
        foreach (Table[] alike in tables.GroupBy(HeaderText).Select(group => group.ToArray()))
        {
            var header = new LogHeader(alike[0]);
            var preview = new ColumnPreview(alike);
            Dictionary<TripField, string> named = NamedIn(alike[0], tables, options);
            Table[] parts = [.. alike.Where(table => !given.Contains(table.Path))];
            SharedSample? shared = parts.Length > 1 ? new SharedSample(parts) : null;
            foreach (Table table in alike)
            {
                table.Filter = options.Where.Count > 0 ? new RowFilter(table, options.Where) : null;
                sources[table] = new LogSource(table, header, preview, named, options, command)
                {
                    Shared = given.Contains(table.Path) ? null : shared,
                };
            }
        }

        LogFile?[] files = [.. tables.Select(table => UnlessDatesAreAmbiguous(() => new LogFile(sources[table])))];

        // Of a month's daily files, the later ones tell the order of day and month for the first twelve.
        foreach (IGrouping<LogHeader, Table> alike in tables.GroupBy(table => sources[table].Header))
        {
            DateOrder?[] shown = [.. alike.Select(table => table.ShownDateOrder).Where(order => order is not null).Distinct()];
            foreach (Table table in alike)
            {
                table.UsualDateOrder ??= shown is [DateOrder only] ? only : null;
            }
        }

        LogFile[] examined = [.. files.Select((file, index) => file ?? new LogFile(sources[tables[index]]))];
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

    /// <summary>"a.csv, b.csv, c.csv and 9 more".</summary>
    public static string Listed(IReadOnlyList<string> paths) =>
        string.Join(", ", paths.Take(MostPathsListed))
            + (paths.Count > MostPathsListed ? $" and {Format.Number(paths.Count - MostPathsListed)} more" : "");

    /// <summary>For a log in which no row meets the conditions.</summary>
    public static BadInputException NoneChosen(IReadOnlyList<LogFile> files, TripLogOptions options)
    {
        Table[] alike = [.. files.Where(file => file.Header == files[0].Header).Select(file => file.Table)];
        RowFilter?[] filters = Array.ConvertAll(alike, table => table.Filter);
        Array.ForEach(alike, table => table.Filter = null);
        var preview = new ColumnPreview(alike);
        string Values(string column) => $"{Format.Quoted(column)} has "
            + string.Join(", ", preview[alike[0].Require(column)].Texts.Distinct().Take(MostValuesListed).Select(Format.Quoted));
        string values = string.Join("; ", options.Where.Select(condition => condition.Column).Distinct().Select(Values));
        for (int table = 0; table < alike.Length; table++)
        {
            alike[table].Filter = filters[table];
        }

        string wanted = string.Join(" and ", options.Where.Select(condition => Format.Quoted($"{condition.Column}={condition.Value}")));
        return new BadInputException(
            $"No row has {wanted}.",
            $"Check --where: in the first rows, {values}.",
            file: Listed([.. files.Select(file => file.Table.Path)]));
    }

    private static string HeaderText(Table table) => string.Join('\n', table.Header);

    // A folder or an archive may hold stations, weather or a dictionary too. Its trips are the table with a time and the most fields,
    // and those like it. A file of their type that cannot be opened may hold trips, and so is never passed over.
    private static Table[] OfTrips(IReadOnlyList<TableFile> files)
    {
        Table[] tables = [.. files.Select(file => file.Table).OfType<Table>()];
        if (files.Count == 1 || tables.Length == 0)
        {
            return tables.Length > 0 ? tables : throw files[0].Fault!;
        }

        Dictionary<string, HashSet<TripField>> fieldsByHeader = tables.DistinctBy(HeaderText)
            .ToDictionary(HeaderText, table => new LogHeader(table).NamedFields);
        HashSet<TripField> FieldsOf(Table table) => fieldsByHeader[HeaderText(table)];
        Table main = tables.MaxBy(table => (FieldsOf(table).Contains(TripField.RequestTime), FieldsOf(table).Count, table.StoredBytes))!;
        HashSet<TripField> fields = FieldsOf(main);
        bool IsLikeMain(Table table) => HeaderText(table) == HeaderText(main)
            || (FieldsOf(table).Contains(TripField.RequestTime) && 3 * FieldsOf(table).Count(fields.Contains) >= 2 * fields.Count);
        string type = Path.GetExtension(main.Path);
        if (files.FirstOrDefault(file => file.Fault is not null && Path.GetExtension(file.Path) == type) is { } broken)
        {
            throw broken.Fault!;
        }

        string[] others =
        [
            .. files.Where(file => file.Table is null || !IsLikeMain(file.Table))
                .Select(file => Format.Quoted(Path.GetFileName(file.Path))),
        ];
        if (others.Length > 0)
        {
            main.Warn($"Files beside it are not read, as they do not have its columns: {Listed(others)}. To read one too, "
                + "give it by name.");
        }

        return [.. tables.Where(IsLikeMain)];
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
                "Read the files apart, choose rows with --where, or give --currency if they are in one.",
                file: second.Table.Path);
        }
    }
}
