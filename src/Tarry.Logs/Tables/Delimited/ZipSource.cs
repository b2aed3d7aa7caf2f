using System.IO.Compression;
using System.IO.Hashing;
using Tarry.Output;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>One file of a zip archive. Where the archive has several, its path is the archive's followed by its own name.</summary>
internal sealed class ZipSource(string path, string archivePath, ZipArchiveEntry listed) : TextSource(path)
{
    public string Name { get; } = listed.FullName;

    private long UnpackedBytes { get; } = listed.Length;

    public override long StoredBytes { get; } = listed.CompressedLength;

    public override string Description => "zipped text";

    /// <summary>
    /// The archive's only file, or those that are named as tables; null for an xlsx workbook, which is a zip archive too.
    /// </summary>
    public static IReadOnlyList<ZipSource>? In(string path, Func<string, bool> isNamedAsTable)
    {
        using FileStream file = InputFile.Open(path);
        try
        {
            using var archive = new ZipArchive(file);
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedBytes(file.Length))
            {
                throw Limits.UnpacksTooFar(path);
            }

            ZipArchiveEntry[] entries = [.. archive.Entries.Where(entry => entry.Name is not ("" or ['.', ..]))];
            if (entries.Any(IsWorkbookPart))
            {
                RequireChecksums(entries, Limits.UnpackedBytes(file.Length));
                return null;
            }

            entries = entries.Length == 1 ? entries : [.. entries.Where(entry => entry.Length > 0 && isNamedAsTable(entry.FullName))];
            RequireTables(path, entries);
            return
            [
                .. entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal)
                    .Select(entry =>
                        new ZipSource(entries.Length == 1 ? path : $"{path}/{Format.Printable(entry.FullName)}", path, entry)),
            ];
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException)
        {
            throw new TextSource(path).Damaged(fault);
        }
    }

    public override Stream OpenStored() => InputFile.Open(archivePath);

    public override Stream Unpack(Stream stored)
    {
        try
        {
            return new CheckedStream(new ZipArchive(stored, ZipArchiveMode.Read, leaveOpen: true).GetEntry(Name) ?? throw Damaged());
        }
        catch (Exception fault) when (fault is IOException or NotSupportedException)
        {
            throw Damaged(fault);
        }
    }

    /// <summary>Up to so many of the file's first bytes.</summary>
    public byte[] ReadStart(int count)
    {
        try
        {
            using Stream stored = OpenStored();
            using Stream bytes = Unpack(stored);
            byte[] start = new byte[count];
            int read = bytes.ReadAtLeast(start, count, throwOnEndOfStream: false);

            // Only a read at the end compares the checksum.
            _ = bytes.ReadByte();
            return read == count ? start : start[..read];
        }
        catch (InvalidDataException fault)
        {
            throw Damaged(fault);
        }
    }

    /// <summary>The whole file in memory, for a format that is not read from front to back.</summary>
    public MemoryStream Hold() => UnpackedBytes is >= 0 and <= Limits.HeldEntryBytes
        ? new MemoryStream(ReadStart((int)UnpackedBytes), writable: false)
        : throw new BadInputException(
            $"It is over {Limits.HeldEntryBytes / Limits.Megabyte} MB, which is the limit for Parquet or a workbook in an archive.",
            "Unpack it, and give the folder.",
            file: Path);

    private static bool IsWorkbookPart(ZipArchiveEntry entry) =>
        entry.FullName.Replace('\\', '/').StartsWith("xl/workbook", StringComparison.OrdinalIgnoreCase);

    private static void RequireTables(string path, ZipArchiveEntry[] entries)
    {
        if (entries.Length == 0)
        {
            throw new BadInputException("It is an archive without tables.", "Save the log as xlsx or CSV.", file: path);
        }

        if (entries.Length > Limits.FilesInArchive)
        {
            throw new BadInputException(
                $"It holds more than {Format.Number(Limits.FilesInArchive)} files, which is the limit.",
                "Unpack it, and give the folder.",
                file: path);
        }

        if (entries.Any(entry => entry.IsEncrypted))
        {
            throw new BadInputException("The archive has a password.", "Unpack it, and give the folder.", file: path);
        }

        if (entries.DistinctBy(entry => entry.FullName).Count() < entries.Length)
        {
            throw new InvalidDataException("Two files have one name.");
        }
    }

    private static void RequireChecksums(ZipArchiveEntry[] entries, long mostBytes)
    {
        byte[] buffer = new byte[64 * 1024];
        foreach (ZipArchiveEntry entry in entries)
        {
            using var bytes = new CheckedStream(entry);
            for (int read; (read = bytes.Read(buffer)) > 0;)
            {
                mostBytes = mostBytes >= read
                    ? mostBytes - read
                    : throw new InvalidDataException("The files are larger than the archive says.");
            }
        }
    }

    /// <summary>.NET does not compare an entry's bytes with its checksum.</summary>
    private sealed class CheckedStream(ZipArchiveEntry entry) : ForwardStream(entry.Open())
    {
        private readonly Crc32 checksum = new();

        public override int Read(Span<byte> buffer)
        {
            int read = Inner.Read(buffer);
            checksum.Append(buffer[..read]);
            bool hasEnded = read == 0 && !buffer.IsEmpty;
            return hasEnded && checksum.GetCurrentHashAsUInt32() != entry.Crc32
                ? throw new InvalidDataException("A checksum is wrong.")
                : read;
        }
    }
}
