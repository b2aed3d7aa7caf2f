using System.IO.Pipelines;
using Tarry.Server.Markets;
using Tarry.Server.Workbench.Plans;

namespace Tarry.Server.Tests.Workbench;

public sealed class DraftsTests : IDisposable
{
    private static readonly UploadLimits Limits = new() { TotalBytes = 1000, Files = 2, Drafts = 2 };
    private readonly TemporaryFolder folder = new();
    private readonly ManualClock clock = new();
    private readonly Drafts drafts;

    public DraftsTests() => drafts = new Drafts(folder.Root, Limits, clock);

    private string[] Files => [.. Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    public void Dispose()
    {
        drafts.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("März 2025 (1).csv", "März 2025 (1).csv")]
    [InlineData("../../up.csv", "_.._up.csv")]
    [InlineData("C:\\logs\\a\0.csv", "C__logs_a_.csv")]
    [InlineData("..", "log")]
    [InlineData("", "log")]
    [InlineData("NUL.csv", "_NUL.csv")]
    public async Task Upload_KeepsItsName_UnlessThatWouldChooseAFolderOrADevice(string wanted, string name)
    {
        await Add(drafts.Create(), wanted, 1);
        Assert.Equal([name], Files);
    }

    [Fact]
    public void LongName_IsCutBetweenLetters() => Assert.Equal(string.Concat(Enumerable.Repeat("🚕", 50)), UploadName.Safe(string.Concat(Enumerable.Repeat("🚕", 99))));

    [Fact]
    public async Task Space_IsSharedByAllDrafts_AndComesBackWithEachFileOrDraftThatGoes()
    {
        string first = drafts.Create(), second = drafts.Create();
        await Add(first, "a", 600);
        Assert.Equal(413, (await Assert.ThrowsAsync<RefusalException>(() => Add(second, "b", 401))).Problem.Status);
        Assert.Equal(["a"], Files);

        await Add(second, "b", 400);
        await drafts.Use(second, draft => Task.Run(() => draft.Remove("b")));
        drafts.Delete(first);
        await Add(second, "b", 1000);
        Assert.Equal(["b"], Files);
    }

    [Fact]
    public async Task Limits_OnDraftsFilesAndRepeatedNames_LoseNothing()
    {
        string draft = drafts.Create();
        drafts.Create();
        Assert.Equal(429, Assert.Throws<RefusalException>(drafts.Create).Problem.Status);
        await Add(draft, "a", 1);
        Assert.Contains("added already", (await Assert.ThrowsAsync<BadInputException>(() => Add(draft, "A", 1))).Cause, StringComparison.Ordinal);
        await Add(draft, "b", 1);
        Assert.Contains("may have 2 files", (await Assert.ThrowsAsync<BadInputException>(() => Add(draft, "c", 1))).Cause, StringComparison.Ordinal);
        Assert.Equal(["a", "b"], Files);
    }

    [Fact]
    public async Task UploadUnderWay_CannotBeRead_AndLeavesNothingWhenItsDraftIsDeleted()
    {
        string id = drafts.Create();
        Task upload = drafts.Use(id, draft => draft.Add("slow.csv", new Pipe().Reader.AsStream(), draft.Closing));
        await Assert.ThrowsAsync<BadInputException>(() => drafts.Use(id, draft => Task.FromResult(draft.PathOf("slow.csv"))));

        drafts.Delete(id);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => upload);
        Assert.Empty(Files);
    }

    [Fact]
    public async Task Sweep_DeletesIdleDrafts_ButNotOneAtWork_AndStoppingDeletesTheRest()
    {
        string idle = drafts.Create(), busy = drafts.Create();
        await Add(idle, "idle", 1);
        await Add(busy, "busy", 1);
        await drafts.Use(busy, _ =>
        {
            clock.Now += Limits.Idle;
            drafts.Sweep();
            return Task.CompletedTask;
        });
        drafts.Sweep();
        Assert.Equal(["busy"], Files);

        drafts.Dispose();
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private Task Add(string id, string name, int bytes) => drafts.Use(id, draft => draft.Add(name, new MemoryStream(new byte[bytes]), default));
}
