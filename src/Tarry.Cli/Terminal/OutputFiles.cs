using System.Text;

namespace Tarry.Cli.Terminal;

/// <summary>Writes files whole or not at all: all are first written beside their places, and only then moved in.</summary>
internal static class OutputFiles
{
    public static void Write(string path, string text) => Write((path, writer => writer.Write(text)));

    public static void Write(params IReadOnlyList<(string Path, Action<TextWriter> Write)> files) => Write(files, sideBySide: false);

    /// <summary>Side by side is for files whose writers share nothing that changes.</summary>
    public static void Write(IReadOnlyList<(string Path, Action<TextWriter> Write)> files, bool sideBySide)
    {
        string suffix = $".{Guid.NewGuid():N}.part";
        bool WritePart(int place)
        {
            using FileStream stream = Create(files[place].Path, suffix);
            using var writer = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 32 * 1024);
            files[place].Write(writer);
            writer.Flush();
            stream.Flush(flushToDisk: true);
            return true;
        }

        try
        {
            _ = sideBySide ? Numerics.Cores.Map(files.Count, WritePart) : [.. Enumerable.Range(0, files.Count).Select(WritePart)];
            foreach ((string path, _) in files)
            {
                File.Move(path + suffix, path, overwrite: true);
            }
        }
        finally
        {
            foreach (string part in files.Select(file => file.Path + suffix).Where(File.Exists))
            {
                File.Delete(part);
            }
        }
    }

    /// <summary>Refuses an output that would replace one of the command's own inputs.</summary>
    public static void RequireApart(string? output, params IEnumerable<string> inputs)
    {
        if (!string.IsNullOrEmpty(output) && inputs.Any(input => Path.GetFullPath(input) == Path.GetFullPath(output)))
        {
            throw new BadInputException("It is also an input, and would be overwritten.", "Give the output another name.", file: output);
        }
    }

    private static FileStream Create(string path, string suffix)
    {
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
        {
            throw new BadInputException("It is a folder.", "Give the name of a file to write.", file: path);
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            return new FileStream(path + suffix, FileMode.CreateNew);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            string reason = fault.Message.Replace(suffix, "", StringComparison.Ordinal);
            throw new BadInputException($"It cannot be written: {reason}", "Choose a place that you can write to.", file: path, inner: fault);
        }
    }
}
