using Tarry.Logs.Trips.Cleaning;
using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips;

/// <summary>How the coordinates of all a log's files are read, and where they are believed.</summary>
internal sealed class LogPoints
{
    private readonly Dictionary<LogFile, FilePoints> byFile;
    private readonly IZoneLocator? locator;

    /// <exception cref="BadInputException">There is a locator, but some file has no coordinates for it.</exception>
    public LogPoints(IReadOnlyList<LogFile> files, IZoneLocator? locator, LogPoints? earlier)
    {
        this.locator = locator;
        if (locator is not null)
        {
            RequireIn(files);
        }

        byFile = files.ToDictionary(file => file, file => locator is null ? file.Points : file.Points.Facing(locator));
        bool isUnchanged = earlier is not null && files.All(file => earlier.byFile[file] == byFile[file]);
        Area = isUnchanged ? earlier!.Area : new ServedArea(byFile.Values.SelectMany(points => points.First));
    }

    public ServedArea Area { get; }

    public static void RequireIn(IReadOnlyList<LogFile> files)
    {
        if (files.FirstOrDefault(file => !file.Points.Exist) is { } without)
        {
            throw without.Points.Fault ?? new BadInputException(
                "It has no coordinates of pickups.",
                "Name their columns with --column pickupLatitude=NAME and --column pickupLongitude=NAME.",
                file: without.Table.Path);
        }
    }

    /// <summary>Null for a file without coordinates.</summary>
    public PointCleaner? CleanerOf(LogFile file, NameRegistry zones, bool teaches) =>
        byFile[file] is { Exist: true } points ? new PointCleaner(points, Area, locator, zones) { Teaches = teaches } : null;
}
