using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Calibrating;

/// <summary>The figures that a plan rests on, each by its name in plan.json, which is also its setting's where it has one.</summary>
internal sealed class PlanInputList
{
    public const string YourSetting = "Your setting.";

    /// <summary>Starts with those that every method has.</summary>
    public PlanInputList(PlanBasis basis)
    {
        CellSums all = CellSums.Of(basis.Evidence.Sums);
        AddMoney(basis, all);
        AddTimes(basis, all);
        AddDemand(basis);
        if (basis.IsPaidByTrip)
        {
            AddSupply(basis);
        }
    }

    public OrderedDictionary<string, PlanInput> Inputs { get; } = [];

    public void Set(string key, string label, double value, string shown, InputSource source, string note) =>
        Inputs[key] = new PlanInput(value, source, note) { Label = label, Shown = shown };

    public void AddMenus(MenuSettings menus)
    {
        void Assume(string key, double value, string shown, string note) =>
            Set(key, SettingsFields.Menus.Fields.First(field => field.Name == key).Label, value, shown, InputSource.Assumed, note);
        void Share(string key, double value, string note) => Assume(key, value, Format.Percent(value, 0), note);
        Share("rushShare", menus.RushShare, "For menus: customers who will neither wait nor share.");
        Assume("patience", menus.Patience, Minutes(menus.Patience), "For menus: the longest that the others will wait for a lower price.");
        Share("patientCost", menus.PatientCost, "For menus: as a share of the mean cost of waiting. Those in a rush make up the difference.");
        Share("detourCost", menus.DetourCost, "For shared rides: what sharing costs the average patient rider, as a share of the fare.");
        Share("detourPay", menus.DetourPay, "For shared rides: the time and pay that each further rider adds to the trip.");
        Assume("seats", menus.Seats, Format.Number(menus.Seats), "For shared rides: the most riders in one trip.");
    }

    private static string Minutes(double minutes) => $"{Format.Number(minutes, 3)} min";

    private static string Known(Mean amount, long trips) => amount.Count == trips
        ? "The mean in each cell."
        : $"The mean in each cell. {Format.Percent(Math.Floor(1000.0 * amount.Count / trips) / 1000)} of trips have it; "
            + "the rest are judged by their other amounts.";

    private static string Over(TimeSpan horizon, string single)
    {
        if (horizon <= TimeSpan.Zero)
        {
            return single;
        }

        return horizon.TotalDays < 2 ? $"{Format.Number(horizon.TotalHours, 2)} h" : $"{Format.Number(horizon.TotalDays, 2)} days";
    }

    private void AddMoney(PlanBasis basis, in CellSums all)
    {
        LogSummary log = basis.Log;
        double rate = basis.Cells.Sum(cell => cell.HoursPerWeek * cell.Trips) / basis.HoursCovered;
        string sample = log.SampleRate < 1 ? $", scaled up from a sample of 1 in {Format.Number(1 / log.SampleRate)}" : "";
        Set("trips", "Trips", rate, $"{Format.Number(rate, 3)} an hour", InputSource.Measured, $"Completed trips over the hours covered{sample}.");

        (InputSource source, string note) = all.Fare.Sum > 0
            ? (InputSource.Measured, Known(all.Fare, all.Trips))
            : (InputSource.Assumed, "The log has no fares, so your typical fare stands for every trip.");
        Set("fare", "Fare", basis.MeanPrice, Words.Price(basis.MeanPrice, log.Currency), source, note);

        double ratio = basis.Cells.Sum(cell => cell.Rows * cell.Wage) / all.Trips / basis.MeanPrice;
        (source, note) = all switch
        {
            { PayoutRatio: not null } => (InputSource.Measured, "Pay over fares in each cell, among the trips that have both."),
            { Pay.Count: > 0 } => (InputSource.Assumed, "The log's pay over your typical fare."),
            _ when !basis.IsPaidByTrip => (InputSource.Assumed, "Nobody is paid by the trip, so profit here is takings."),
            _ when basis.Options.Assumptions.PayoutRatio is not null => (InputSource.Assumed, YourSetting),
            _ => (InputSource.Assumed, "The log has no pay. This is the ratio of New York's ride-hailing trips in April 2020."),
        };
        Set("payoutRatio", "Payout ratio", ratio, Format.Number(ratio, 3), source, note);
    }

    private void AddTimes(PlanBasis basis, in CellSums all)
    {
        if (all.MeanDistance is { } distance)
        {
            string unit = basis.Log.DistanceUnit == "mile" ? "miles" : basis.Log.DistanceUnit ?? "";
            Set("distance", "Distance", distance, $"{Format.Number(distance, 3)} {unit}".TrimEnd(), InputSource.Measured, Known(all.Distance, all.Trips));
        }

        double minutes = 60 * basis.Cells.Sum(cell => cell.Rows * cell.Duration) / all.Trips;
        string assumed = basis.Options.Assumptions.TypicalDuration is null ? "The log has no durations." : YourSetting;
        (InputSource source, string note) = all.Seconds.Count > 0 ? (InputSource.Measured, Known(all.Seconds, all.Trips)) : (InputSource.Assumed, assumed);
        Set("duration", "Duration", minutes, Minutes(minutes), source, note);

        if (all.WaitSeconds.Value / 60 is { } wait)
        {
            Set("wait", "Wait for pickup", wait, Minutes(wait), InputSource.Measured, "From request to pickup, the drive to the customer included.");
        }

        if (all.Unserved + all.Cancelled > 0)
        {
            double requests = all.Trips + all.Unserved + all.Cancelled;
            void Share(string key, string label, double share, string why) => Set(key, label, share, Format.Percent(share), InputSource.Measured, why);
            Share("unserved", "Requests with no provider", all.Unserved / requests, "They show where providers are scarce.");
            Share("cancelled", "Requests cancelled", all.Cancelled / requests, "They are not counted as trips.");
        }
    }

    private void AddDemand(PlanBasis basis)
    {
        AssumptionSettings given = basis.Options.Assumptions;
        double elasticity = basis.DemandElasticity;
        string meaning = $"Prices 10% higher lose {Format.Percent(-elasticity / 10)} of trips.";
        (InputSource source, string note) = basis.Demand is { } demand
            ? (basis.Measured.DemandSource, $"From {demand.Source}, over {Over(demand.Horizon, "single quotes")}; 95% interval "
                + $"{Words.Elasticity(demand.Overall.Low)} to {Words.Elasticity(demand.Overall.High)}. Each cell is priced by its own.")
            : (InputSource.Assumed, given.DemandElasticity is null ? "A trip log cannot show it." : YourSetting);
        Set("demandElasticity", "Demand elasticity", elasticity, Words.Elasticity(elasticity), source, $"{meaning} {note}");

        string Money(double amount) => Words.Price(amount, basis.Log.Currency);
        string usual = "19 dollars an hour, after Goldszmidt et al." + (basis.ScalesWaitingCost ? ", scaled by your mean fare over one of 17 dollars." : "");
        (source, note) = basis.MeasuredWaitingCost is { } cost
            ? (InputSource.Fitted, $"The value of time in the offers; 95% interval {Money(cost.Low)} to {Money(cost.High)}.")
            : (InputSource.Assumed, given.WaitingCost is null ? usual : YourSetting);
        Set("waitingCost", "Cost of waiting", basis.WaitingCost, $"{Money(basis.WaitingCost)} an hour", source, note);
    }

    private void AddSupply(PlanBasis basis)
    {
        const string NotInLog = "A trip log cannot show it: providers come when demand does, whatever they are paid.";
        double elasticity = basis.SupplyElasticity;
        string meaning = $"Hourly earnings 1% higher bring {Format.Number(elasticity, 2)}% more providers.";
        (InputSource source, string note) = basis.Supply is { } supply
            ? (basis.Measured.SupplySource, $"From {supply.Source}, over {Over(supply.Horizon, "single offers")}; it lies from "
                + $"{Words.Elasticity(supply.Elasticity.Low)} to {Words.Elasticity(supply.Elasticity.High)}. Over months it may be far higher.")
            : (InputSource.Assumed, basis.Options.Assumptions.SupplyElasticity is null ? NotInLog : YourSetting);
        Set("supplyElasticity", "Supply elasticity", elasticity, Words.Elasticity(elasticity), source, $"{meaning} {note}");
    }
}
