using System.Security.Cryptography;
using System.Text;
using Tarry.Output;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Tarry.Server.Storage;

namespace Tarry.Server.Cluster;

/// <summary>What has priced a market: reading it back, returning to it, and publishing the file that a service is started with.</summary>
internal sealed class MarketVersions(Store store, LiveMarkets markets)
{
    /// <summary>The entry that made a version; the current one's unless it is named.</summary>
    /// <exception cref="RefusalException">There is no such market or version.</exception>
    public async Task<Entry> Read(string market, int? version)
    {
        MarketHeader header = await Header(market);
        int wanted = version ?? header.Version;
        Entry? found = wanted <= header.Version ? await store.Version(market, wanted) : null;
        return found ?? throw new RefusalException(
            Problem.Of(404, "unknown-version", $"The market has no version {wanted}. Its versions are 1 to {header.Version}."));
    }

    /// <summary>Newest first. They are read one at a time, since each may hold a whole plan.</summary>
    public async Task<VersionList> List(string market, int? before, int limit)
    {
        int newest = Math.Min((await Header(market)).Version, (before ?? int.MaxValue) - 1);
        List<MarketVersion> versions = [];
        for (int version = newest; version > 0 && versions.Count < limit; version--)
        {
            if (await store.Version(market, version) is { Event: var priced, Definition: { } definition })
            {
                versions.Add(new MarketVersion(version, priced.Time, priced.Model ?? "", definition.TimeZone, priced.Restores));
            }
        }

        return new VersionList(versions, versions is [.., { Version: > 1 } oldest] ? oldest.Version : null);
    }

    /// <summary>
    /// Publishes an earlier version again, as a new one. A version that restores another takes that one's place in the order,
    /// so rolling back twice goes two steps back and not to the version that was just withdrawn.
    /// </summary>
    public async Task<Reply> RollBack(string market, int? version, string? key, CancellationToken cancellation)
    {
        LiveEvent current = (await Read(market, version: null)).Event;
        int wanted = version ?? (current.Restores ?? current.Version ?? 0) - 1;
        Entry? earlier = wanted > 0 ? await Read(market, wanted) : null;
        var command = new Command.RollBack(
            key ?? IdempotencyKey.New(), version, current.Version ?? 0, earlier?.Definition, earlier?.Event.Restores ?? wanted);
        return await markets.UntilSolved(market, command, cancellation);
    }

    /// <summary>
    /// Publishes a file and sets rules, each unless the last start did the same: a restart must not undo what has been done since.
    /// Gives the warnings.
    /// </summary>
    /// <exception cref="RefusalException">It was refused.</exception>
    public async Task<IReadOnlyList<string>> PublishAtStart(Publication file, CancellationToken cancellation)
    {
        (string market, Definition definition) = file;
        string fileNote = Notes.FilePrefix + market;
        string fingerprint = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{definition.TimeZone}\n{definition.Text}")));
        string? lastFile = JournalId.IsMarketName(market) ? await store.Note(fileNote) : null;
        bool unchanged = !file.Confirmed && (lastFile is null ? await HasPriced(market, definition) : lastFile == fingerprint);
        IReadOnlyList<string> warnings = unchanged
            ? await WarningsForUnchanged(market, definition)
            : (await Insist(() => markets.Price(market, definition, file.Confirmed, cancellation), cancellation)).Warnings;
        if (lastFile != fingerprint)
        {
            await store.Execute(Notes.Put(fileNote, fingerprint));
        }

        string rulesNote = Notes.RulesPrefix + market;
        string rules = JournalJson.Write(file.Rules);
        if (rules != (await store.Note(rulesNote) ?? JournalJson.Write(MarketRules.None)) && !(await Header(market)).Closed)
        {
            await Insist(() => markets.SetRules(market, file.Rules), cancellation);
            await store.Execute(Notes.Put(rulesNote, rules));
        }

        return warnings;
    }

    // However long the market's stored version takes to solve first.
    private static async Task<Market> Insist(Func<Task<Reply>> send, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            Reply reply = await send();
            if (!reply.Is(Problem.NotReady))
            {
                return reply.Read(ViewJson.Default.Market);
            }
        }
    }

    private async Task<MarketHeader> Header(string market) =>
        (JournalId.IsMarketName(market) ? await store.ReadReplicated(market, () => store.Header(market)) : null)
        ?? throw new RefusalException(Problem.UnknownMarket(market));

    private async Task<bool> HasPriced(string market, Definition definition)
    {
        int newest = JournalId.IsMarketName(market) ? (await store.Header(market))?.Version ?? 0 : 0;
        for (int version = newest; version > 0; version--)
        {
            if ((await store.Version(market, version))?.Definition == definition)
            {
                return true;
            }
        }

        return false;
    }

    private async Task<IReadOnlyList<string>> WarningsForUnchanged(string market, Definition definition)
    {
        const string Remedy = "The file has not changed, so it is not published again. Add --confirm, once, to publish it all the same.";
        MarketHeader header = await Header(market);
        if (header.Closed)
        {
            return [$"The market {Format.Quoted(market)} has been closed since this file was published. {Remedy}"];
        }

        Entry current = await Read(market, header.Version);
        return current.Definition == definition
            ? current.Event.Warnings ?? []
            : [$"The market {Format.Quoted(market)} has moved on to version {header.Version}, and stays there. {Remedy}"];
    }
}
