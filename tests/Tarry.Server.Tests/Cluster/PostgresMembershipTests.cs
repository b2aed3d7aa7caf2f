using System.Net;
using Orleans;
using Orleans.Runtime;
using Tarry.Server.Cluster;
using Tarry.Server.Storage;

namespace Tarry.Server.Tests.Cluster;

[Collection(nameof(WithPostgres))]
public sealed class PostgresMembershipTests(PostgresInstance postgres)
{
    private static readonly DateTime Started = new(2026, 3, 3, 12, 0, 0, DateTimeKind.Utc);

    [Fact]
    public async Task Changes_FromOneVersionAtOnce_LetExactlyOneThrough()
    {
        using PostgresMembership table = await NewTable();
        for (int round = 0; round < 10; round++)
        {
            MembershipTableData seen = await table.ReadAll();
            Task<bool>[] inserts = [.. Enumerable.Range(0, 4).Select(port => table.InsertRow(Silo((10 * round) + port + 1), seen.Version.Next()))];
            Task<bool>[] updates = [.. seen.Members.Take(4).Select(row => table.UpdateRow(row.Item1, row.Item2, seen.Version.Next()))];

            Assert.Single(await Task.WhenAll([.. inserts, .. updates]), true);

            MembershipTableData now = await table.ReadAll();
            Assert.Equal((round + 1, seen.Members.Count + (await Task.WhenAll(inserts)).Count(won => won)), (now.Version.Version, now.Members.Count));
        }
    }

    [Fact]
    public async Task Changes_ToTheWrongRow_FailAndLeaveTheVersion()
    {
        using PostgresMembership table = await NewTable();
        Assert.True(await table.InsertRow(Silo(1), (await table.ReadAll()).Version.Next()));
        TableVersion version = (await table.ReadAll()).Version;

        Assert.False(await table.InsertRow(Silo(1), version.Next()));
        Assert.False(await table.UpdateRow(Silo(2), version.VersionEtag, version.Next()));

        MembershipTableData missing = await table.ReadRow(Silo(2).SiloAddress);
        Assert.Equal((version, 0), (missing.Version, missing.Members.Count));
    }

    [Fact]
    public async Task Heartbeat_NeitherBlocksAVoteNorIsUndoneByIt_AndOnlyTheLongDeadAreCleanedUp()
    {
        using PostgresMembership table = await NewTable();
        await table.InsertRow(Silo(1), (await table.ReadAll()).Version.Next());
        await table.InsertRow(Silo(2), (await table.ReadAll()).Version.Next());
        MembershipTableData seen = await table.ReadRow(Silo(1).SiloAddress);
        (MembershipEntry voted, MembershipEntry beating) = (seen.Members[0].Item1, Silo(1));
        beating.IAmAliveTime = Started.AddHours(1);
        voted.Status = SiloStatus.Dead;
        voted.AddSuspector(Silo(2).SiloAddress, Started.AddHours(2));

        await table.UpdateIAmAlive(beating);
        Assert.True(await table.UpdateRow(voted, seen.Members[0].Item2, seen.Version.Next()));

        await table.CleanupDefunctSiloEntries(Started.AddHours(1.5));
        MembershipEntry stored = (await table.ReadRow(voted.SiloAddress)).Members[0].Item1;
        Assert.Equal((SiloStatus.Dead, beating.IAmAliveTime, voted.SuspectTimes[0]), (stored.Status, stored.IAmAliveTime, stored.SuspectTimes.Single()));
        await table.CleanupDefunctSiloEntries(Started.AddHours(3));
        Assert.Equal(Silo(2).SiloAddress, (await table.ReadAll()).Members.Single().Item1.SiloAddress);
    }

    [Fact]
    public async Task CleanUp_OfOldRows_LeavesOnlyTheActive()
    {
        using PostgresMembership table = await NewTable();
        SiloStatus[] statuses = [SiloStatus.Joining, SiloStatus.Active, SiloStatus.ShuttingDown, SiloStatus.Stopping, SiloStatus.Dead];
        foreach ((int index, SiloStatus status) in statuses.Index())
        {
            MembershipEntry silo = Silo(index + 1);
            silo.Status = status;
            await table.InsertRow(silo, (await table.ReadAll()).Version.Next());
        }

        await table.CleanupDefunctSiloEntries(Started.AddHours(1));

        Assert.Equal(SiloStatus.Active, (await table.ReadAll()).Members.Single().Item1.Status);
    }

    private static MembershipEntry Silo(int port) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, port, 1),
        Status = SiloStatus.Active,
        HostName = "host",
        SiloName = "silo",
        StartTime = Started,
        IAmAliveTime = Started,
    };

    private async Task<PostgresMembership> NewTable()
    {
        string database = postgres.NewDatabase();
        await (await PostgresStore.Open(database)).DisposeAsync();
        return new PostgresMembership(database);
    }
}
