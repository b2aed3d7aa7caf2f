using System.Security.Cryptography;
using Tarry.Output;
using Tarry.Server.Journal;
using Tarry.Server.Plans;
using Tarry.Server.Settings;

namespace Tarry.Server.Markets;

/// <summary>Providers who become free and who leave. One who is dispatched is forgotten, and is posted again after the job.</summary>
internal readonly struct ProviderCommands(MarketState market, ServiceLimits limits)
{
    public Reply Arrive(Command.Arrive command)
    {
        string id = command.Provider ?? "p-" + RandomNumberGenerator.GetHexString(16, lowercase: true);
        string? zone, place;
        try
        {
            (zone, place) = Locate(command.Location is { } at ? market.Pricing.ZoneAt(at) : command.Zone);
        }
        catch (BadInputException fault)
        {
            return Problem.Of(fault);
        }

        Lane lane = market.LaneOf(zone);
        if (!lane.Mechanism.NeedsProviders)
        {
            return Reply.Ok(new Provider(id, ProviderStatus.Unneeded, zone), ViewJson.Default.Provider);
        }

        if (lane.FindProvider(id) is { } known && lane.PlaceOf(known) == (place ?? lane.Name))
        {
            return Reply.Ok(new Provider(id, ProviderStatus.Free, zone, Place: place), ViewJson.Default.Provider);
        }

        // One who is free in another place moves.
        if (!Withdraw(id) && market.Lanes.FreeProviders >= limits.Waiting)
        {
            return Problem.Of(429, "market-full", $"{Format.Number(limits.Waiting)} providers are free, which is the limit.");
        }

        int before = market.Ledger.Entries.Count;
        market.Admit(id, zone, place);
        IEnumerable<LiveEvent> made = market.Ledger.Entries.Skip(before).Select(entry => entry.Event);
        string[] orders =
            [.. made.Where(served => served.Type == EventType.Served && served.Provider == id).Select(served => served.Order ?? "")];
        Provider provider = orders.Length > 0
            ? new(id, ProviderStatus.Dispatched, zone, orders, place)
            : new(id, ProviderStatus.Free, zone, Place: place);
        return Reply.Created(provider, ViewJson.Default.Provider);
    }

    public Reply Leave(Command.Leave command) => Withdraw(command.Provider)
        ? Reply.Ok(new Provider(command.Provider, ProviderStatus.Left), ViewJson.Default.Provider)
        : Problem.Of(
            404,
            Problem.UnknownProviderName,
            $"No provider {Format.Quoted(command.Provider)} is free: they have been dispatched, have left, or never came.");

    /// <summary>A fleet is often in zones that its log had no trips from, so those are named in the reply and the rest is taken.</summary>
    public Reply Report(Command.ReportIdle command)
    {
        if (market.Pricing is not PlanPricing plan)
        {
            return Problem.Of(
                409, "not-a-plan", "Only a plan's waits and prices follow reported providers. Post this market's one by one.");
        }

        Dictionary<string, double> idle = [];
        List<string> unknown = [];
        foreach ((string written, double count) in command.Idle)
        {
            if (plan.Plan.FindZone(written) is { } zone)
            {
                string place = plan.Place(written) ?? zone.Key;
                idle[place] = idle.GetValueOrDefault(place) + count;
            }
            else
            {
                unknown.Add(written);
            }
        }

        if (idle.Count == 0)
        {
            return Problem.Of(new BadInputException("It names none of the plan's zones.", "GET on the market lists them.", "idle"));
        }

        market.Lanes.NoteIdle(market.Ledger.Append(new() { Type = EventType.SupplyReported, Idle = idle }).Event);
        return Reply.Ok(new SupplyReceipt(market.Now + IdleReport.Life, unknown), ViewJson.Default.SupplyReceipt);
    }

    private (string? Zone, string? Place) Locate(string? written)
    {
        if (written is not null && market.Pricing is PlanPricing plan && !plan.Plan.HasZone(written))
        {
            // Orders may still wait in a zone or place that a later plan no longer has.
            if (market.Lanes.Find(written) is not null && market.Ledger.Waiting.Values.Any(order => order.Zone == written))
            {
                return (written, null);
            }

            if (plan.Plan.FindZone(written) is null
                && market.Ledger.Waiting.Values.FirstOrDefault(order => order.Place == written) is { } stranded)
            {
                return (stranded.Zone, written);
            }
        }

        string? zone = market.Pricing.Zone(written);
        return market.Dispatch is null ? (FormerZones.WaitingOn(market, zone) ?? zone, null) : (zone, market.Pricing.Place(written));
    }

    private bool Withdraw(string id)
    {
        if (market.Lanes.FindProvider(id) is not (Lane lane, _) || market.LaneOf(lane.Name).FindProvider(id) is not { } number)
        {
            return false;
        }

        market.Withdraw(lane, number);
        return true;
    }
}
