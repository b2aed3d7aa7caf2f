using Tarry.Logs.Tables.Delimited;
using Tarry.Logs.Tables.Json;
using Tarry.Logs.Tables.Parquet;
using Tarry.Output;

namespace Tarry.Logs.Tables;

/// <summary>A file of a folder or an archive: its table, or why it has none.</summary>
internal sealed record TableFile(string Path, Table? Table, BadInputException? Fault);

/// <summary>Finds the tables at a path: that of a file, or those in a folder or a zip archive.</summary>
internal static class TableFiles
{
    private const int TellingBytes = 8;

    private static readonly string[] Extensions =
    [
        "", ".csv", ".tsv", ".tab", ".psv", ".txt", ".dat", ".gz", ".zip",
        ".parquet", ".pq", ".xlsx", ".xls", ".json", ".jsonl", ".ndjson", ".geojson",
    ];

    /// <summary>
    /// At least one, in order of name. Of a folder's files, only those that are named as tables and are not hidden or empty.
    /// </summary>
    public static IReadOnlyList<TableFile> Open(string path, TableOptions options, Func<string, bool> isKnownColumn)
    {
        if (!Directory.Exists(path))
        {
            return InFile(path, options, isKnownColumn);
        }

        if (Directory.Exists(Path.Combine(path, "_delta_log")) || Directory.Exists(Path.Combine(path, ".hoodie")))
        {
            throw new BadInputException(
                "It is a Delta or Hudi table, whose folder also holds rows that were deleted or replaced.",
                "Export it as Parquet.",
                file: path);
        }

        List<TableFile> files = [];
        foreach (string name in NamesIn(path))
        {
            IEnumerable<TableFile> found = InFile(Path.Combine(path, name), options, isKnownColumn);
            files.AddRange(found.Select(file => file.Table is { } table ? file with { Table = PartitionedTable.Of(table, name) } : file));
        }

        return files.Count > 0
            ? files
            : throw new BadInputException("The folder holds no tables.", "Give one with CSV, JSON, Parquet or xlsx files.", file: path);
    }

    /// <summary>A file's table. Of several in an archive, the one with the most known columns.</summary>
    public static Table OpenOne(string path, TableOptions options, Func<string, bool> isKnownColumn)
    {
        IReadOnlyList<TableFile> files = InFile(path, options, isKnownColumn);
        IGrouping<int, Table> best = files.Select(file => file.Table).OfType<Table>()
            .GroupBy(table => table.Header.Distinct().Count(isKnownColumn))
            .MaxBy(alike => alike.Key) ?? throw files[0].Fault!;
        return best.Count() == 1 ? best.First() : throw new BadInputException(
            $"It holds several tables that fit equally well, such as {Format.Quoted(Path.GetFileName(best.First().Path))}.",
            "Unpack it, and give the files that are meant.",
            file: path);
    }

    // Spark's _SUCCESS and .crc files, a Mac's __MACOSX, and the ~$ file beside an open workbook.
    private static bool IsHidden(string part) =>
        part is ['.', ..] or ['~', '$', ..] || (part is ['_', ..] && !part.Contains('=', StringComparison.Ordinal));

    private static bool IsNamedAsTable(string name) =>
        !name.Split('/', '\\').Any(IsHidden) && Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);

    private static List<string> NamesIn(string folder)
    {
        List<string> names = [];
        int entries = 0;
        void Walk(DirectoryInfo directory, string above)
        {
            foreach (FileSystemInfo entry in directory.EnumerateFileSystemInfos().Where(entry => !IsHidden(entry.Name)))
            {
                string name = Path.Combine(above, entry.Name);
                if (++entries > 3 * Limits.FilesInFolder || names.Count > Limits.FilesInFolder)
                {
                    return;
                }

                // A link to a folder may lead in a circle.
                if (entry is DirectoryInfo { LinkTarget: null } inner)
                {
                    Walk(inner, name);
                }
                else if (entry is FileInfo { Length: > 0 } && IsNamedAsTable(name))
                {
                    names.Add(name);
                }
            }
        }

        try
        {
            Walk(new DirectoryInfo(folder), "");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"It cannot be listed: {fault.Message}", "Check that you may read it.", file: folder, inner: fault);
        }

        names.Sort(StringComparer.Ordinal);
        return entries <= 3 * Limits.FilesInFolder && names.Count <= Limits.FilesInFolder ? names : throw new BadInputException(
            $"It holds more than {Format.Number(Limits.FilesInFolder)} files, which is the limit.",
            "Give a smaller folder, or join its files.",
            file: folder);
    }

    private static TableFile[] InFile(string path, TableOptions options, Func<string, bool> isKnownColumn)
    {
        Table ByContent(string name, byte[] start, ZipSource? entry) => start switch
        {
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1' or (byte)'E', < 0x20, ..] => new ParquetTable(name, options, entry),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => FromWorkbook(name, entry),
            [(byte)'P', (byte)'K', 3, 4, ..] when entry is null || entry.Name.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase) =>
                FromWorkbook(name, entry),
            [0x1F, 0x8B, ..] when entry is null => FromText(new GzipSource(name)),
            _ => FromText(entry ?? new TextSource(name)),
        };
        Table FromText(TextSource source) =>
            new DelimitedTable(options, JsonSource.Over(source, options.Encoding, isKnownColumn) ?? source, isKnownColumn);
        Table FromWorkbook(string name, ZipSource? entry) =>
            new DelimitedTable(options, new WorkbookSource(name, options, isKnownColumn, entry), isKnownColumn);
        Table FromEntry(ZipSource entry) => PartitionedTable.Of(ByContent(entry.Path, entry.ReadStart(TellingBytes), entry), entry.Name);

        byte[] first = FirstBytes(path);
        return first is [(byte)'P', (byte)'K', 3, 4, ..] && ZipSource.In(path, IsNamedAsTable) is { } entries
            ? [.. entries.Select(entry => Try(entry.Path, () => FromEntry(entry)))]
            : [Try(path, () => ByContent(path, first, null))];
    }

    private static TableFile Try(string path, Func<Table> open)
    {
        try
        {
            return new TableFile(path, open(), null);
        }
        catch (BadInputException fault)
        {
            return new TableFile(path, null, fault);
        }
    }

    private static byte[] FirstBytes(string path)
    {
        using FileStream file = InputFile.Open(path);
        if (!file.CanSeek)
        {
            throw new BadInputException("It is a pipe, and a table is read more than once.", "Save it to a file first.", file: path);
        }

        byte[] start = new byte[TellingBytes];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }
}
