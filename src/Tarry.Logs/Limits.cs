namespace Tarry.Logs;

/// <summary>Sizes well above real use, beyond which a file is refused before it can exhaust time or memory.</summary>
internal static class Limits
{
    public const int Megabyte = 1 << 20;
    public const int TextFileBytes = 16 * Megabyte;
    public const int LineBytes = Megabyte;
    public const int Columns = 2_000;
    public const int LinesAboveHeader = 100;
    public const int FilesInFolder = 10_000;
    public const int HeldEntryBytes = 256 * Megabyte;
    public const int FilesInArchive = 1_000;
    public const int TripsInRow = 100_000;
    public const long CountedTrips = 1_000_000_000;
    public const int Zones = 20_000;
    public const int DistinctTexts = 1_000_000;
    public const int DistinctTextBytes = 64 * Megabyte;

    /// <summary>Real logs pack about 5 to 1.</summary>
    public const int UnpackedRatio = 200;

    /// <summary>Up to this size, a packed file may unpack at any ratio.</summary>
    public const long UnpackedBytesAtAnyRatio = 256L * Megabyte;

    public static long UnpackedBytes(long packedBytes) => Math.Max(UnpackedBytesAtAnyRatio, UnpackedRatio * packedBytes);

    public static BadInputException UnpacksTooFar(string path) => new(
        $"It unpacks to more than {UnpackedBytesAtAnyRatio / Megabyte} MB and more than {UnpackedRatio} times its size, which is the limit.",
        "If it really is a log, unpack it yourself or save it as CSV, and give that file.",
        file: path);

    public static BadInputException TooManyColumns(string path) =>
        new($"It has more than {Output.Format.Number(Columns)} columns, which is the limit.", "Export only the columns that are needed.", file: path);
}
