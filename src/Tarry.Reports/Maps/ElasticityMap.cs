using Tarry.Output;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Fitting;
using Tarry.Planning.Geography;
using Tarry.Planning.Wording;

namespace Tarry.Reports.Maps;

/// <summary>What an experiment measured of demand in each zone, for the whole week and for each band of hours.</summary>
internal static class ElasticityMap
{
    /// <summary>Null unless some zone has both a figure and a shape.</summary>
    public static MapFigure? Of(MeasuredDemand? demand, ZoneMap? map)
    {
        LocalElasticity[] zones =
            [.. (demand?.Zones ?? []).Where(zone => map?.Find(zone.Zone ?? "") is not null).OrderByDescending(zone => zone.Observations)];
        MapArea[] areas = [.. zones.Select(zone => map?.Find(zone.Zone ?? "")).OfType<ZoneShape>().Select(AreaOf)];
        if (demand is null || MapOutlines.Of(areas, map) is not { } outlines)
        {
            return null;
        }

        Interval At(int band, int area) =>
            band == 0 ? zones[area].Elasticity : demand.In(areas[area].Key, demand.Bands[band - 1].Weekend, demand.Bands[band - 1].Hours);
        static string Write(double elasticity) => Words.Price(elasticity, currency: null);
        MapValue? Steepness(int band, int area)
        {
            Interval found = At(band, area);
            return new MapValue(demand.Overall.Value - found.Value, $"{Write(found.Value)} ({Write(found.Low)} to {Write(found.High)})");
        }

        MapValue? Evidence(int band, int area)
        {
            LocalElasticity? own = band == 0
                ? zones[area]
                : demand.CellIn(areas[area].Key, demand.Bands[band - 1].Weekend, demand.Bands[band - 1].Hours[0]);
            return new MapValue(own?.Observations ?? 0, Format.Number(own?.Observations ?? 0));
        }

        const string Caption =
            "How orders answer to price, with noise taken out. Orange minds price more than the whole does, and blue less.";
        return new MapFigure(
            "Demand by zone",
            outlines,
            ["Whole week", .. demand.Bands.Select(band => $"{(band.Weekend ? "Weekends" : "Weekdays")} {Words.Hours(band.Hours)}")],
            [
                new MapLayer("Elasticity", Caption, gap => Write(demand.Overall.Value - gap), Steepness) { LeastReach = 0.2 },
                new MapLayer("Observations", "The offers or trips behind each figure.", count => Format.Number(Math.Round(count)), Evidence)
                {
                    IsSkewed = true,
                },
            ]);
    }

    private static MapArea AreaOf(ZoneShape shape) =>
        new(shape.Key, shape.Name is null || shape.Name == shape.Key ? shape.Key : $"{shape.Name} ({shape.Key})", [shape]);
}
