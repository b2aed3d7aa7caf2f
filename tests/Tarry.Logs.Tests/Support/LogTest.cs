using System.Globalization;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Support;

/// <summary>Writes small logs to a folder of their own, and reads them with options given as "key=value".</summary>
public abstract class LogTest : IDisposable
{
    private int files;

    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static DateTime At(string time) => DateTime.Parse(time, CultureInfo.InvariantCulture);

    /// <summary>
    /// A header and so many rows. Each is made from its number, and from a time that is 97 minutes after the one before.
    /// </summary>
    private protected static string Log(string header, int rows, Func<int, DateTime, FormattableString> row) =>
        header + "\n" + string.Concat(
        Enumerable.Range(0, rows)
            .Select(number => row(number, At("2024-05-13 06:00").AddMinutes(97 * number)).ToString(CultureInfo.InvariantCulture) + "\n"));

    private protected static void AssertWarns(ReadLog log, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, log.Warnings, StringComparison.Ordinal));

    private protected static TripLogOptions Options(params string[] options) =>
        options.Select(option => option.Split('=', 2)).Aggregate(new TripLogOptions(), (all, pair) => all.With(pair[0], pair[1]));

    private protected static ReadLog ReadFiles(string[] paths, TripLogOptions options = null)
    {
        TripLog log = TripLog.Open(paths, options);
        List<Trip> trips = [];
        log.Read(batch => trips.AddRange(batch));
        LogSummary summary = log.Inspect();
        Assert.Equal(summary.Rows, summary.Used + summary.Dropped.Sum(entry => entry.Rows));
        Assert.Equal(summary.Used, summary.Zones.Sum(zone => zone.Used));
        return new ReadLog(summary, [.. trips]);
    }

    private protected static BadInputException AssertRefused(Action read, params string[] parts)
    {
        var fault = Assert.Throws<BadInputException>(read);
        Assert.All(parts, part => Assert.Contains(part, fault.Message, StringComparison.Ordinal));
        return fault;
    }

    private protected string Write(string text) => Folder.Write($"log{++files}.csv", text);

    private protected string Write(byte[] bytes) => Folder.Write($"log{++files}.dat", bytes);

    private protected ReadLog Read(string text, params string[] options) => ReadFiles([Write(text)], Options(options));

    private protected ReadLog Read(byte[] bytes, params string[] options) => ReadFiles([Write(bytes)], Options(options));
}

internal sealed record ReadLog(LogSummary Summary, Trip[] Trips)
{
    public double[] Fares => [.. Trips.Select(trip => trip.Fare)];

    public double[] Durations => [.. Trips.Select(trip => trip.Duration)];

    public DateTime[] Starts => [.. Trips.Select(trip => trip.Start)];

    public string[] Zones => [.. Trips.Select(trip => Summary.Zones[trip.Zone].Key)];

    public string Dropped => string.Join(' ', Summary.Dropped.Select(entry => $"{entry.Reason.Key()}={entry.Rows}"));

    public string Repaired => string.Join(' ', Summary.Repaired.Select(entry => $"{entry.Repair.Key()}={entry.Rows}"));

    public string Columns => string.Join(' ', Summary.Files[0].Columns.Select(use => $"{use.Field}={use.Column}"));

    public double? Mean(TripField field) => Summary.Measures.GetValueOrDefault(field).Mean;

    public string Warnings => string.Join('\n', Summary.Warnings);
}
