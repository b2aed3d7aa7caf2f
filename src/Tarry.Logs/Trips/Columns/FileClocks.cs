using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;
using Tarry.Logs.Trips.Window;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>Which clock each of a file's time columns was written on, and which its hours are shown on.</summary>
internal sealed class FileClocks
{
    private const string Utc = "UTC";
    private const int FewestRows = 50;

    // Six digits of a count of seconds or milliseconds since 1970 reach no finer than this.
    private const long RoundedEpochStep = 10_000_000;
    private static readonly TripField[] TimeFields = [TripField.RequestTime, TripField.PickupTime, TripField.DropoffTime];
    private readonly LocalClock?[] writtenIn = new LocalClock?[TimeFields.Length];
    private readonly bool[] hasDates = new bool[TimeFields.Length];
    private readonly LocalClock? shownIn;

    public FileClocks(ColumnChoice choice, Sample sample)
    {
        Table table = choice.Source.Table;
        shownIn = table.Options.TimeZone is { } zone ? LocalClock.Of(zone) : null;
        foreach (TripField field in TimeFields)
        {
            if (choice[field] is { } place)
            {
                string? written = ZoneOf(choice.Source, place);
                writtenIn[(int)field] = written is null || written == shownIn?.Name ? null : LocalClock.Of(written);
                hasDates[(int)field] = sample[field].Any(cell => cell.Time.HasDate);
                RefuseRoundedEpochs(table, place, sample[field]);
                WarnOfAssumptions(choice, place, sample[field]);
            }
        }

        LocalClock?[] clocks = [.. TimeFields.Where(choice.Has).Select(field => writtenIn[(int)field])];
        if (shownIn is null && clocks.Distinct().Count() > 1)
        {
            table.Warn(LocalClock.MixedClocks);
        }

        // IANA keeps these two names for places without summer time, which is seldom what is meant.
        if (shownIn?.Name is "EST" or "MST")
        {
            string usual = shownIn.Name == "EST" ? "America/New_York" : "America/Denver";
            table.Warn($"The time zone {shownIn.Name} never changes to summer time. If your clocks do, give --time-zone {usual}.");
        }

        WarnOfCoarseTimes(choice, sample);
        TimeZone = shownIn?.Name ?? CityZone(choice.Header.City, sample);
    }

    /// <summary>The zone that the file's hours are in, if that is known.</summary>
    public string? TimeZone { get; }

    /// <summary>Whether <see cref="Show"/> changes any time.</summary>
    public bool Converts => Array.Exists(writtenIn, clock => clock is not null);

    public static bool IsUtc(string zone) => zone is Utc or "Etc/UTC" or "GMT" or "Etc/GMT" or "Zulu" or "Universal";

    public static bool AreOnDifferentClocks(LogSource source, int first, int second) => ZoneOf(source, first) != ZoneOf(source, second);

    /// <summary>The zone that a field's bare times are converted from; null if they are not.</summary>
    public string? NameOfClock(TripField field) => field <= TripField.DropoffTime ? writtenIn[(int)field]?.Name : null;

    /// <summary>Whether a time that the field's cell gives stands for none: 1970-01-01, 9999-12-31, or a 0 among dates.</summary>
    public bool IsPlaceholder(TripField field, Moment time) =>
        time.HasDate ? !TimeWindow.CanHold(time) : time is { IsTimeOfDay: true, Milliseconds: 0 } && hasDates[(int)field];

    /// <summary>A bare time as the local clock shows it. Without a local zone, a time in UTC stays so.</summary>
    public Moment Show(TripField field, Moment time)
    {
        if (writtenIn[(int)field] is not { } clock || !time.HasDate || time.IsInstant)
        {
            return time;
        }

        Moment instant = IsUtc(clock.Name) ? Moment.Utc(time.Milliseconds) : clock.InstantOf(time.Milliseconds);
        return shownIn?.Show(instant) ?? instant;
    }

    // A name outranks the option, which is for the times that say nothing. Spark keeps a city's published times as they were written.
    private static string? ZoneOf(LogSource source, int place)
    {
        NameWords name = source.Header.Names[place];
        if (name.Has(Sense.Local))
        {
            return null;
        }

        if (name.Has(Sense.Utc) || source.Table.UnitOf(place) == "utc")
        {
            // "Start (GMT+7)" names an offset.
            return TimeZoneNames.OffsetNamedIn(source.Table.Header[place]) ?? Utc;
        }

        return source.Options.LogTimeZone ?? (source.Table.IsUsuallyUtc(place) && source.Header.City is null ? Utc : null);
    }

    private static void RefuseRoundedEpochs(Table table, int place, IReadOnlyList<Sample.Cell> cells)
    {
        Sample.Cell[] dated = [.. cells.Where(cell => TimeWindow.CanHold(cell.Time))];
        long SinceEpoch(Sample.Cell cell) => cell.Time.UtcMilliseconds - Moment.UnixEpoch;
        if (dated.Length >= 5 && dated.All(cell => SinceEpoch(cell) % RoundedEpochStep == 0)
            && dated.Any(cell => SinceEpoch(cell) % Moment.Hour != 0))
        {
            throw new BadInputException(
                $"{dated[0].Quoted} and the other times are rounded to steps of 2 hours 47 minutes or more, so their hours are lost. "
                    + "A spreadsheet does that when it saves long numbers with six digits.",
                "Use the original export, without opening it in a spreadsheet.",
                table.Place(dated[0].Line, place),
                table.Path);
        }
    }

    // Totals have such times by design, and so has a column that is called the hour.
    private static void WarnOfCoarseTimes(ColumnChoice choice, Sample sample)
    {
        TripField start = choice.Has(TripField.PickupTime) ? TripField.PickupTime : TripField.RequestTime;
        long[] times = [.. sample[start].Where(cell => TimeWindow.CanHold(cell.Time)).Select(cell => cell.Time.UtcMilliseconds)];
        if (times.Length < FewestRows || choice.Has(TripField.Count) || choice.Name(choice[start].GetValueOrDefault()).Has(Sense.Hour)
            || times.All(time => time % Moment.Day == 0))
        {
            return;
        }

        // Seven digits of a count since 1970 give steps of a thousand seconds.
        long[] steps = [6 * Moment.Hour, 4 * Moment.Hour, 3 * Moment.Hour, 2 * Moment.Hour, Moment.Hour, RoundedEpochStep / 10];
        long step = Array.Find(steps, step => Array.TrueForAll(times, time => (time - Moment.UnixEpoch) % step == 0));
        if (step == 0 || 2 * times.Distinct().Count() > times.Length)
        {
            return;
        }

        string lost = step > Moment.Hour ? "in which hour trips began" : "how demand bunches";
        choice.Source.Table.Warn($"Its times are rounded to {Format.Number((double)step / Moment.Minute, 3)} minutes, "
            + $"so it cannot show {lost}. Use an export with exact times if there is one.");
        if (step > Moment.Hour)
        {
            choice.Source.Doubt("its times are rounded to several hours");
        }
    }

    private void WarnOfAssumptions(ColumnChoice choice, int place, IReadOnlyList<Sample.Cell> cells)
    {
        LogSource source = choice.Source;
        bool isLocal = choice.Name(place).Has(Sense.Local);
        if (isLocal && shownIn is not null && cells.Any(cell => cell.Written is [.., 'Z'] or [.., 'U', 'T', 'C']))
        {
            source.Table.Warn("Some times are marked as UTC, but their columns are named local, so they are not converted.");
        }
        else if (!isLocal && shownIn is not null && source.Table.IsUsuallyUtc(place)
            && source.Options.LogTimeZone is null && source.Header.City is null)
        {
            source.Table.Warn("Its times are of Parquet's INT96 type, and are taken to be in UTC, as Spark writes them. If they are not, "
                + "give --log-time-zone.");
        }
    }

    // A city's zone is no label for times that are in UTC, or at an offset that the city does not have.
    private string? CityZone(CityLayout? city, Sample sample)
    {
        if (city is null || Converts)
        {
            return null;
        }

        foreach (Sample.Cell cell in sample[TripField.PickupTime].Concat(sample[TripField.RequestTime]))
        {
            if (cell.Time.IsInstant && LocalClock.Of(city.TimeZone).Show(cell.Time).Milliseconds != cell.Time.Milliseconds)
            {
                return null;
            }
        }

        return city.TimeZone;
    }
}
