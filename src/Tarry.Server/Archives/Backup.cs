using Tarry.Server.Settings;
using Tarry.Server.Storage;

namespace Tarry.Server.Archives;

/// <summary>What a backup holds: each market's last sequence, and the number of archive files.</summary>
internal sealed record Backup(IReadOnlyDictionary<string, long> Heads, int ArchiveFiles)
{
    /// <summary>
    /// Copies a data folder as it is at one moment, beside a running service if need be. The copy appears whole or not at all.
    /// </summary>
    public static async Task<Backup> Make(string dataFolder, string archiveFolder, string target)
    {
        string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(target));
        if (File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any()))
        {
            throw new BadInputException("It exists, and a backup replaces nothing.", "Give --out a new or empty folder.", file: target);
        }

        await using SqliteStore source = SqliteStore.OpenForReading(dataFolder);
        bool isNew = !Directory.Exists(path);
        string unfinished = Directory.CreateDirectory(Path.Combine(path, "unfinished")).FullName;
        try
        {
            string database = Path.Combine(unfinished, SqliteStore.FileName);
            await source.CopyTo(database);
            Sync(database);
            Backup made = await CopyArchives(unfinished, archiveFolder, Path.Combine(path, ServiceOptions.ArchiveFolderName));

            // Last, since it is the database that makes this a data folder.
            File.Move(database, Path.Combine(path, SqliteStore.FileName));
            Directory.Delete(unfinished, recursive: true);
            return made;
        }
        catch
        {
            Array.ForEach(isNew ? [path] : Directory.GetDirectories(path), folder => Directory.Delete(folder, recursive: true));
            throw;
        }
    }

    private static async Task<Backup> CopyArchives(string copied, string from, string to)
    {
        await using SqliteStore copy = SqliteStore.OpenForReading(copied);
        Dictionary<string, long> heads = [];
        int files = 0;
        foreach (string market in await copy.Markets(closedToo: true))
        {
            heads[market] = await copy.Head(market);
            foreach (ArchivedStretch stretch in await copy.Archives(market))
            {
                string original = Path.Combine(from, stretch.File);
                if (!File.Exists(original))
                {
                    throw new BadInputException(
                        "This archive of old events is missing.",
                        "Give --archive the folder that \"tarry serve\" archives to.",
                        file: original);
                }

                Directory.CreateDirectory(to);
                File.Copy(original, Path.Combine(to, stretch.File));
                Sync(Path.Combine(to, stretch.File));
                files++;
            }
        }

        return new Backup(heads, files);
    }

    private static void Sync(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite);
        file.Flush(flushToDisk: true);
    }
}
