using Tarry.Planning.Running;
using Tarry.Server.Journal;
using Tarry.Server.Plans;

namespace Tarry.Server.Markets;

/// <summary>
/// Pairs a plan's trips with providers of their own place or its neighbours, whatever zones share a price. The mechanisms keep
/// the lines and know nothing of the providers. After each step no pair is left that could be made, so only a newcomer is looked at.
/// </summary>
internal readonly struct PlaceDispatch(MarketState market, PlanPricing plan)
{
    /// <summary>A trip that has joined its line takes the longest free provider of the nearest place that has one.</summary>
    public void FindProvider(Lane lane, long order)
    {
        foreach (Source source in SourcesFor(lane, market.Ledger.Waiting[order]))
        {
            if (market.Lanes.Find(source.Zone) is { } home && home.LongestFreeAt(source.Place) is { } provider)
            {
                Send(home, provider, lane, order);
                return;
            }
        }
    }

    /// <summary>
    /// A provider who has come free takes the first trip of their own place, or else the longest waiting one within reach.
    /// </summary>
    public void FindTrip(Lane home, long provider)
    {
        string place = home.PlaceOf(provider);
        if (FirstInLine(home, place, ownPlaceOnly: true) is { } own)
        {
            Send(home, provider, home, own);
            return;
        }

        (Lane Lane, long Order)? oldest = null;
        foreach (Lane lane in market.Lanes.All)
        {
            if (FirstInLine(lane, place, ownPlaceOnly: false) is { } order && (oldest is null || order < oldest.Value.Order))
            {
                oldest = (lane, order);
            }
        }

        if (oldest is (Lane there, long waiting))
        {
            Send(home, provider, there, waiting);
        }
    }

    /// <summary>
    /// After a change of plan or rules: files each free provider under the zone that now has their place, and makes all pairs.
    /// </summary>
    public void Rearrange()
    {
        foreach ((Lane lane, long number) in market.Lanes.FreeInTurn())
        {
            // A menu that fell due meanwhile may have taken them.
            if (!lane.Providers.ContainsKey(number))
            {
                continue;
            }

            string place = lane.PlaceOf(number);
            string? zone = plan.Plan.FindZone(place)?.Key;
            if (zone is null && !market.IsAwaitedAt(place))
            {
                market.Withdraw(lane, number, FormerZones.Gone);
            }
            else if (zone is not null && zone != lane.Name)
            {
                string provider = lane.Providers[number];
                market.Withdraw(lane, number, FormerZones.Regrouped);
                market.Admit(provider, zone, place == zone ? null : place);
            }
            else
            {
                FindTrip(lane, number);
            }
        }
    }

    private long? FirstInLine(Lane lane, string place, bool ownPlaceOnly)
    {
        if (lane.Mechanism is not ZoneMechanism { WaitingTrips: > 0 } zone)
        {
            return null;
        }

        foreach (long number in zone.InLine)
        {
            Order order = market.Ledger.Waiting[number];
            bool isWithinReach = ownPlaceOnly
                ? (order.Place ?? order.Zone) == place
                : Array.Exists(SourcesFor(lane, order), source => source.Place == place);
            if (isWithinReach)
            {
                return number;
            }

            // Outside a pool all orders are in one place.
            if (order.Place is null && zone.Ground is [var only] && only == lane.Name)
            {
                break;
            }
        }

        return null;
    }

    private Source[] SourcesFor(Lane lane, Order order) => order.Place is { } place
        ? plan.Neighbourhoods.OfPlace(place, lane.Name)
        : plan.Neighbourhoods.OfZone(lane.Name, ((ZoneMechanism)lane.Mechanism).Ground);

    private void Send(Lane home, long provider, Lane lane, long order)
    {
        string name = home.Providers[provider];
        home.RemoveProvider(provider);
        home.Changed = true;
        market.Assign(lane, order, provider, name);
    }
}
