using System.Security.Cryptography;
using Tarry.Output;
using Tarry.Server.Journal;
using Tarry.Server.Settings;

namespace Tarry.Server.Markets;

/// <summary>Providers who become free and who leave. One who is dispatched is forgotten, and is posted again after the job.</summary>
internal readonly struct ProviderCommands(MarketState market, ServiceLimits limits)
{
    public Reply Arrive(Command.Arrive command)
    {
        string id = command.Provider ?? "p-" + RandomNumberGenerator.GetHexString(16, lowercase: true);
        string? zone;
        try
        {
            zone = IsStranded(command.Zone) ? command.Zone : market.Pricing.Zone(command.Zone);
        }
        catch (BadInputException fault)
        {
            return Problem.Of(fault);
        }

        zone = FormerZones.WaitingOn(market, zone) ?? zone;
        Lane lane = market.LaneOf(zone);
        if (!lane.Mechanism.NeedsProviders || lane.FindProvider(id) is not null)
        {
            return Reply.Ok(new Provider(id, lane.Mechanism.NeedsProviders ? ProviderStatus.Free : ProviderStatus.Unneeded, zone), ViewJson.Default.Provider);
        }

        // One who is free in another zone moves.
        if (!Withdraw(id) && market.Lanes.FreeProviders >= limits.Waiting)
        {
            return Problem.Of(429, "market-full", $"{Format.Number(limits.Waiting)} providers are free, which is the limit.");
        }

        int before = market.Ledger.Entries.Count;
        market.Admit(id, zone);
        string[] orders =
        [
            .. market.Ledger.Entries.Skip(before).Select(entry => entry.Event).Where(made => made.Type == EventType.Served && made.Provider == id)
                .Select(made => made.Order).OfType<string>(),
        ];
        return Reply.Created(
            orders.Length > 0 ? new Provider(id, ProviderStatus.Dispatched, zone, orders) : new(id, ProviderStatus.Free, zone),
            ViewJson.Default.Provider);
    }

    public Reply Leave(Command.Leave command) => Withdraw(command.Provider)
        ? Reply.Ok(new Provider(command.Provider, ProviderStatus.Left), ViewJson.Default.Provider)
        : Problem.Of(
            404, Problem.UnknownProviderName, $"No provider {Format.Quoted(command.Provider)} is free: they have been dispatched, have left, or never came.");

    /// <summary>Whether orders still wait in a zone that a later plan no longer has.</summary>
    private bool IsStranded(string? zone) => zone is not null && market.Lanes.All.Any(lane => lane.Name == zone) && !market.Pricing.Zones.Contains(zone)
        && market.Ledger.Waiting.Values.Any(order => order.Zone == zone);

    private bool Withdraw(string id)
    {
        Lane? lane = market.Lanes.All.FirstOrDefault(lane => lane.FindProvider(id) is not null);
        if (lane is null || market.LaneOf(lane.Name).FindProvider(id) is not { } number)
        {
            return false;
        }

        market.Withdraw(lane, number);
        return true;
    }
}
