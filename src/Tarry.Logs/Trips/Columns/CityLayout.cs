using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Columns;

/// <summary>A city whose published logs are told by their columns. Both count in miles and dollars, and write the month first.</summary>
internal sealed record CityLayout(string Name, string TimeZone, IReadOnlyList<string> NotPlaces)
{
    private static readonly CityLayout NewYork = new("New York", "America/New_York", ["264", "265"]);
    private static readonly CityLayout Chicago = new("Chicago", "America/Chicago", []);

    public static CityLayout? Of(Table table) => table.Header.Select(ColumnNames.Fold).Select(name => name switch
    {
        "pulocationid" or "tpeppickupdatetime" or "lpeppickupdatetime" or "hvfhslicensenum"
            or "storeandfwdflag" or "storeandforward" or "mtatax" => NewYork,
        "pickupcommunityarea" or "pickupcensustract" => Chicago,
        _ => null,
    }).FirstOrDefault(city => city is not null);
}
