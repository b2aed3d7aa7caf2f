using System.Globalization;
using NodaTime;
using NodaTime.TimeZones;
using Tarry.Input;
using Tarry.Output;

namespace Tarry.Logs.Tables;

/// <summary>Finds the time zone that a user means by an IANA name, a Windows name or an offset.</summary>
internal static class TimeZoneNames
{
    private const int MostCandidates = 6;

    private static IDateTimeZoneProvider Zones => DateTimeZoneProviders.Tzdb;

    public static DateTimeZone Find(string name)
    {
        string wanted = name.Trim().Replace(' ', '_');
        string? id = Zones.Ids.FirstOrDefault(id => id.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (id is not null || TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.TryGetValue(name, out id))
        {
            return Zones[id];
        }

        return OffsetIn(name) is { } offset ? DateTimeZone.ForOffset(offset) : throw Unknown(name, wanted);
    }

    /// <summary>The zone of the offset that follows GMT or UTC in a column's name; null if none does.</summary>
    public static string? OffsetNamedIn(string column)
    {
        string upper = column.ToUpperInvariant();
        int at = Math.Max(upper.IndexOf("GMT", StringComparison.Ordinal), upper.IndexOf("UTC", StringComparison.Ordinal));
        return at >= 0 && OffsetIn(column[at..].TrimEnd(')', ']')) is { } offset ? DateTimeZone.ForOffset(offset).Id : null;
    }

    // GMT+5 is five hours east, as on any clock. Only IANA's Etc/GMT+5 counts the other way.
    private static Offset? OffsetIn(string name)
    {
        string text = name.Replace(" ", "", StringComparison.Ordinal).Replace('−', '-').ToUpperInvariant();
        text = text.StartsWith("GMT", StringComparison.Ordinal) || text.StartsWith("UTC", StringComparison.Ordinal) ? text[3..] : text;
        string[] formats = ["%h", @"h\:mm", "hhmm"];
        if (text is not ['+' or '-', ..] || !TimeSpan.TryParseExact(text[1..], formats, CultureInfo.InvariantCulture, out TimeSpan length))
        {
            return null;
        }

        return length <= TimeSpan.FromHours(18) ? Offset.FromTimeSpan(text[0] == '-' ? -length : length) : null;
    }

    private static BadInputException Unknown(string name, string wanted)
    {
        string[] candidates = wanted.Length is >= 2 and <= 5 ? [.. Abbreviated(wanted).Take(MostCandidates)] : [];
        if (candidates.Length > 0)
        {
            return new BadInputException(
                $"{Format.Quoted(name)} is an abbreviation, which does not tell the place or when its clocks change.",
                $"Use {string.Join(" or ", candidates)}.",
                "timeZone");
        }

        static bool IsPlace(string id) => id.Contains('/', StringComparison.Ordinal) && !id.StartsWith("Etc/", StringComparison.Ordinal);
        string nearest = Zones.Ids.FirstOrDefault(known => known.EndsWith("/" + wanted, StringComparison.OrdinalIgnoreCase))
            ?? Spelling.Nearest(wanted, [.. Zones.Ids.Where(IsPlace)])
            ?? "America/New_York";
        return new BadInputException(
            $"{Format.Quoted(name)} is not a known time zone.",
            $"Use an IANA name such as {nearest}, or an offset such as UTC+5:30.",
            "timeZone");
    }

    // The zones whose clocks go by the abbreviation, among those that Windows takes for a region's main one, and one for each behaviour.
    private static IEnumerable<string> Abbreviated(string abbreviation)
    {
        TzdbDateTimeZoneSource source = TzdbDateTimeZoneSource.Default;
        string[] preferred =
            ["America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles", "Europe/Berlin", "Australia/Sydney"];
        IEnumerable<string> ids = preferred.Concat(source.WindowsToTzdbIds.Values.Order(StringComparer.Ordinal)).Append("Europe/Dublin");
        Instant winter = Instant.FromUtc(2025, 1, 15, 0, 0);
        Instant summer = Instant.FromUtc(2025, 7, 15, 0, 0);
        bool IsCalledSo(DateTimeZone zone, Instant time) =>
            zone.GetZoneInterval(time).Name.Equals(abbreviation, StringComparison.OrdinalIgnoreCase);
        return ids.Select(id => Zones[source.CanonicalIdMap[id]])
            .Where(zone => IsCalledSo(zone, winter) || IsCalledSo(zone, summer))
            .DistinctBy(zone => (zone.GetUtcOffset(winter), zone.GetUtcOffset(summer)))
            .Select(zone => zone.Id);
    }
}
