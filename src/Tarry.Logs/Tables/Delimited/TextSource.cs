using System.IO.Compression;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>Where delimited text comes from: as it stands, a plain file.</summary>
internal class TextSource(string path)
{
    public string Path => path;

    public virtual string Description => "text";

    /// <summary>The text is made from another format, as UTF-8 between commas, whatever the options say.</summary>
    public virtual bool IsConverted => false;

    public virtual long StoredBytes => InputFile.Length(path);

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
