using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Trips;

/// <summary>A table that gives zones their names, and perhaps the borough or region of each.</summary>
internal sealed class ZoneNames
{
    private static readonly string[] IdColumns =
    [
        "locationid", "zoneid", "areaid", "areanumber", "areanumbe", "areanum1", "communityareanumber", "id", "zonecode", "code", "number", "key",
        "communityarea", "zone", "area",
    ];

    private static readonly string[] NameColumns =
        ["zonename", "areaname", "communityareaname", "name", "zone", "community", "neighborhood", "neighbourhood", "label", "area", "description"];
    private static readonly string[] GroupColumns = ["borough", "region", "district", "group", "side", "city"];
    private readonly Dictionary<string, (string? Name, string? Group)> entries = new(StringComparer.Ordinal);

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>Nulls for a zone that the table does not have. 007 finds 7.</summary>
    public (string? Name, string? Group) this[string key] => entries.GetValueOrDefault(Loose(key));

    /// <summary>Goes by the file's content, whatever its name.</summary>
    public static ZoneSource SourceOf(string? given)
    {
        if (given is null || given.Equals(TripLogOptions.AutomaticZones, StringComparison.OrdinalIgnoreCase))
        {
            return given is null ? ZoneSource.None : ZoneSource.Hexagons;
        }

        using var reader = new StreamReader(InputFile.Open(given));
        char[] start = new char[4096];
        ReadOnlySpan<char> text = start.AsSpan(0, reader.ReadBlock(start)).TrimStart();
        bool namesGeometry = text.Contains("\"Feature", StringComparison.Ordinal)
            || text.Contains("\"coordinates\"", StringComparison.Ordinal)
            || text.Contains("\"Topology\"", StringComparison.Ordinal) || text.Contains("\"features\"", StringComparison.Ordinal);
        if (Path.GetExtension(given).ToLowerInvariant() is ".shp" or ".kml" or ".kmz" or ".gpkg")
        {
            throw new BadInputException(
                "Shapes are read from GeoJSON only.", "Convert it, as with \"ogr2ogr -t_srs EPSG:4326 zones.geojson FILE\".", file: given);
        }

        bool isGeoJson = (text is ['{', ..] && namesGeometry) || given.EndsWith(".geojson", StringComparison.OrdinalIgnoreCase);
        return isGeoJson ? ZoneSource.Polygons : ZoneSource.Names;
    }

    public static ZoneNames Read(string path, TableOptions options)
    {
        // The log's sheet and delimiter say nothing about this file; its code page is likely the same.
        Table table = Table.Open(
            path,
            new TableOptions { Encoding = options.Encoding, Threads = 1 },
            name => IdColumns.Concat(NameColumns).Concat(GroupColumns).Contains(ColumnNames.Fold(name)));
        int id = table.Find(IdColumns) ?? 0;
        int name = NameColumns.Select(column => table.Find(column)).FirstOrDefault(place => place is not null && place != id) ?? (table.Header.Count == 2
            ? 1 - id
            : throw new BadInputException(
                "It has no column of zone names.", $"Name its columns \"id\" and \"name\"; they are {table.ListColumns()}.", file: path));
        if (double.TryParse(table.Header[id], System.Globalization.CultureInfo.InvariantCulture, out _))
        {
            throw new BadInputException("It has no header.", "Add a first line such as \"id,name\".", file: path);
        }

        var names = new ZoneNames();
        int? group = table.Find(GroupColumns);
        foreach (TableBatch batch in table.Read([new(id, CellKind.Text), new(name, CellKind.Text), new(group ?? name, CellKind.Text)]))
        {
            for (int row = 0; row < batch.Count; row++)
            {
                if (batch.Faults[row] != RowFault.None)
                {
                    table.Warn($"A row is left out, as it is cut off or does not fit the header ({table.Place(batch.Line(row))}).");
                }
                else if (batch.Text(0, row) is { } key)
                {
                    names.Add(key, (batch.Text(1, row), group is null ? null : batch.Text(2, row)), table, batch.Line(row));
                }
            }
        }

        names.Warnings = table.Warnings;
        return names;
    }

    /// <summary>A key without what may differ between two files: case, accents and leading zeros.</summary>
    public static string Loose(string key) => key.All(char.IsAsciiDigit) ? key.TrimStart('0') : Letters.Loose(key);

    private void Add(string key, (string? Name, string? Group) entry, Table table, long line)
    {
        if (!entries.TryAdd(Loose(key), entry) && this[key].Name != entry.Name)
        {
            throw new BadInputException(
                $"Zone {Format.Quoted(key)} is named both {Format.Quoted(this[key].Name ?? "")} and {Format.Quoted(entry.Name ?? "")}.",
                "Keep one name.",
                table.Place(line),
                table.Path);
        }

        if (entries.Count > Limits.Zones)
        {
            throw new BadInputException(
                $"It has more than {Format.Number(Limits.Zones)} zones, which is the limit.", "Check that it is the zone table.", file: table.Path);
        }
    }
}
