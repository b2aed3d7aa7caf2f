using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using Tarry.Input;
using Tarry.Logs.Tables.Cells;
using Tarry.Output;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>
/// A workbook's sheet, written out once as packed CSV with a line for each row. Titles, totals and cells typed in as text
/// then take the same road as in a text file, and later passes are quick.
/// </summary>
internal sealed class WorkbookSource : TextSource
{
    private readonly byte[] packed;
    private readonly Dictionary<int, DateCells> datesByColumn = [];

    // The library heeds date1904="1", but not the equally valid "true".
    private readonly int daysMissedByLibrary;

    static WorkbookSource() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public WorkbookSource(string path, TableOptions options, Func<string, bool> isKnownColumn, ZipSource? entry = null)
        : base(path)
    {
        using Stream file = entry?.Hold() ?? (Stream)InputFile.Open(path);
        StoredBytes = entry?.StoredBytes ?? file.Length;
        try
        {
            string? dateSystem = DateSystem(file, Limits.UnpackedBytes(StoredBytes));
            CountsFrom1904 = dateSystem is "1" or "true";
            daysMissedByLibrary = dateSystem == "true" ? TimeText.DaysFrom1900To1904 : 0;
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(file);
            Sheet[] chosen = Choose(Survey(reader, isKnownColumn), options.Sheet);
            Description = $"workbook, sheet {Names(chosen)}";
            packed = WriteOut(reader, chosen, Limits.UnpackedBytes(StoredBytes));
        }
        catch (Exception fault) when (fault is not (BadInputException or OutOfMemoryException))
        {
            // The library meets damage with exceptions of a dozen kinds.
            throw new BadInputException(
                "The workbook is damaged or has a password.", "Open it in a spreadsheet program, and save it again without one.", file: path, inner: fault);
        }
    }

    [Flags]
    private enum DateCells
    {
        None = 0,
        EarlyDate = 1,
        LateDate = 2,
        EarlyText = 4,
        LateText = 8,
    }

    public override string Description { get; }

    public override long StoredBytes { get; }

    public override bool IsConverted => true;

    public bool CountsFrom1904 { get; }

    /// <summary>
    /// Days 1 to 12 are stored as dates and all later ones as text, which a spreadsheet does when it expects the other order.
    /// </summary>
    public bool IsHalfConverted(int column) => datesByColumn.GetValueOrDefault(column) == (DateCells.EarlyDate | DateCells.LateText);

    public override Stream OpenStored() => new MemoryStream(packed, writable: false);

    public override Stream Unpack(Stream stored) => new DeflateStream(stored, CompressionMode.Decompress, leaveOpen: true);

    private static string Names(IEnumerable<Sheet> sheets) => string.Join(", ", sheets.Select(sheet => Format.Quoted(sheet.Name)));

    private string? DateSystem(Stream file, long mostBytes)
    {
        bool isXlsx = file.ReadByte() == 'P';
        file.Position = 0;
        if (!isXlsx)
        {
            return null;
        }

        string? system = null;
        using (var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Sum(part => (double)part.Length) > mostBytes)
            {
                throw Limits.UnpacksTooFar(Path);
            }

            using XmlReader? xml = archive.GetEntry("xl/workbook.xml") is { } part ? XmlReader.Create(part.Open()) : null;
            while (system is null && xml?.Read() == true)
            {
                system = xml.LocalName == "workbookPr" ? xml.GetAttribute("date1904") ?? "0" : null;
            }
        }

        file.Position = 0;
        return system;
    }

    private static DateCells KindOfDate(object? cell)
    {
        if (cell is DateTime { Year: > 1904 } time)
        {
            return time.Day > 12 ? DateCells.LateDate : DateCells.EarlyDate;
        }

        if (cell is not string { Length: >= 6 and <= 40 } text || !char.IsAsciiDigit(text[0]))
        {
            return DateCells.None;
        }

        TimeReading reading = TimeText.Read(Encoding.UTF8.GetBytes(text));
        if (!reading.DependsOnOrder)
        {
            return DateCells.None;
        }

        return reading.DayFirst.HasDate && reading.MonthFirst.HasDate ? DateCells.EarlyText : DateCells.LateText;
    }

    private static List<Sheet> Survey(IExcelDataReader reader, Func<string, bool> isKnownColumn)
    {
        List<Sheet> sheets = [];
        do
        {
            int known = -1, headerRow = 0, width = 0;
            for (int row = 0; row <= Limits.LinesAboveHeader && reader.Read(); row++)
            {
                object?[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)];
                int filled = Array.FindLastIndex(cells, cell => cell is not null) + 1;
                width = Math.Max(width, filled);
                int here = filled == 0 ? -1 : cells.OfType<string>().Distinct().Count(isKnownColumn);
                (known, headerRow) = here > known ? (here, row) : (known, headerRow);
            }

            sheets.Add(new Sheet(sheets.Count, reader.Name ?? "", known, headerRow, width, reader.VisibleState is null or "visible"));
        }
        while (reader.NextResult());
        return sheets;
    }

    private string Spell(object? cell) => cell switch
    {
        null => "",

        // A fourth decimal keeps 1.234 from being taken for a thousand and more.
        double number => Format.Exact(number) is var text && text is [.., '.', _, _, _] ? text + "0" : text,

        // A time of day is stored as a time on the workbook's first day.
        DateTime { Year: <= 1900 or 1904 } time => Spell(time.TimeOfDay),
        DateTime time => time.AddDays(daysMissedByLibrary).AddTicks(TimeSpan.TicksPerMillisecond / 2)
            .ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        TimeSpan length => Math.Round(length.TotalSeconds) is var seconds && seconds >= 0
            ? string.Create(CultureInfo.InvariantCulture, $"{Math.Floor(seconds / 3600):00}:{Math.Floor(seconds / 60) % 60:00}:{seconds % 60:00}")
            : "",
        _ => $"\"{Convert.ToString(cell, CultureInfo.InvariantCulture)?.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
    };

    private Sheet[] Choose(List<Sheet> sheets, string? wanted)
    {
        if (wanted is not (null or TableOptions.EverySheet))
        {
            return [sheets.Find(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? sheets.Find(sheet => Format.Exact(sheet.Index + 1) == wanted)
                ?? throw new BadInputException(
                    $"There is no sheet {Format.Quoted(wanted)}.", Spelling.Suggest(wanted, sheets.ConvertAll(sheet => sheet.Name)), file: Path)];
        }

        (int, bool) best = sheets.Max(sheet => (sheet.KnownColumns, sheet.Visible));
        Sheet[] fitting = [.. sheets.Where(sheet => (sheet.KnownColumns, sheet.Visible) == best)];
        return fitting.Length == 1 || wanted is not null || fitting[0].KnownColumns < 0 ? fitting : throw new BadInputException(
            $"The sheets {Names(fitting)} fit equally well.",
            $"Choose one with --sheet NAME, or read them all with --sheet \"{TableOptions.EverySheet}\".",
            file: Path);
    }

    private byte[] WriteOut(IExcelDataReader reader, Sheet[] chosen, long mostBytes)
    {
        using var bytes = new MemoryStream();
        using (var writer = new StreamWriter(new DeflateStream(bytes, CompressionLevel.Fastest, leaveOpen: true), bufferSize: 1 << 16))
        {
            reader.Reset();
            long written = 0;
            for (int index = 0; index <= chosen[^1].Index; index++, reader.NextResult())
            {
                Sheet? sheet = Array.Find(chosen, sheet => sheet.Index == index);
                for (int row = 0; sheet is not null && reader.Read(); row++)
                {
                    // The titles of later sheets would stand among the rows.
                    for (int column = 0; column < sheet.Width && (sheet == chosen[0] || row >= sheet.HeaderRow); column++)
                    {
                        object? cell = reader.GetValue(column);
                        NoteDate(column, KindOfDate(cell));
                        string text = Spell(cell);
                        writer.Write(column > 0 ? "," : "");
                        writer.Write(text);
                        written += text.Length + 1;
                    }

                    writer.Write('\n');
                    if (written > mostBytes)
                    {
                        throw Limits.UnpacksTooFar(Path);
                    }
                }
            }
        }

        return bytes.ToArray();
    }

    private void NoteDate(int column, DateCells kind)
    {
        if (kind != DateCells.None)
        {
            datesByColumn[column] = datesByColumn.GetValueOrDefault(column) | kind;
        }
    }

    private sealed record Sheet(int Index, string Name, int KnownColumns, int HeaderRow, int Width, bool Visible);
}
