using System.Security.Cryptography;
using Tarry.Output;
using Tarry.Server.Markets;

namespace Tarry.Server.Workbench.Plans;

/// <summary>The drafts of this node, in a temporary folder that is made on the first upload and deleted when the service stops.</summary>
internal sealed class Drafts(string parent, UploadLimits limits, TimeProvider clock) : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(1);
    private readonly string root = Path.Combine(parent, $"tarry-uploads-{NewId()}");
    private readonly Dictionary<string, Draft> open = [];
    private readonly Allowance allowance = new(limits);
    private ITimer? sweeper;

    /// <exception cref="RefusalException">There are too many.</exception>
    public string Create()
    {
        lock (open)
        {
            if (open.Count >= limits.Drafts)
            {
                throw new RefusalException(Problem.Of(
                    429, "too-many-drafts", $"{Format.Number(limits.Drafts)} pages hold a log, which is the limit. Close one, or try again later."));
            }

            sweeper ??= clock.CreateTimer(_ => Sweep(), null, SweepInterval, SweepInterval);
            string id = NewId();
            open[id] = new Draft(MakeFolder(id), allowance, clock);
            return id;
        }
    }

    /// <summary>Does the work with a draft, whose files stay until it is done.</summary>
    /// <exception cref="RefusalException">There is no such draft.</exception>
    public async Task Use(string id, Func<Draft, Task> work)
    {
        Draft draft;
        lock (open)
        {
            draft = open.GetValueOrDefault(id)
                ?? throw new RefusalException(Problem.Of(404, "unknown-draft", "The log was deleted, after a restart or a long pause. Add it again."));
            draft.Enter();
        }

        try
        {
            await work(draft);
        }
        finally
        {
            draft.Leave();
        }
    }

    public void Delete(string id)
    {
        Draft? draft;
        lock (open)
        {
            open.Remove(id, out draft);
        }

        draft?.Dispose();
    }

    /// <summary>Deletes the drafts that have been idle too long.</summary>
    public void Sweep() => DeleteWhere(draft => draft.IdleFor >= limits.Idle);

    public void Dispose()
    {
        sweeper?.Dispose();
        DeleteWhere(_ => true);
        Draft.DeleteFolder(root);
    }

    private static string NewId() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    private string MakeFolder(string id)
    {
        try
        {
            DirectoryInfo all = OperatingSystem.IsWindows() ? Directory.CreateDirectory(root) : Directory.CreateDirectory(root, OwnerOnly);
            return all.CreateSubdirectory(id).FullName;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(Problem.Of(507, "no-room", "The server cannot write to its temporary folder. Set TMPDIR to another."));
        }
    }

    private void DeleteWhere(Func<Draft, bool> isOver)
    {
        string[] ids;
        lock (open)
        {
            ids = [.. open.Where(entry => isOver(entry.Value)).Select(entry => entry.Key)];
        }

        Array.ForEach(ids, Delete);
    }
}

/// <summary>The disk space that all drafts share.</summary>
internal sealed class Allowance(UploadLimits limits)
{
    private long taken;

    public UploadLimits Limits => limits;

    /// <exception cref="RefusalException">There is not that much left, and nothing is taken.</exception>
    public void Take(long bytes)
    {
        if (Interlocked.Add(ref taken, bytes) > limits.TotalBytes)
        {
            GiveBack(bytes);
            throw new RefusalException(Problem.Of(
                413, "too-large", $"Uploads may take {Format.Number(limits.TotalBytes >> 20)} MB in all. Compress the log, or run \"tarry plan\" on it."));
        }
    }

    public void GiveBack(long bytes) => Interlocked.Add(ref taken, -bytes);
}
