using System.Globalization;
using System.Text.RegularExpressions;
using Tarry.Logs.Tests.Support;
using Tarry.Logs.Trips;

namespace Tarry.Logs.Tests.Trips;

/// <summary>
/// Headers of public logs, with made-up rows. In the fixture each has four lines: its name, the header, a pattern for the rows,
/// and the columns that its fields should get.
/// </summary>
public sealed partial class RealLayoutTests : LogTest
{
    private const int Rows = 120;
    private static readonly string[] Places = ["Quay", "Hill", "Mill", "Park", "Gate"];

    private static readonly Dictionary<string, string[]> Layouts = File
        .ReadAllText(Repository.PathOf("tests/Tarry.Logs.Tests/Trips/Fixtures/layouts.txt"))
        .ReplaceLineEndings("\n").Trim().Split("\n\n")
        .Select(layout => layout.Split('\n'))
        .ToDictionary(lines => lines[0]);

    public static TheoryData<string> Names => [.. Layouts.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Read_RealLayoutWithoutOptions_GivesItsColumnsAndTrips(string name)
    {
        string[] layout = Layouts[name];
        IEnumerable<int> rows = Enumerable.Range(0, Rows);
        ReadLog log = Read(
            string.Join(
                '\n', rows.Select(row => Placeholder().Replace(layout[2], match => Cell(match.Groups[1].Value, row))).Prepend(layout[1])));

        Assert.Equal(layout[3].Split(';'), log.Summary.Files[0].Columns.Select(use => $"{use.Field}={use.Column}"));
        Assert.Equal(rows.Select(Start), log.Starts);
        if (log.Summary.Has(TripField.Duration) || log.Summary.Has(TripField.DropoffTime))
        {
            Assert.Equal(rows.Select(row => 60.0 * Minutes(row)), log.Durations);
        }

        if (log.Summary.Has(TripField.Fare))
        {
            Assert.Equal(rows.Select(Fare), log.Fares);
        }
    }

    private static DateTime Start(int row) => At("2024-05-10 06:00").AddMinutes(97 * row);

    private static int Minutes(int row) => 8 + (row % 23);

    private static double Fare(int row) => 5.5 + (row % 11);

    private static string Cell(string pattern, int row)
    {
        string[] parts = pattern.Split(':', 2);
        string format = parts.ElementAtOrDefault(1) ?? "yyyy-MM-dd HH:mm:ss";
        object value = parts[0] switch
        {
            "request" => Start(row).AddMinutes(-2 - (row % 7)).ToString(format, CultureInfo.InvariantCulture),
            "start" => Start(row).ToString(format, CultureInfo.InvariantCulture),
            "end" => Start(row).AddMinutes(Minutes(row)).ToString(format, CultureInfo.InvariantCulture),
            "id" => 700_000 + row,
            "n" => row * 7 % 10,
            "from" => Places[row % 5],
            "to" => Places[row / 3 % 5],
            "fromId" => 101 + (row % 5),
            "toId" => 101 + (row / 3 % 5),
            "lat" => (48_1000 + (row * 37 % 500)) / 1e4,
            "lon" => (11_5000 + (row * 53 % 700)) / 1e4,
            "km" => Minutes(row) / 4.0,
            "m" => Minutes(row) * 250,
            "min" => Minutes(row),
            "sec" => 60 * Minutes(row),
            "fare" => Fare(row),
            "fareLess2" => Fare(row) - 2,
            _ => pattern.Split('|') is var choices ? choices[row % choices.Length] : "",
        };
        return Convert.ToString(value, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"\{([^}]*)\}")]
    private static partial Regex Placeholder();
}
