using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Measuring;
using Tarry.Planning.Settings;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Calibrating;

/// <summary>Where a figure comes from. Plans store these by name.</summary>
internal enum Source
{
    Measured,
    Fitted,
    Assumed,
}

/// <summary>One figure that the plan rests on.</summary>
/// <param name="Key">Its name in plan.json, and its setting where it has one.</param>
/// <param name="Label">For people.</param>
/// <param name="Value">Over the whole log.</param>
/// <param name="Shown">The value with its unit.</param>
/// <param name="Source">Where it comes from.</param>
/// <param name="Note">How it was found.</param>
internal sealed record PlanInput(string Key, string Label, double Value, string Shown, Source Source, string Note)
{
    private const string YourSetting = "Your setting.";

    public JsonObject ToJson() => new() { ["value"] = Value, ["source"] = Source.Key(), ["note"] = Note };

    public static IEnumerable<PlanInput> Of(Calibration calibration, AssumptionSettings given) =>
        [.. OfTrips(calibration, given), .. OfResponses(calibration, given)];

    public static IEnumerable<PlanInput> OfMenus(MenuSettings menus)
    {
        static PlanInput Assumed(string key, double value, string shown, string note) =>
            new(key, SettingsFields.Menus.Fields.First(field => field.Name == key).Label, value, shown, Source.Assumed, note);
        static PlanInput Share(string key, double value, string note) => Assumed(key, value, Format.Percent(value, 0), note);
        return
        [
            Share("rushShare", menus.RushShare, "For menus: customers who will neither wait nor share."),
            Assumed("patience", menus.Patience, $"{Format.Number(menus.Patience)} min",
                "For menus: the longest that the others will wait for a lower price."),
            Share("patientCost", menus.PatientCost, "For menus: as a share of the mean cost of waiting. Those in a rush make up the difference."),
            Share("detourCost", menus.DetourCost, "For shared rides: what sharing costs the average patient rider, as a share of the fare."),
            Share("detourPay", menus.DetourPay, "For shared rides: the time and pay that each further rider adds to the trip."),
            Assumed("seats", menus.Seats, Format.Number(menus.Seats), "For shared rides: the most riders in one trip."),
        ];
    }

    private static IEnumerable<PlanInput> OfTrips(Calibration calibration, AssumptionSettings given)
    {
        LogSummary log = calibration.Evidence.Log;
        IReadOnlyList<ObservedCell> cells = calibration.Cells;
        CellSums all = CellSums.Of(calibration.Evidence.Sums);
        double PerTrip(Func<ObservedCell, double> amount) => cells.Sum(cell => cell.Rows * amount(cell)) / all.Trips;
        string Known(Mean amount) => amount.Count == all.Trips
            ? "The mean in each cell."
            : $"The mean in each cell. {Format.Percent(Math.Floor(1000.0 * amount.Count / all.Trips) / 1000)} of trips have it; "
                + "the rest are judged by their other amounts.";
        static string Minutes(double minutes) => $"{Format.Number(minutes, 3)} min";

        double rate = cells.Sum(cell => cell.HoursPerWeek * cell.Trips) / calibration.HoursCovered;
        string sample = log.SampleRate < 1 ? $", scaled up from a sample of 1 in {Format.Number(1 / log.SampleRate)}" : "";
        yield return new("trips", "Trips", rate, $"{Format.Number(rate, 3)} an hour", Source.Measured, $"Completed trips over the hours covered{sample}.");

        string fare = Words.Price(calibration.MeanPrice, log.Currency);
        yield return all.Fare.Count > 0
            ? new("fare", "Fare", calibration.MeanPrice, fare, Source.Measured, Known(all.Fare))
            : new("fare", "Fare", calibration.MeanPrice, fare, Source.Assumed, "The log has no fares, so your typical fare stands for every trip.");

        double ratio = PerTrip(cell => cell.Wage) / calibration.MeanPrice;
        (Source source, string note) = all.PayoutRatio is not null ? (Source.Measured, "Pay over fares in each cell, among the trips that have both.")
            : all.Pay.Count > 0 ? (Source.Assumed, "The log's pay over your typical fare.")
            : (Source.Assumed, given.PayoutRatio is null
                ? "The log has no pay. This is the ratio of New York's ride-hailing trips in April 2020."
                : YourSetting);
        yield return new("payoutRatio", "Payout ratio", ratio, Format.Number(ratio, 3), source, note);

        if (all.MeanDistance is { } distance)
        {
            string unit = log.DistanceUnit == "mile" ? "miles" : log.DistanceUnit ?? "";
            yield return new("distance", "Distance", distance, $"{Format.Number(distance, 3)} {unit}".TrimEnd(), Source.Measured, Known(all.Distance));
        }

        double minutes = 60 * PerTrip(cell => cell.Duration);
        yield return all.Seconds.Count > 0
            ? new("duration", "Duration", minutes, Minutes(minutes), Source.Measured, Known(all.Seconds))
            : new("duration", "Duration", minutes, Minutes(minutes), Source.Assumed, given.TypicalDuration is null
                ? "The log has no durations."
                : YourSetting);

        if (all.WaitSeconds.Value / 60 is { } wait)
        {
            yield return new(
                "wait", "Wait for pickup", wait, Minutes(wait), Source.Measured, "It includes the drive to the customer, which no price changes.");
        }

        if (all.Unserved + all.Cancelled > 0)
        {
            double requests = all.Trips + all.Unserved + all.Cancelled, unserved = all.Unserved / requests, cancelled = all.Cancelled / requests;
            yield return new(
                "unserved", "Requests with no provider", unserved, Format.Percent(unserved), Source.Measured, "They show where providers are scarce.");
            yield return new("cancelled", "Requests cancelled", cancelled, Format.Percent(cancelled), Source.Measured, "They are not counted as trips.");
        }
    }

    private static IEnumerable<PlanInput> OfResponses(Calibration calibration, AssumptionSettings given)
    {
        string? currency = calibration.Evidence.Log.Currency;
        double demand = calibration.DemandElasticity;
        (Source source, string note) = calibration is { FittedDemand: not null, Offers: { Valuation: { } valuation } offers }
            ? (Source.Fitted,
                $"The mean at today's prices, of the {valuation.Family} willingness to pay fitted to {Words.Count(offers.Log.Used, "offer")}.")
            : (Source.Assumed, $"Prices 10% higher lose {Format.Percent(demand / 10)} of trips. "
                + (given.DemandElasticity is null ? "A trip log cannot show it." : YourSetting));
        yield return new("demandElasticity", "Demand elasticity", -demand, "−" + Format.Number(demand, 2), source, note);

        (source, note) = given.WaitingCost is not null ? (Source.Assumed, YourSetting)
            : calibration.FittedWaitingCost is { } value
                ? (Source.Fitted,
                    $"The value of time in the offers; 95% interval {Words.Price(value.Low, currency)} to {Words.Price(value.High, currency)}.")
            : (Source.Assumed, "19 dollars an hour, after Goldszmidt et al."
                + (calibration.ScalesWaitingCost ? ", scaled by your mean fare over one of 17 dollars." : ""));
        yield return new(
            "waitingCost", "Cost of waiting", calibration.WaitingCost, $"{Words.Price(calibration.WaitingCost, currency)} an hour", source, note);

        double supply = calibration.SupplyElasticity;
        (source, note) = calibration.SupplyFit is { } fit
            ? (Source.Fitted, $"From how providers and pay vary together over each zone's hours; standard error {Format.Number(fit.StandardError, 2)}.")
            : (Source.Assumed, $"Hourly earnings 1% higher bring {Format.Number(supply, 2)}% more providers. "
                + (given.SupplyElasticity is not null ? YourSetting
                    : calibration.UsesCounts ? "The log's providers and pay do not pin it down." : "The log does not count providers."));
        yield return new("supplyElasticity", "Supply elasticity", supply, Format.Number(supply, 2), source, note);

        (source, note) = calibration.UsesCounts
            ? (Source.Fitted, "Each zone's supply curve is scaled to the hours in which its providers took a job.")
            : (Source.Assumed, "Each zone's supply curve is scaled to keep providers busy "
                + $"{Format.Percent(given.Utilization ?? Calibration.UsualUtilization, 0)} of the time"
                + (given.Utilization is null && calibration.Cells[0].Wait is not null ? ", or less where the measured waits require." : "."));
        note += calibration.OffCurve == 0 ? "" : $" Cells moved off it by unserved requests or too long a queue: {Format.Number(calibration.OffCurve)}.";
        yield return new("utilization", "Utilisation", calibration.Utilization, Format.Percent(calibration.Utilization, 0), source, note);
    }
}
