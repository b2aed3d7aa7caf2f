using System.Text;
using Tarry.Output;

namespace Tarry.Logs;

/// <summary>Reads a small text file, such as a scenario, whatever its encoding. Every line end becomes a line feed.</summary>
internal static class TextFile
{
    public static string Read(string path, int mostBytes = Limits.TextFileBytes)
    {
        using FileStream file = InputFile.Open(path);
        using var bytes = new MemoryStream();
        byte[] piece = new byte[16 * 1024];

        // A pipe has no length to ask for.
        for (int read; bytes.Length <= mostBytes && (read = file.Read(piece)) > 0;)
        {
            bytes.Write(piece, 0, read);
        }

        return Read(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), path, mostBytes);
    }

    /// <summary>The same for bytes from elsewhere; <paramref name="name"/> stands for the file in messages.</summary>
    public static string Read(ReadOnlySpan<byte> bytes, string? name = null, int mostBytes = Limits.TextFileBytes)
    {
        if (bytes.Length > mostBytes)
        {
            string limit = Format.Number((double)mostBytes / Limits.Megabyte);
            throw new BadInputException($"It is larger than {limit} MB, which is the limit.", "Check that it is the right file.", file: name);
        }

        Encoding? marked = Encodings.Marked(bytes, out int markLength);
        string text = (marked ?? Encodings.Of(bytes)).GetString(bytes[markLength..]);
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new BadInputException("It is not a text file.", "Check that it is the right file, and save it as UTF-8 text.", file: name)
            : text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }
}
