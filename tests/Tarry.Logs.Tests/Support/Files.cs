using System.Globalization;
using System.IO.Compression;
using System.Security;
using ParquetSharp;
using ParquetSharp.IO;

namespace Tarry.Logs.Tests.Support;

/// <summary>The bytes of packed and binary files.</summary>
internal static class Files
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Gzip(string text) => Gzip(System.Text.Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes, int times = 1)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            for (int time = 0; time < times; time++)
            {
                gzip.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params IEnumerable<(string Name, string Text)> entries) =>
        ZipOfBytes(entries.Select(entry => (entry.Name, System.Text.Encoding.UTF8.GetBytes(entry.Text))));

    public static byte[] ZipOfBytes(params IEnumerable<(string Name, byte[] Bytes)> entries)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in entries)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name);
                entry.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(50);
                using Stream stream = entry.Open();
                stream.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public static byte[] Parquet(Compression compression, params (Column Column, Array Values)[] columns)
    {
        using var bytes = new MemoryStream();
        using (var output = new ManagedOutputStream(bytes, leaveOpen: true))
        using (var file = new ParquetFileWriter(output, [.. columns.Select(column => column.Column)], compression))
        {
            using RowGroupWriter group = file.AppendRowGroup();
            foreach ((_, Array values) in columns)
            {
                using LogicalColumnWriter writer = group.NextColumn().LogicalWriter();
                writer.Apply(new ArrayWriter(values));
            }

            file.Close();
        }

        return bytes.ToArray();
    }

    public static (Column, Array) Of<T>(string name, T[] values, LogicalType type = null) => (new Column<T>(name, type), values);

    public static byte[] Workbook(params (string Name, object[][] Rows)[] sheets) => Workbook(date1904: "0", sheets);

    public static byte[] Workbook(string date1904, params (string Name, object[][] Rows)[] sheets)
    {
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
        return Zip([
            ("xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><workbookPr date1904='{date1904}'/><sheets>"
                + $"{Each(n => $"<sheet name='{sheets[n - 1].Name}' sheetId='{n}' r:id='s{n}'/>")}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(n => $"<Relationship Id='s{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>")
                + $"<Relationship Id='styles' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"),
            ("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='21'/></cellXfs></styleSheet>"),
            .. sheets.Select((sheet, index) => ($"xl/worksheets/sheet{index + 1}.xml", $"<worksheet {Main}><sheetData>"
                + string.Concat(sheet.Rows.Select((cells, row) => $"<row r='{row + 1}'>{string.Concat(cells.Select(Cell))}</row>"))
                + "</sheetData></worksheet>")),
        ]);
    }

    private static string Cell(object value) => value switch
    {
        null => "<c/>",
        string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        DateTime time => string.Create(CultureInfo.InvariantCulture, $"<c s='1'><v>{time.ToOADate()}</v></c>"),
        TimeSpan length => string.Create(CultureInfo.InvariantCulture, $"<c s='2'><v>{length.TotalDays}</v></c>"),
        _ => string.Create(CultureInfo.InvariantCulture, $"<c><v>{value}</v></c>"),
    };

    private sealed class ArrayWriter(Array values) : ILogicalColumnWriterVisitor<bool>
    {
        public bool OnLogicalColumnWriter<TValue>(LogicalColumnWriter<TValue> columnWriter)
        {
            columnWriter.WriteBatch((TValue[])values);
            return true;
        }
    }
}
