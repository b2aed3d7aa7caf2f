using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>One attempt at giving a file's fields their columns, with what the user should be told if it stands.</summary>
internal sealed class ColumnChoice(LogSource source, Func<TripField, int, bool> isRefused)
{
    private const int FewestRowsToJudge = 30;
    private readonly Dictionary<TripField, int> places = [];
    private readonly Dictionary<TripField, Certainty> certainties = [];

    public LogSource Source => source;

    public LogHeader Header => source.Header;

    public List<string> Warnings { get; } = [];

    /// <summary>The columns of tips, tolls and taxes that the fare's column includes, and that are taken off it.</summary>
    public IReadOnlyList<int> FareExtras { get; set; } = [];

    /// <summary>In the order of the fields.</summary>
    public Dictionary<TripField, int> Places
    {
        get
        {
            // A dictionary that is only added to keeps its order, and costs a short run far less compiling than a sorted one.
            Dictionary<TripField, int> ordered = [];
            foreach (TripField each in Enum.GetValues<TripField>())
            {
                if (places.TryGetValue(each, out int place))
                {
                    ordered.Add(each, place);
                }
            }

            return ordered;
        }
    }

    /// <summary>The places of the columns that have no field yet.</summary>
    public IEnumerable<int> Unread =>
        Enumerable.Range(0, Header.Names.Count).Where(place => !places.ContainsValue(place) && !FareExtras.Contains(place));

    public int? this[TripField field] => places.TryGetValue(field, out int place) ? place : null;

    public Certainty CertaintyOf(TripField field) => certainties[field];

    public bool Has(TripField field) => places.ContainsKey(field);

    /// <summary>The user has named the field's column, or said that it has none.</summary>
    public bool IsNamed(TripField field) => source.Named.ContainsKey(field);

    public bool IsOpen(TripField field) => !Has(field) && !IsNamed(field);

    public ColumnContents Contents(int place) => source.Preview[place];

    public NameWords Name(int place) => Header.Names[place];

    public string Quoted(int place) => Format.Quoted(source.Table.Header[place]);

    /// <summary>The sentence that gives the command for reading the field from this column.</summary>
    public string Try(TripField field, int place) => source.Command.Try(("column", $"{field.Key()}={source.Table.Header[place]}"));

    /// <summary>The unread columns that may hold the field, by name and contents, best first.</summary>
    public IEnumerable<ColumnCandidate> Free(TripField field) =>
        Header.Candidates.Where(candidate => candidate.Field == field && CanTake(candidate));

    public bool CanTake(ColumnCandidate candidate) =>
        !places.ContainsValue(candidate.Place) && !isRefused(candidate.Field, candidate.Place) && Fits(candidate);

    public bool IsRefused(TripField field, int place) => isRefused(field, place);

    public void Take(ColumnCandidate candidate)
    {
        Table table = source.Table;
        int place = table.Single(table.PlacesOf(name => name.Equals(table.Header[candidate.Place], StringComparison.OrdinalIgnoreCase)));
        bool isSure = Name(place).Unknown == 0 && (candidate.IsClear || candidate.Score >= 60);
        Set(candidate.Field, place, isSure ? Certainty.Sure : Certainty.Likely);
    }

    /// <summary>Takes the best column for a field that is still open, if there is one.</summary>
    public void TakeBest(TripField field)
    {
        if (IsOpen(field) && Free(field).FirstOrDefault() is { } best)
        {
            Take(best);
        }
    }

    public void Set(TripField field, int place, Certainty certainty)
    {
        places[field] = place;
        certainties[field] = certainty;
    }

    public void Drop(TripField field) => places.Remove(field);

    /// <summary>The unit that a line of units or the column's name gives; empty if none does.</summary>
    public string UnitWord(TripField field) =>
        this[field] is { } place ? source.Table.UnitOf(place) ?? FieldNames.UnitWord(source.Table.Header[place], field) : "";

    /// <summary>The one unit that the fields' cells name, if any do.</summary>
    public string? OneUnitIn(Sample sample, TripField[] fields, Func<string, string?> unitIn, string remedy)
    {
        string? found = null;
        foreach (TripField field in fields)
        {
            foreach (Sample.Cell cell in sample[field]
                .Where(cell => cell.Number is not null && cell.Written.AsSpan().ContainsAnyExceptInRange(',', '9')))
            {
                string? unit = unitIn(cell.Written);
                found ??= unit;
                if (unit is not null && unit != found)
                {
                    string cause = $"{cell.Quoted} is in {unit}, but earlier cells are in {found}.";
                    throw new BadInputException(cause, remedy, source.Table.Place(cell.Line, places[field]), source.Table.Path);
                }
            }
        }

        return found;
    }

    // A clear name is believed here, so that cells that do not fit it are reported and not passed over in silence.
    private bool Fits(ColumnCandidate candidate)
    {
        bool isPlace = candidate.Field is TripField.Zone or TripField.Destination;
        bool mayBeOperator = candidate.Field == TripField.Driver && Name(candidate.Place).HasWord("provider", "partner", "agent");
        if (candidate.IsClear && (Header.City is not null || !(isPlace || mayBeOperator)))
        {
            return true;
        }

        ColumnContents cells = Contents(candidate.Place);
        NameWords name = Name(candidate.Place);
        return candidate.Field switch
        {
            TripField.RequestTime when name.Has(Sense.Hour) && cells.HoldsWholeNumbers(0, 23) => true,
            <= TripField.DropoffTime => cells.HoldsDatesWithTimes || cells.HoldsTimesOfDay,
            TripField.Date or TripField.CancelTime => cells.HoldsDates,
            TripField.Zone or TripField.Destination => HoldsPlaces(cells, candidate),
            TripField.Distance => cells.HoldsNumbers,
            TripField.Fare or TripField.Pay => cells.HoldsNumbers && !cells.HoldsYesOrNo,
            TripField.Duration or TripField.Wait => cells.HoldsDurations && !cells.HoldsDates,
            TripField.Status => cells.HoldsStatuses(source.Options.Statuses),
            TripField.Cancelled => cells.HoldsYesOrNo,
            TripField.Driver => cells.Values.Count != 1 || cells.Filled < FewestRowsToJudge,
            TripField.Customer => !cells.HoldsWholeNumbers(0, 9) || cells.Filled < FewestRowsToJudge,
            TripField.Id => cells.Filled > 0 && 20 * cells.Values.Count > cells.Filled,
            TripField.Count => cells.HoldsWholeNumbers(0, Limits.TripsInRow),
            TripField.Currency => cells.HoldsCurrencies || (name.Unknown == 0 && (name.Has(Sense.Id) || !cells.HoldsNumbers)),
            TripField.DayOfMonth => cells.HoldsWholeNumbers(1, 31),
            TripField.Month => cells.HoldsWholeNumbers(1, 12),
            TripField.Year => cells.HoldsWholeNumbers(1971, 2099),
            TripField.Weekday => cells.HoldsWeekdayNames || (name.Has(Sense.Weekday) && cells.HoldsWholeNumbers(0, 7)),
            _ => name.Has(Sense.Latitude | Sense.Longitude | Sense.X | Sense.Y) ? cells.HoldsDegrees : cells.HoldsPoints,
        };
    }

    // Zones repeat, as addresses and amounts seldom do.
    private bool HoldsPlaces(ColumnContents cells, ColumnCandidate candidate)
    {
        NameWords name = Name(candidate.Place);
        bool saysZone = name.Has(Sense.Zone | Sense.Station | Sense.District | Sense.Id) && candidate.IsClear;
        bool seldomRepeats = cells.Filled >= 100 && cells.Values.Count > 0.9 * cells.Filled;
        bool holdsFractions = cells.HoldsNumbers && !cells.HoldsWholeNumbers(double.MinValue, double.MaxValue);
        return !cells.HoldsPoints && (saysZone || !(cells.HoldsWrittenTimes || seldomRepeats || holdsFractions))
            && (candidate.IsClear || cells.Filled > 0);
    }
}
