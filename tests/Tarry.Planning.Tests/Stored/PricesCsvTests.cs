namespace Tarry.Planning.Tests.Stored;

public class PricesCsvTests
{
    [Fact]
    public void Write_GivesRatesAndMultipliers_AndKeepsAFormulaText()
    {
        string csv = Plans.Csv("time,zone,distance_km,fare", Plans.Times(7, _ => 10), time => $"{time:s},=1+1 Süd,4,12");
        using var writer = new StringWriter();

        Planning.Stored.PricesCsv.Write(Plans.Of(csv, "cells.bands=[7, 10]", "guardrails.priceFloor=15"), writer);

        string[][] rows = [.. writer.ToString().Split('\n').Select(line => line.Split(','))];
        Dictionary<string, string> first = rows[0].Zip(rows[1]).ToDictionary();
        Assert.Equal(
            ("'=1+1 Süd", "07:00-10:00", "15", "1.25", "3.75"),
            (first["\uFEFFzone"], first["hours"], first["price"], first["price_multiplier"], first["price_per_distance"]));
    }
}
