using System.Buffers.Binary;
using Microsoft.Win32.SafeHandles;

namespace Tarry.Server.Storage;

/// <summary>
/// Keeps other services out of a data folder. Its file also counts the entries that have been committed there,
/// so a database that has fewer is known to be an older copy, put in the place of the one that was counted.
/// </summary>
internal sealed class FolderLock : IDisposable
{
    private readonly SafeFileHandle file;

    private FolderLock(SafeFileHandle file)
    {
        this.file = file;
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        Entries = RandomAccess.Read(file, bytes, 0) == bytes.Length ? BinaryPrimitives.ReadInt64LittleEndian(bytes) : 0;
    }

    public long Entries { get; private set; }

    /// <summary>Makes the folder if need be.</summary>
    public static FolderLock Take(string folder)
    {
        string path = Path.Combine(folder, "tarry.lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FolderLock(File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new BadInputException(
                "Another service is using this data folder.",
                "Stop it, or give another --data. Nodes share markets through --postgres.",
                file: folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"It cannot be used as a data folder: {fault.Message}", "Give --data a folder that you can write to.", file: folder);
        }
    }

    /// <summary>The count is neither synced nor required to be written: one that lags only misses a very recent copy.</summary>
    public void Count(long entries)
    {
        Entries = entries;
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, entries);
        try
        {
            RandomAccess.Write(file, bytes, 0);
        }
        catch (Exception fault) when (fault is IOException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports a limit on file size.
        }
    }

    public void Dispose() => file.Dispose();
}
