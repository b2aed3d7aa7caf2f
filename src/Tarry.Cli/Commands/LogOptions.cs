using System.CommandLine;
using Tarry.Cli.Terminal;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips;
using Tarry.Output;

namespace Tarry.Cli.Commands;

/// <summary>The flags that say how to read a trip log, and the fewer that suit any table.</summary>
internal sealed class LogOptions
{
    private const int MostFilesShown = 12;

    private readonly Flag[] tripFlags =
    [
        new("column", "FIELD=NAME", "Read a field from this column, or from none if NAME is empty. May be repeated. Fields: "
            + string.Join(", ", Enum.GetValues<TripField>().Select(field => field.Key())) + "."),
        new("where", "COLUMN=VALUE", "Use only the rows with this value, such as one city or product. May be repeated."),
        new(
            "zones",
            "FILE|auto",
            "A table of zone ids and names; a GeoJSON file of zones; or auto, to make zones from the pickups' coordinates."),
        new("zoneId", "PROPERTY", "The property of a GeoJSON file that holds each zone's id, where that is open."),
        new("zoneName", "PROPERTY", "The property that holds its name."),
        new("sampleRate", "SHARE", "The share of all trips that the log holds, as in 0.01, 1% or 1/100."),
        new("distanceUnit", "mile|km|m", "The unit of distances whose column names none, and of the results."),
        new("durationUnit", "seconds|minutes|hours", "The unit of durations and waits whose column names none."),
        new("currency", "CODE", "The currency of fares and pay, such as EUR."),
        new("moneyUnit", "whole|cents", "Whether amounts whose column names no unit are in cents or another minor unit."),
        new("status", "WORD=STATUS", "What a word in the status column means: completed, cancelled or unserved. May be repeated."),
        new("from", "DATE", "The first day to use, as in 2024-03-01. By default, the bulk of the rows sets it."),
        new("to", "DATE", "The last day to use."),
        new("month", "MONTH", "The month of a log that has only days of the month, as in 2024-05."),
        new("days", "NUMBER", "How many days a log covers that has only times of day, with or without weekdays."),
        new("logTimeZone", "NAME", "The zone in which times without an offset were written, such as UTC, where it is not the local one."),
    ];

    private readonly Flag[] tableFlags =
    [
        new(
            "timeZone",
            "NAME",
            "The local time zone, such as Europe/Berlin or GMT+5. Instants are converted to it, and its clock changes are allowed for."),
        new("dateOrder", "day-first|month-first", "How to read 01/02/2024, where the file does not tell."),
        new("decimal", "point|comma", "The decimal mark of 1.234 or 1,234, where the file does not tell."),
        new("delimiter", "CHARACTER", "What separates cells, where it is not a comma, semicolon, tab or bar."),
        new("encoding", "NAME", "The code page of a file that is neither Unicode nor Windows-1252, such as windows-1251."),
        new("sheet", "NAME", "The sheet of a workbook, by name or number; * reads all that fit."),
    ];

    /// <summary>Shows which column each field was read from.</summary>
    public static void PrintColumns(TextWriter writer, IReadOnlyList<ColumnUse> columns)
    {
        string[][] rows = [.. columns.Select(use => new[] { use.Field, use.Column, use.Unit ?? "", use.Certainty?.Key() ?? "" })];
        string[] header = ["Field", "Column", "Unit", "Choice"];
        int[] filled = [.. Enumerable.Range(0, header.Length).Where(place => rows.Any(row => row[place].Length > 0))];
        string[] Shown(string[] row) => Array.ConvertAll(filled, place => row[place]);
        TextTable.Write(writer, Shown(header), rows.Select(Shown));
    }

    /// <summary>Shows a log's files and their columns, once for all files that have the same.</summary>
    public static void PrintColumns(TextWriter writer, LogSummary summary)
    {
        foreach (IGrouping<string, FileSummary> alike in summary.Files.GroupBy(file => string.Join('\n', file.Columns)))
        {
            static string Rows(long count) => $"{Format.Number(count)} {(count == 1 ? "row" : "rows")}";
            int shown = alike.Count() > MostFilesShown ? MostFilesShown - 2 : MostFilesShown;
            foreach (FileSummary file in alike.Take(shown))
            {
                writer.WriteLine(Format.Printable($"{file.Path} ({file.Format}): {Rows(file.Rows)}"));
            }

            if (alike.Skip(shown).ToArray() is [_, ..] others)
            {
                writer.WriteLine($"{Format.Number(others.Length)} more files: {Rows(others.Sum(file => file.Rows))}");
            }

            writer.WriteLine();
            PrintColumns(writer, alike.First().Columns);
            writer.WriteLine();
            if (alike.SelectMany(file => file.UnreadColumns).Distinct().ToArray() is [_, ..] unread)
            {
                writer.WriteLine(Format.Printable($"Columns not read: {string.Join(", ", unread.Select(Format.Quoted))}."));
                writer.WriteLine("To read one as the fare, the pay or another field, give --column FIELD=NAME.");
                writer.WriteLine();
            }
        }
    }

    public void AddTo(Command command)
    {
        Array.ForEach(tripFlags, flag => command.Add(flag.Option));
        AddTableFlagsTo(command);
    }

    public void AddTableFlagsTo(Command command) => Array.ForEach(tableFlags, flag => command.Add(flag.Option));

    /// <summary>The flags that were given, over the options that a settings file may have set.</summary>
    public TripLogOptions Read(ParseResult parsed, TripLogOptions? settings = null) =>
        Apply(parsed, [.. tripFlags, .. tableFlags], settings ?? new(), (options, key, value) => options.With(key, value));

    public TableOptions ReadTable(ParseResult parsed) => Apply(parsed, tableFlags, new TableOptions(), (options, key, value) => options.With(key, value));

    private static T Apply<T>(ParseResult parsed, Flag[] flags, T options, Func<T, string, string, T> with)
    {
        foreach (Flag flag in flags)
        {
            try
            {
                options = (parsed.GetValue(flag.Option) ?? []).Aggregate(options, (sofar, value) => with(sofar, flag.Key, value));
            }
            catch (BadInputException fault)
            {
                throw new BadInputException(fault.Cause, fault.Remedy, flag.Option.Name, inner: fault);
            }
        }

        return options;
    }

    private sealed class Flag(string key, string value, string description)
    {
        public string Key => key;

        public Option<string[]> Option { get; } = new("--" + Format.Label(key).Replace(' ', '-').ToLowerInvariant())
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
        };
    }
}
