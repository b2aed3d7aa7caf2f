using System.Text.Json.Nodes;
using Tarry.Output;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Maps;

/// <summary>A figure of one area in one band: the number that colours it, and the words that are shown.</summary>
internal readonly record struct MapValue(double Number, string Text);

/// <summary>One thing to colour areas by.</summary>
/// <param name="Name">For its button, and beside each figure.</param>
/// <param name="Caption">What the colours mean.</param>
/// <param name="Write">Writes a number of the legend.</param>
/// <param name="ValueOf">By the places of a band and an area; null where there is no figure.</param>
internal sealed record MapLayer(string Name, string Caption, Func<double, string> Write, Func<int, int, MapValue?> ValueOf)
{
    /// <summary>
    /// Set for a figure on either side of 0: the least that the ends of the scale stand for, so that a trifle stays pale.
    /// </summary>
    public double? LeastReach { get; init; }

    /// <summary>The figures differ so widely that the darkest colour should not wait for the greatest.</summary>
    public bool IsSkewed { get; init; }
}

/// <summary>A map with its figures, as map.js draws it. Each layer has one scale for all bands, so that they can be compared.</summary>
internal sealed record MapFigure(string Title, MapOutlines Outlines, IReadOnlyList<string> Bands, IReadOnlyList<MapLayer> Layers)
{
    /// <summary>For <see cref="Page.Render"/>.</summary>
    public static IReadOnlyList<string> Assets { get; } = ["map.css", "map.js"];

    public Html ToHtml() => Html.Of($"""<figure class="map" data-map="{JsonText.Write(ToJson(), indented: false)}"></figure>""");

    public JsonObject ToJson()
    {
        JsonObject json = Outlines.ToJson();
        json["title"] = Title;
        json["bands"] = JsonText.List(Bands);
        json["layers"] = JsonText.List(Layers.Select(ToJson).OfType<JsonObject>(), layer => layer);
        return json;
    }

    /// <summary>Null for a layer without any figure.</summary>
    private JsonObject? ToJson(MapLayer layer)
    {
        MapValue?[][] values = [.. Bands.Select((_, band) => Outlines.Areas.Select((_, area) => layer.ValueOf(band, area)).ToArray())];
        double[] numbers = [.. values.SelectMany(band => band).OfType<MapValue>().Select(value => value.Number).Order()];
        if (numbers.Length == 0)
        {
            return null;
        }

        // A few thin cells should not wash out all the others.
        double Usual(double[] sorted, double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
        double high = layer.LeastReach is { } least
            ? Math.Max(least, Usual([.. numbers.Select(Math.Abs).Order()], 0.98))
            : Usual(numbers, 0.98);
        double low = layer.LeastReach is null ? Usual(numbers, 0.02) : -high;
        double Shade(double number)
        {
            double share = high > low ? Math.Clamp((number - low) / (high - low), 0, 1) : 0;
            if (layer.LeastReach is not null)
            {
                share = (2 * share) - 1;
            }

            return Math.Round(layer.IsSkewed ? Math.CopySign(Math.Sqrt(Math.Abs(share)), share) : share, 2);
        }

        double middle = layer is { IsSkewed: true, LeastReach: null } ? low + ((high - low) / 4) : (low + high) / 2;
        return new JsonObject
        {
            ["name"] = layer.Name,
            ["caption"] = layer.Caption,
            ["signed"] = layer.LeastReach is not null,
            ["legend"] = JsonText.List([layer.Write(low), layer.Write(middle), layer.Write(high)]),
            ["shades"] = JsonText.List(values, band => JsonText.List(band, value => value is { } known ? Shade(known.Number) : null)),
            ["texts"] = JsonText.List(values, band => JsonText.List(band, value => value?.Text)),
        };
    }
}
