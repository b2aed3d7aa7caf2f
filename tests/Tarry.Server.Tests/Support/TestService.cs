using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using Tarry.Server.Settings;
using Tarry.Server.Storage;

namespace Tarry.Server.Tests.Support;

/// <summary>The whole service inside the test's process, on a real port and data folder, with a clock that the test moves.</summary>
public sealed class TestService : IAsyncLifetime
{
    private readonly TemporaryFolder folder = new();
    private Service service;

    internal ServiceOptions Options { get; set; } = new();

    internal ManualClock Clock { get; } = new();

    internal Client Client { get; private set; }

    internal string Folder => folder.Root;

    internal string Url => service.Urls[0];

    internal static async Task<TestService> Start(ServiceOptions options = null)
    {
        var started = new TestService { Options = options ?? new() };
        await started.InitializeAsync();
        return started;
    }

    public async ValueTask InitializeAsync()
    {
        service = await Service.Start(Options with { Urls = ["http://127.0.0.1:0"], DataFolder = Folder, Clock = Clock, LogLevel = LogLevel.Error });
        Client = new Client(Url, Options.ApiKeys is [var key, ..] ? key : null);
    }

    public async ValueTask DisposeAsync()
    {
        await Stop();
        folder.Dispose();
    }

    internal async Task Stop()
    {
        Client?.Dispose();
        await (service?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    internal async Task Restart(Action whileDown = null)
    {
        await Stop();
        whileDown?.Invoke();
        await InitializeAsync();
    }

    internal object Sql(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={folder.PathOf(SqliteStore.FileName)};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}

internal sealed class ManualClock : TimeProvider
{
    private long ticks = new DateTime(2026, 3, 3, 13, 30, 0).Ticks;

    /// <summary>At first a Tuesday, at half past eight in New York.</summary>
    public DateTime Now
    {
        get => new(Volatile.Read(ref ticks), DateTimeKind.Utc);
        set => Volatile.Write(ref ticks, value.Ticks);
    }

    public override DateTimeOffset GetUtcNow() => Now;
}
