using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using Tarry.Server.Journal;

namespace Tarry.Server.Archives;

/// <summary>An entry with its menu filled in, and with a quote also the order that was made from it, as it then stood.</summary>
internal sealed record ArchivedEntry(Entry Entry, Order? Order = null);

/// <summary>An archive's first line.</summary>
internal sealed record ArchiveHeading(int FormatVersion, string Market, long First, long Last);

/// <summary>A stretch of one market's journal, as gzipped lines of JSON.</summary>
internal static class ArchiveFile
{
    private const int FormatVersion = 1;

    /// <summary>Done once it is on disk.</summary>
    public static void Write(string path, string market, IReadOnlyList<ArchivedEntry> entries)
    {
        var heading = new ArchiveHeading(FormatVersion, market, entries[0].Entry.Event.Sequence, entries[^1].Entry.Event.Sequence);
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        using (var lines = new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true))
        {
            lines.Write(JsonSerializer.SerializeToUtf8Bytes(heading, ArchiveJson.Default.ArchiveHeading));
            foreach (ArchivedEntry entry in entries)
            {
                lines.Write([(byte)'\n', .. JsonSerializer.SerializeToUtf8Bytes(entry, ArchiveJson.Default.ArchivedEntry)]);
            }

            lines.Write("\n"u8);
        }

        file.Flush(flushToDisk: true);
    }

    /// <exception cref="BadInputException">It is missing, damaged, or of a later version.</exception>
    public static List<ArchivedEntry> Read(string path)
    {
        const string Remedy = "Give --archive the folder that \"tarry serve\" archives to, or restore the file.";
        try
        {
            using var lines = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
            ArchiveHeading? heading = JsonSerializer.Deserialize(lines.ReadLine() ?? "", ArchiveJson.Default.ArchiveHeading);
            if (heading?.FormatVersion > FormatVersion)
            {
                throw new BadInputException("A later version of Tarry wrote it.", "Update Tarry.", file: path);
            }

            List<ArchivedEntry> entries = [];
            while (lines.ReadLine() is { } line && JsonSerializer.Deserialize(line, ArchiveJson.Default.ArchivedEntry) is { } entry)
            {
                entries.Add(entry);
            }

            return entries.Count == heading?.Last - heading?.First + 1
                ? entries
                : throw new BadInputException("This archive of old events is cut short.", Remedy, file: path);
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException or JsonException or UnauthorizedAccessException)
        {
            throw new BadInputException($"This archive of old events cannot be read: {fault.Message}", Remedy, file: path, inner: fault);
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(ArchiveHeading))]
[JsonSerializable(typeof(ArchivedEntry))]
internal sealed partial class ArchiveJson : JsonSerializerContext;
