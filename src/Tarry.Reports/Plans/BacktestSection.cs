using System.Globalization;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;
using Tarry.Reports.Pages;

namespace Tarry.Reports.Plans;

/// <summary>How well the later days were foreseen and replayed, and then what each policy earned on them.</summary>
internal static class BacktestSection
{
    public static Html Of(MadePlan made)
    {
        Backtest backtest = made.Document.Backtest;
        if (backtest is not { Prediction: { } prediction, Earlier: { } earlier, Later: { } later })
        {
            return Parts.Paragraph(backtest.Verdict);
        }

        string periods = $"The whole plan was made again from {PlanReport.Span(earlier.From, earlier.To)} alone, "
            + $"and tried on {PlanReport.Span(later.From, later.To)}.";
        return Html.Join(
            Parts.Paragraph($"{periods} {backtest.Verdict}"),
            PlanReport.WideTable(Accuracy(prediction, backtest.Fit, made.Document.Currency)),
            PlanReport.Note($"Cell by cell, the misses add up to {Format.Percent(prediction.CellError, 0)} of the trips. "
                + "Part of that is chance, which no model can predict."),
            Parts.Charts([Days(prediction), .. ByBand(backtest.Fit)]),
            backtest.Policies is { } policies ? Policies(made, policies) : Html.Empty);
    }

    private static string Label(string policy) => policy switch
    {
        PolicyResult.Today => "Today's prices",
        PolicyResult.Surge => "Simple surge",
        PolicyResult.Planned => "Planned prices",
        PolicyResult.Live => "Planned, with live prices",
        _ => "Planned, with menus",
    };

    private static Html Policies(MadePlan made, OrderedDictionary<string, PolicyResult> policies)
    {
        string? currency = made.Document.Currency;
        static string Signed(double mean, string shown) => (mean > 0 ? "+" : "") + shown;
        string Money(DailyEstimate amount) => Words.Range(amount.Mean, amount.Margin, currency);
        string MoneyChange(DailyEstimate? change) => change is { } amount ? Signed(amount.Mean, Money(amount)) : "";
        static string Count(DailyEstimate? change) => change is { } count
            ? Signed(Math.Round(count.Mean), $"{Format.Number(Math.Round(count.Mean))} ± {Format.Number(Math.Round(count.Margin))}".Replace('-', '−'))
            : "";
        string[] Row(string name, PolicyResult policy)
        {
            string[] changes =
                [MoneyChange(policy.ProfitChange), Count(policy.TripsChange), Count(policy.ProviderHoursChange), MoneyChange(policy.ProfitChangeAtEqualTotals)];
            string wait = string.Create(CultureInfo.InvariantCulture, $"{policy.WaitMinutes.Mean:N1} ± {policy.WaitMinutes.Margin:N1}");
            return [Label(name), Money(policy.Profit), .. changes.Select(change => name == PolicyResult.Today ? "" : change), wait];
        }

        var table = new DisplayTable(
            ["Policy", "Profit", "Against today", "Trips", "Provider hours", "Gain with both put back", "Mean wait, min"],
            [.. policies.Select(policy => Row(policy.Key, policy.Value))])
        {
            Title = "An average week, with 95% intervals",
        };
        return Html.Join(
            Parts.Notices([made.Document.Backtest.Scope ?? ""]),
            PlanReport.WideTable(table),
            PlanReport.Note(string.Join(' ', Footnotes(made, policies))),
            Parts.Charts(Gains(policies, currency)));
    }

    private static IEnumerable<string> Footnotes(MadePlan made, OrderedDictionary<string, PolicyResult> policies)
    {
        Backtest backtest = made.Document.Backtest;
        yield return $"{Words.Count(backtest.Requests ?? 0, "real request")} were replayed. The intervals are from one day to the next; "
            + "every policy meets the same customers, so the differences are tighter.";
        yield return "Any policy can buy profit by losing trips or provider hours. The gain to compare is what is left once all prices and pay "
            + "are shifted to put both back.";
        yield return $"The surge rule adds {Format.Percent(made.Options.Backtest.Surge, 0)} to today's price and pay while no provider is near.";
        if (policies.GetValueOrDefault(PolicyResult.Menus)?.ChosenWaitMinutes is > 0 and var chosen)
        {
            yield return $"With menus, {Words.Minutes(chosen)} of the mean wait is chosen by customers in return for a lower price.";
        }

        foreach (string note in backtest.Notes ?? [])
        {
            yield return note;
        }
    }

    private static Figure Gains(OrderedDictionary<string, PolicyResult> policies, string? currency)
    {
        DailyEstimate[] gains = [.. policies.Values.Skip(1).Select(policy => policy.ProfitChangeAtEqualTotals ?? policy.ProfitChange)];
        var bars = new Series("Gain", Places(gains.Length), [.. gains.Select(gain => gain.Mean)])
        {
            Style = SeriesStyle.Bars,
            Errors = [.. gains.Select(gain => gain.Margin)],
        };
        return new Figure("Gain over today, with trips and hours put back", "", $"{currency ?? "Profit"} a week", [bars])
        {
            Categories = [.. policies.Keys.Skip(1).Select(Format.Label)],
            FromZero = true,
        };
    }

    private static double[] Places(int count) => [.. Enumerable.Range(0, count).Select(place => (double)place)];

    private static Figure Beside(string title, string unit, string model, IReadOnlyList<string> names, IReadOnlyList<Forecast> pairs)
    {
        Series[] series =
        [
            new("Real", Places(pairs.Count), [.. pairs.Select(pair => pair.Actual)]) { Style = SeriesStyle.Bars, Color = 5 },
            new(model, Places(pairs.Count), [.. pairs.Select(pair => pair.Predicted)]) { Style = SeriesStyle.Points, Color = 1 },
        ];
        return new Figure(title, "", unit, series) { Categories = [.. names], FromZero = true };
    }

    private static Figure Days(Prediction prediction)
    {
        string[] Names(string form) => [.. prediction.Days.Select(day => day.Day.ToString(form, CultureInfo.InvariantCulture))];
        string[] names = Names((prediction.Days[^1].Day.DayNumber - prediction.Days[0].Day.DayNumber) switch
        {
            < 14 => "ddd d",
            < 365 => "d MMM",
            _ => "d MMM yy",
        });
        Forecast[] trips = [.. prediction.Days.Select(day => new Forecast(day.PredictedTrips, day.Trips))];
        return Beside("Trips on the later days", "Trips", "Predicted", names.Distinct().Count() == names.Length ? names : Names("O"), trips);
    }

    private static IEnumerable<Figure> ByBand(ReplayFit? fit)
    {
        (string Title, string Unit, Func<BandFit, Forecast?> Of)[] measures =
        [
            ("Waits at today's prices", "Minutes", band => band.WaitMinutes),
            ("Requests that found no provider", "%", band => band.Unserved is { } share ? new(100 * share.Predicted, 100 * share.Actual) : null),
        ];
        foreach ((string title, string unit, Func<BandFit, Forecast?> of) in measures)
        {
            BandFit[] bands = [.. (fit?.Bands ?? []).Where(band => of(band) is not null)];
            if (bands.Length > 0)
            {
                string[] names = [.. bands.Select(band => $"{(band.Days == DayKind.Weekend ? "Weekend " : "")}{Words.Hours(band.Hours)}")];
                yield return Beside(title, unit, "Replayed", names, [.. bands.Select(of).OfType<Forecast>()]);
            }
        }
    }

    private static DisplayTable Accuracy(Prediction prediction, ReplayFit? fit, string? currency)
    {
        static string[]? Row(string name, Forecast? pair, Func<double, string> show) =>
            pair is null ? null : [name, show(pair.Predicted), show(pair.Actual), pair.Actual > 0 ? Format.Change(pair.Error) : "–"];
        string[]?[] rows =
        [
            Row("Trips", prediction.Trips, count => Format.Number(Math.Round(count))),
            Row("Takings", prediction.Takings, amount => Words.Sum(amount, currency)),
            Row("Mean wait, in the replay", fit?.WaitMinutes, Words.Minutes),
            Row("Unserved, in the replay", fit?.Unserved, share => Format.Percent(share)),
        ];
        return new DisplayTable(["The later days, at today's prices", "Expected", "Real", "Miss"], [.. rows.OfType<string[]>()]);
    }
}
