namespace Tarry.Logs;

/// <summary>Opens a user's file, and says plainly why it cannot be opened.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new BadInputException("A file name is empty.", "Give the name of a file.");
        }

        if (Directory.Exists(path))
        {
            throw new BadInputException("It is a folder.", "Give the name of a file.", file: path);
        }

        try
        {
            // A spreadsheet program keeps its file open for writing, which is no reason not to read it.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new BadInputException("There is no such file.", "Check its name and folder.", file: path, inner: fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"It cannot be opened: {fault.Message}", "Check that you may read it.", file: path, inner: fault);
        }
    }

    /// <summary>The size in bytes; of a link, that of the file behind it.</summary>
    public static long Length(string path)
    {
        using FileStream file = Open(path);
        return file.Length;
    }

    /// <summary>The same for any two names of a file that exists, also where one is a link.</summary>
    public static string Identity(string path) =>
        (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null)
            ?? Path.GetFullPath(path);
}
