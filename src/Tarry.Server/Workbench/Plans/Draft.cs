using Tarry.Input;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Server.Markets;

namespace Tarry.Server.Workbench.Plans;

/// <summary>One page's uploaded files, and the last plan made from them. Disposing of it stops its jobs, and the last of them deletes the files.</summary>
internal sealed class Draft(string folder, Allowance allowance, TimeProvider clock) : IDisposable
{
    private const int BufferBytes = 1 << 17;
    private readonly Lock gate = new();
    private readonly CancellationTokenSource closing = new();

    // By name; null while a file is still arriving.
    private readonly Dictionary<string, long?> sizes = new(StringComparer.OrdinalIgnoreCase);
    private DateTimeOffset lastUsed = clock.GetUtcNow();
    private int users = 1;

    public CancellationToken Closing => closing.Token;

    public MadePlan? Plan { get; set; }

    public TimeSpan IdleFor
    {
        get
        {
            lock (gate)
            {
                return users > 1 ? TimeSpan.Zero : clock.GetUtcNow() - lastUsed;
            }
        }
    }

    public static void DeleteFolder(string path)
    {
        try
        {
            Directory.Delete(path, recursive: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // It was never made, or another program holds a file; the system clears its temporary folder in the end.
        }
    }

    /// <summary>Streams a file to disk, whole or not at all, and gives the name that it is known by.</summary>
    public async Task<string> Add(string wanted, Stream content, CancellationToken cancellation)
    {
        string name = Reserve(UploadName.Safe(wanted)), path = Path.Combine(folder, name);
        long size = 0;
        try
        {
            await using (var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                byte[] buffer = new byte[BufferBytes];
                while (await content.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation) is > 0 and int count)
                {
                    allowance.Take(count);
                    size += count;
                    await Write(file, buffer.AsMemory(0, count), cancellation);
                }
            }

            lock (gate)
            {
                sizes[name] = size;
            }

            return name;
        }
        catch
        {
            Forget(name, size);
            throw;
        }
    }

    public void Remove(string name)
    {
        lock (gate)
        {
            string known = Known(name);
            Forget(known, sizes[known] ?? 0);
        }
    }

    /// <summary>The only way from a name that a page sent to a path: it must be that of a finished upload.</summary>
    public string PathOf(string name) => Path.Combine(folder, Known(name));

    /// <summary>A message or document without the temporary folder, which means nothing to the user.</summary>
    public string WithoutFolder(string text) => text.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    public void Enter()
    {
        lock (gate)
        {
            users++;
        }
    }

    public void Leave()
    {
        lock (gate)
        {
            lastUsed = clock.GetUtcNow();
            if (--users == 0)
            {
                DeleteFolder(folder);
                allowance.GiveBack(sizes.Values.Sum() ?? 0);
            }
        }
    }

    public void Dispose()
    {
        closing.Cancel();
        Leave();
    }

    private static async Task Write(FileStream file, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            await file.WriteAsync(bytes, cancellation);
        }
        catch (IOException)
        {
            throw new RefusalException(Problem.Of(507, "no-room", "The server's temporary folder is full. Compress the file, or free some space."));
        }
    }

    private string Known(string name)
    {
        lock (gate)
        {
            return sizes.FirstOrDefault(file => file.Key == name && file.Value is not null).Key
                ?? throw new BadInputException($"No file named {Format.Quoted(name)} has been added.", "Add it on the page; files on the server are never read.");
        }
    }

    private string Reserve(string name)
    {
        lock (gate)
        {
            int most = allowance.Limits.Files;
            Require.That(sizes.Count < most, name, $"A log may have {Format.Number(most)} files here.", "Join them, or run \"tarry plan\" on them.");
            Require.That(sizes.TryAdd(name, null), name, "A file of this name has been added already.", "Remove that one, or rename this.");
            return name;
        }
    }

    private void Forget(string name, long size)
    {
        lock (gate)
        {
            File.Delete(Path.Combine(folder, name));
            sizes.Remove(name);
            allowance.GiveBack(size);
        }
    }
}
