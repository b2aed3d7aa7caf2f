using System.Text;

namespace Tarry.Logs.Tables.Delimited;

/// <summary>Some whole lines of a file. There is room after them, so that a vector may be loaded at any of their bytes.</summary>
internal sealed class Block
{
    public const int Padding = 64;

    public byte[] Bytes { get; private set; } = new byte[Padding];

    public int Length { get; set; }

    public bool IsLast { get; set; }

    public double Progress { get; set; }

    public void Reserve(int length)
    {
        if (Bytes.Length < length + Padding)
        {
            byte[] larger = new byte[length + (length / 8) + Padding];
            Bytes.AsSpan(0, Length).CopyTo(larger);
            Bytes = larger;
        }
    }

    public void Prepend(ReadOnlySpan<byte> start)
    {
        Reserve(Length + start.Length);
        Bytes.AsSpan(0, Length).CopyTo(Bytes.AsSpan(start.Length));
        start.CopyTo(Bytes);
        Length += start.Length;
    }
}

/// <summary>Unpacks a source, turns wide and named encodings into UTF-8, and cuts it into blocks at line ends.</summary>
internal sealed class BlockReader : IDisposable
{
    public const int BlockBytes = 512 * 1024;
    private readonly TextSource source;
    private readonly Stream stored;
    private readonly Stream text;
    private readonly long storedLength;
    private readonly bool transcoded;
    private readonly bool ownsStored;
    private readonly Block rest = new();
    private long bytesRead;

    /// <summary>Where the stored bytes are given, they stay open afterwards.</summary>
    public BlockReader(TextSource source, string? encodingName, Stream? borrowed = null)
    {
        this.source = source;
        stored = borrowed ?? source.OpenStored();
        ownsStored = borrowed is null;
        try
        {
            storedLength = stored.Length;
            byte[] start = new byte[4096];
            Stream probe = source.Unpack(stored);
            int length = probe.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            if (probe != stored)
            {
                probe.Dispose();
            }

            Encoding? marked = Encodings.Marked(start.AsSpan(0, length), out int markLength);
            Encoding = source.IsConverted
                ? Encoding.UTF8
                : marked ?? (encodingName is null ? Encoding.UTF8 : Encodings.Named(encodingName));
            stored.Position = 0;
            text = source.Unpack(stored);
            text.ReadExactly(start, 0, markLength);
            bytesRead = markLength;
            transcoded = Encoding.CodePage != Encoding.UTF8.CodePage;
            text = transcoded ? Encoding.CreateTranscodingStream(text, Encoding, Encoding.UTF8, leaveOpen: text == stored) : text;
        }
        catch (InvalidDataException fault)
        {
            stored.Dispose();
            throw source.Damaged(fault);
        }
        catch (BadInputException)
        {
            stored.Dispose();
            throw;
        }
    }

    public Encoding Encoding { get; }

    public bool Ended { get; private set; }

    /// <summary>Fills the block with what follows, up to the last line end. A block without one is passed on whole.</summary>
    public void Fill(Block block, int size = BlockBytes)
    {
        block.Length = 0;
        block.Reserve(rest.Length + size);
        block.Prepend(rest.Bytes.AsSpan(0, rest.Length));
        int read = Read(block.Bytes.AsSpan(block.Length, size));
        int length = block.Length + read;
        block.IsLast = Ended = read < size;
        block.Progress = Ended ? 1 : Math.Min(1, (double)stored.Position / storedLength);

        // The last byte always waits, since it may be the first half of CR LF; so does the last line, which may be a footnote.
        int cut = Ended ? length : block.Bytes.AsSpan(0, length - 1).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        cut -= !Ended && cut > 0 && block.Bytes[cut - 1] == '\r' && block.Bytes[cut] == '\n' ? 1 : 0;
        block.Length = cut > 0 || Ended ? cut : length - 1;
        rest.Length = 0;
        rest.Prepend(block.Bytes.AsSpan(block.Length..length));
        if (Ended)
        {
            // Zeros pad some exports, and Ctrl+Z ends those of DOS.
            block.Length = block.Bytes.AsSpan(0, length).TrimEnd("\0\u001A"u8).Length;
            source.RequireWhole(stored, transcoded ? 4 * bytesRead : bytesRead);
        }
    }

    public void Dispose()
    {
        if (text != stored)
        {
            text.Dispose();
        }

        if (ownsStored)
        {
            stored.Dispose();
        }
    }

    private int Read(Span<byte> into)
    {
        try
        {
            int read = text.ReadAtLeast(into, into.Length, throwOnEndOfStream: false);
            bytesRead += read;
            return bytesRead <= Limits.UnpackedBytes(storedLength) || source is WorkbookSource
                ? read
                : throw Limits.UnpacksTooFar(source.Path);
        }
        catch (InvalidDataException fault)
        {
            throw source.Damaged(fault);
        }
    }
}
