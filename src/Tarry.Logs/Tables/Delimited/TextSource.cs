using System.IO.Compression;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>Where delimited text comes from: as it stands, a plain file.</summary>
internal class TextSource(string path)
{
    public string Path => path;

    public virtual string Description => "text";

    /// <summary>A workbook's rows are written out as UTF-8 between commas, whatever the options say.</summary>
    public virtual bool IsWorkbook => false;

    /// <summary>The stored bytes, whose position tells the progress.</summary>
    public virtual Stream OpenStored() => InputFile.Open(path);

    public virtual Stream Unpack(Stream stored) => stored;

    /// <summary>Called at the end of the text, with the number of bytes that it had.</summary>
    public virtual void RequireWhole(Stream stored, long unpackedBytes)
    {
    }

    public BadInputException Damaged(Exception? fault = null) =>
        new("It is damaged or cut off, and cannot be unpacked.", "Copy or export it again.", file: path, inner: fault);
}

internal sealed class GzipSource(string path) : TextSource(path)
{
    // Without this switch, .NET takes a stream that breaks off for one that has ended.
    static GzipSource() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public override string Description => "gzip text";

    public override Stream Unpack(Stream stored) => new GZipStream(stored, CompressionMode.Decompress, leaveOpen: true);

    // The switch comes too late in a process that has already unpacked something. A whole file ends with the length of its last member.
    public override void RequireWhole(Stream stored, long unpackedBytes)
    {
        Span<byte> length = stackalloc byte[4];
        stored.Position = Math.Max(0, stored.Length - length.Length);
        if (stored.Read(length) < length.Length || System.Buffers.Binary.BinaryPrimitives.ReadUInt32LittleEndian(length) > unpackedBytes)
        {
            throw Damaged();
        }
    }
}

/// <summary>A zip archive that holds one table.</summary>
internal sealed class ZipSource(string path, string entry) : TextSource(path)
{
    public override string Description => "zipped text";

    /// <summary>An xlsx workbook is a zip archive too.</summary>
    public static TextSource Open(string path, TableOptions options, Func<string, bool> isKnownColumn)
    {
        using FileStream file = InputFile.Open(path);
        try
        {
            using var archive = new ZipArchive(file);
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes(file.Length))
            {
                throw Limits.UnpacksTooFar(path);
            }

            string[] names = [.. archive.Entries.Where(entry => entry.Name is not ("" or ['.', ..])).Select(entry => entry.FullName)];
            return names.Any(name => name.StartsWith("xl", StringComparison.OrdinalIgnoreCase)
                && name.Contains("workbook", StringComparison.OrdinalIgnoreCase))
                ? new WorkbookSource(path, options, isKnownColumn)
                : names is [string only] ? new ZipSource(path, only)
                : throw new BadInputException(
                    "It is an archive, but neither an xlsx workbook nor a single table.", "Unpack it, or save it as xlsx or CSV.", file: path);
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw new TextSource(path).Damaged(fault);
        }
    }

    public override Stream Unpack(Stream stored) => new ZipArchive(stored, ZipArchiveMode.Read, leaveOpen: true).GetEntry(entry)?.Open() ?? throw Damaged();
}
