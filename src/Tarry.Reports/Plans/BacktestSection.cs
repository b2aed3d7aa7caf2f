using System.Globalization;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Backtesting;
using Tarry.Planning.Wording;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>The policies on the later days, and how well those days were predicted.</summary>
internal static class BacktestSection
{
    public static Html Of(Plan plan)
    {
        Backtest backtest = plan.Backtest;
        if (backtest.Prediction is not { } prediction)
        {
            return Parts.Paragraph(backtest.Verdict);
        }

        string periods = $"The whole plan was made again from {PlanReport.Span(backtest.EarlierDays[0], backtest.EarlierDays[^1])} alone, "
            + $"and tried on {PlanReport.Span(prediction.Days[0].Day, prediction.Days[^1].Day)}.";
        return Html.Join(
            Parts.Paragraph($"{periods} {backtest.Verdict}"),
            backtest.Policies.Count == 0 ? Parts.Charts(Days(prediction)) : Html.Join(
                Parts.Paragraph(Comparison(plan)),
                Parts.Notices([Backtest.Scope]),
                PlanReport.WideTable(Policies(plan)),
                PlanReport.Note(string.Join(' ', Footnotes(plan))),
                Parts.Charts(Gains(plan), Days(prediction))),
            PlanReport.WideTable(Accuracy(prediction, plan.Log.Currency)),
            PlanReport.Note($"Cell by cell, the misses add up to {Format.Percent(prediction.CellError, 0)} of the trips. "
                + "Part of that is chance, which no model can predict."));
    }

    private static string Comparison(Plan plan)
    {
        double trips = plan.Backtest.Policies[0].Trips.Mean;
        return "Against today's prices, " + Words.List(
        [
            .. plan.Backtest.Policies.Skip(1).Select(policy =>
                $"{ShortName(policy)} gives {Words.SignedSum(policy.ProfitChange.Mean, plan.Log.Currency)} a week "
                + $"at {Words.Change(trips, trips + policy.TripsChange.Mean)} trips"),
        ]) + ".";
    }

    private static string ShortName(PolicyResult policy) =>
        policy.Name switch { PolicyResult.Surge => "surge", PolicyResult.Planned => "the plan", _ => "the plan with menus" };

    private static DisplayTable Policies(Plan plan)
    {
        string Money(DailyEstimate amount) => Words.Range(amount.Mean, amount.Margin, plan.Log.Currency);
        static string Count(DailyEstimate count) =>
            $"{Format.Number(Math.Round(count.Mean))} ± {Format.Number(Math.Round(count.Margin))}".Replace('-', '−');
        static string Signed(double mean, string shown) => (mean > 0 ? "+" : "") + shown;
        return new DisplayTable(
            ["Policy", "Profit", "Against today", "Trips", "Against today", "Pay", "Mean wait, min"],
            [
                .. plan.Backtest.Policies.Select(policy => new[]
                {
                    policy.Label,
                    Money(policy.Profit),
                    policy.Name == PolicyResult.Today ? "" : Signed(policy.ProfitChange.Mean, Money(policy.ProfitChange)),
                    Count(policy.Trips),
                    policy.Name == PolicyResult.Today ? "" : Signed(Math.Round(policy.TripsChange.Mean), Count(policy.TripsChange)),
                    Money(policy.Pay),
                    string.Create(CultureInfo.InvariantCulture, $"{policy.WaitMinutes.Mean:N1} ± {policy.WaitMinutes.Margin:N1}"),
                }),
            ])
        {
            Title = "An average week, with 95% intervals",
        };
    }

    private static IEnumerable<string> Footnotes(Plan plan)
    {
        double chosen = plan.Backtest.Policies[^1].ChosenWaitMinutes;
        return
        [
            $"{Words.Count(plan.Backtest.Requests, "real request")} were replayed. The intervals are from one day to the next; "
                + "every policy meets the same customers, so the differences are tighter.",
            $"The surge rule adds {Format.Percent(plan.Prices.Settings.Backtest.Surge, 0)} to today's price and pay while no provider is free, "
                + "and makes no promise about trips.",
            .. chosen > 0 ? [$"With menus, {PlanSummary.Minutes(chosen)} of the mean wait is chosen by customers in return for a lower price."]
                : Array.Empty<string>(),
            .. plan.Backtest.Notes,
        ];
    }

    private static Figure Gains(Plan plan)
    {
        PolicyResult[] others = [.. plan.Backtest.Policies.Skip(1)];
        var bars =
            new Series("Profit against today", [.. others.Select((_, place) => (double)place)], [.. others.Select(policy => policy.ProfitChange.Mean)])
            {
                Style = SeriesStyle.Bars,
                Errors = [.. others.Select(policy => policy.ProfitChange.Margin)],
            };
        return new Figure("Profit against today's prices", "", $"{plan.Log.Currency ?? "Profit"} a week", [bars])
        {
            Categories = [.. others.Select(policy => Format.Label(policy.Name))],
            FromZero = true,
        };
    }

    private static Figure Days(Prediction prediction)
    {
        double[] places = [.. prediction.Days.Select((_, place) => (double)place)];
        Series[] series =
        [
            new("Real", places, [.. prediction.Days.Select(day => day.Trips)]) { Style = SeriesStyle.Bars, Color = 5 },
            new("Predicted", places, [.. prediction.Days.Select(day => day.PredictedTrips)]) { Style = SeriesStyle.Points, Color = 1 },
        ];
        int span = prediction.Days[^1].Day.DayNumber - prediction.Days[0].Day.DayNumber;
        string form = span < 14 ? "ddd d" : span < 365 ? "d MMM" : "d MMM yy";
        string[] names = [.. prediction.Days.Select(day => day.Day.ToString(form, CultureInfo.InvariantCulture))];
        return new Figure("Trips on the later days", "", "Trips", series)
        {
            Categories = names.Distinct().Count() == names.Length ? names : [.. prediction.Days.Select(day => Backtest.Day(day.Day))],
            FromZero = true,
        };
    }

    private static DisplayTable Accuracy(Prediction prediction, string? currency)
    {
        static string[] Row(string name, (double Predicted, double Actual) pair, Func<double, string> show) =>
            [name, show(pair.Predicted), show(pair.Actual), Format.Change(Prediction.Error(pair))];
        List<string[]> rows = [Row("Trips", prediction.Trips, count => Format.Number(Math.Round(count)))];
        if (prediction.Takings is { } takings)
        {
            rows.Add(Row("Takings", takings, amount => Words.Sum(amount, currency)));
        }

        return new DisplayTable(["The later days, at today's prices", "Predicted", "Real", "Miss"], rows);
    }
}
