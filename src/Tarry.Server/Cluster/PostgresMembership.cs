using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Npgsql;
using Tarry.Server.Storage;

namespace Tarry.Server.Cluster;

/// <summary>
/// Orleans's list of silos, in PostgreSQL. Every change but a heartbeat must move the one table version on from the value
/// that its author read, so that version serves as each row's tag too. Each call is one statement, and so atomic.
/// </summary>
internal sealed class PostgresMembership(string connection) : IMembershipTable, IDisposable
{
    // A pool of its own, so that a node under load can still say that it is alive.
    private readonly NpgsqlDataSource source = Postgres.Connect(connection, connections: 4);

    public Task InitializeMembershipTable(bool tryInitTableVersion) => Task.CompletedTask;

    public Task DeleteMembershipTableEntries(string clusterId) => Execute("DELETE FROM tarry_nodes");

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => Execute(
        "DELETE FROM tarry_nodes WHERE entry::json ->> 'status' <> 'Active' "
        + "AND greatest(alive, (entry::json ->> 'updated')::timestamptz) < $1",
        beforeDate.UtcDateTime);

    public Task<MembershipTableData> ReadRow(SiloAddress key) => Read(key.ToParsableString());

    public Task<MembershipTableData> ReadAll() => Read("");

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        Change(entry, tableVersion, "NOT EXISTS", "INSERT INTO tarry_nodes SELECT $3, $4, $5 FROM moved");

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        Change(
            entry, tableVersion, "EXISTS", "UPDATE tarry_nodes SET alive = greatest(alive, $4), entry = $5 FROM moved WHERE address = $3");

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        Execute("UPDATE tarry_nodes SET alive = $2 WHERE address = $1", entry.SiloAddress.ToParsableString(), Utc(entry.IAmAliveTime));

    public void Dispose() => source.Dispose();

    private static DateTime Utc(DateTime time) => DateTime.SpecifyKind(time, DateTimeKind.Utc);

    private async Task<bool> Change(MembershipEntry entry, TableVersion version, string rowMust, string write)
    {
        Vote[] votes = [.. (entry.SuspectTimes ?? []).Select(vote => new Vote(vote.Item1.ToParsableString(), Utc(vote.Item2)))];
        DateTime updated = votes.Select(vote => vote.Time).Append(Utc(entry.StartTime)).Max();
        var member = new Member(entry.Status.ToString(), entry.HostName, entry.SiloName, Utc(entry.StartTime), updated, votes);
        int written = await Execute(
            $"""
            WITH moved AS (
                UPDATE tarry_cluster SET version = $1
                WHERE version = $2 AND {rowMust} (SELECT FROM tarry_nodes WHERE address = $3) RETURNING 1)
            {write}
            """,
            version.Version,
            int.Parse(version.VersionEtag, CultureInfo.InvariantCulture),
            entry.SiloAddress.ToParsableString(),
            Utc(entry.IAmAliveTime),
            JsonSerializer.Serialize(member, MemberJson.Default.Member));
        return written == 1;
    }

    private async Task<MembershipTableData> Read(string address)
    {
        await using NpgsqlCommand command =
            source.Command(
                "SELECT version, address, alive, entry FROM tarry_cluster LEFT JOIN tarry_nodes ON $1 IN ('', address)", address);
        await using NpgsqlDataReader rows = await command.ExecuteReaderAsync();
        List<Tuple<MembershipEntry, string>> members = [];
        var version = new TableVersion(0, "0");
        while (await rows.ReadAsync())
        {
            version = new TableVersion(rows.GetInt32(0), rows.GetInt32(0).ToString(CultureInfo.InvariantCulture));
            if (!rows.IsDBNull(1) && JsonSerializer.Deserialize(rows.GetString(3), MemberJson.Default.Member) is { } member)
            {
                var entry = new MembershipEntry
                {
                    SiloAddress = SiloAddress.FromParsableString(rows.GetString(1)),
                    IAmAliveTime = rows.GetDateTime(2),
                    Status = Enum.Parse<SiloStatus>(member.Status),
                    HostName = member.Host,
                    SiloName = member.Name,
                    StartTime = member.Started,
                    SuspectTimes = [.. member.Votes.Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.By), vote.Time))],
                };
                members.Add(Tuple.Create(entry, version.VersionEtag));
            }
        }

        return new MembershipTableData(members, version);
    }

    private async Task<int> Execute(string sql, params object[] values)
    {
        await using NpgsqlCommand command = source.Command(sql, values);
        return await command.ExecuteNonQueryAsync();
    }
}

internal sealed record Member(string Status, string Host, string Name, DateTime Started, DateTime Updated, IReadOnlyList<Vote> Votes);

internal sealed record Vote(string By, DateTime Time);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(Member))]
internal sealed partial class MemberJson : JsonSerializerContext;
