using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips;
using Tarry.Logs.Trips.Columns;
using Tarry.Output;

namespace Tarry.Server.Workbench.Plans;

/// <summary>A log's columns as the page shows them for correction. Only headers and first rows are read.</summary>
internal static class ColumnView
{
    private const int Examples = 3, LongestExample = 40;

    /// <summary>Every name in any file's header.</summary>
    public static JsonArray Header(IReadOnlyList<string> paths, TripLogOptions options) =>
        JsonText.List(LogFiles.Tables(paths, options).SelectMany(table => table.Header).Where(name => name.Length > 0).Distinct());

    /// <summary>By field: its column, unit, certainty and first values in the first file that has it.</summary>
    public static JsonObject Uses(IReadOnlyList<string> paths, TripLogOptions options)
    {
        JsonObject uses = [];
        foreach (LogFile file in LogFiles.Open(paths, options))
        {
            foreach ((TripField field, int place) in file.Places.Where(entry => !uses.ContainsKey(entry.Key.Key())))
            {
                ColumnUse use = file.Uses().First(use => use.Field == field.Key());
                uses[use.Field] = new JsonObject
                {
                    ["column"] = use.Column,
                    ["unit"] = use.Unit,
                    ["certainty"] = use.Certainty?.Key(),
                    ["examples"] = JsonText.List(FirstValues(file.Table, field.ColumnAt(file.Table, place))),
                };
            }
        }

        return uses;
    }

    private static string[] FirstValues(Table table, Column column) => table.Read([column], threads: 1, CancellationToken.None)
        .SelectMany(batch => Enumerable.Range(0, batch.Count).Where(row => batch.Faults[row] == RowFault.None).Select(row => Shown(batch, column.Kind, row)))
        .Take(1000).OfType<string>().Distinct().Take(Examples)
        .Select(text => text.Length > LongestExample ? string.Concat(text.EnumerateRunes().Take(LongestExample)) + "…" : text)
        .ToArray();

    // Times are shown as understood, since a swap of day and month is what the user looks for. Parquet keeps no written form of numbers.
    private static string? Shown(TableBatch batch, CellKind kind, int row) => kind switch
    {
        CellKind.Text => batch.Text(0, row),
        CellKind.Time when batch.Time(0, row) is { } time => time.ToString("d MMM yyyy HH:mm", CultureInfo.InvariantCulture),
        _ when batch.Written(0, row) is { Length: > 0 } written => written,
        CellKind.Time or CellKind.Spelled => null,
        _ => batch.Number(0, row) is { } number ? Format.Number(number) : null,
    };
}
