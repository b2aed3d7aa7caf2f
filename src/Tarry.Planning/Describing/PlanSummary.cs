using Tarry.Output;
using Tarry.Planning.Stored;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Describing;

/// <summary>What to change and what it should bring, in plain words, for the terminal and the report alike.</summary>
internal sealed class PlanSummary(PlanDocument plan)
{
    private readonly Dictionary<string, string> labels = plan.Zones.DistinctBy(zone => zone.Key).ToDictionary(zone => zone.Key, zone => zone.Label);

    public bool ChangesNothing { get; } = plan.Cells.All(cell => Math.Max(Math.Abs(cell.PriceChange), Math.Abs(cell.WageChange)) < 1e-4);

    public bool IsPaidByTrip => plan.Fleet?.PaidByTrip ?? true;

    private double Gain => plan.Planned.Profit - plan.Today.Profit;

    public string LabelOf(StoredCell cell) => labels[cell.Zone];

    /// <summary>One line, with the range.</summary>
    public string Title()
    {
        if (plan.Thin)
        {
            return "This log is too thin for a firm plan";
        }

        if (ChangesNothing || plan.Outlook is not { } outlook)
        {
            return IsPaidByTrip ? "Keep today's prices and pay" : "Keep today's prices";
        }

        string range = outlook.ProfitChange is { } share ? Span(share) : $"{Signed(outlook.ProfitGain.Low)} to {Signed(outlook.ProfitGain.High)} a week";
        return outlook switch
        {
            _ when Gain < 0 => $"This plan would cost about {Money(Words.Roughly(-Gain))} of profit a week ({range})",
            _ when outlook.NeedsTest || plan.Backtest.Promise is { FallsShort: true, Found.Low: <= 0 } =>
                $"A plan to test: profit would change by {range}",
            _ => $"New prices{(IsPaidByTrip ? " and pay" : "")} would change profit by {range}",
        };
    }

    public IEnumerable<(string Topic, string Text)> Points()
    {
        (string Topic, string? Text)[] points =
        [
            ("What it brings", Outcome()),
            ("Where from", Source()),
            ("Prices", Advice("prices", "them", figures => figures.Price)),
            ("Pay", Advice("pay", "it", figures => figures.Wage)),
            ("Providers", Providers()),
            ("How sure", Doubt()),
            ("Zones", string.Join(' ', plan.Fleet?.Notes ?? [])),
            ("Menus", plan.Menus.Verdict),
            ("Backtest", plan.Backtest.Verdict),
        ];
        return points.Select(point => (point.Topic, Text: point.Text ?? "")).Where(point => point.Text.Length > 0);
    }

    public IReadOnlyList<Headline> Headlines()
    {
        Headline Tile(string label, Func<WeekTotals, double> amount, Func<double, string> show) =>
            new(label, Words.Change(amount(plan.Today), amount(plan.Planned)), $"{show(amount(plan.Today))} → {show(amount(plan.Planned))}");
        static string Count(double amount) => Format.Number(amount, 3);
        Headline profit = Tile("Profit a week", totals => totals.Profit, Money);
        Headline trips = Tile("Trips a week", totals => totals.Trips, Count);
        Headline wait = new("Modelled wait", Words.Minutes(plan.Planned.WaitMinutes), $"{Words.Minutes(plan.Today.WaitMinutes)} today");
        Headline earnings = Tile("Earnings an hour", totals => totals.EarningsPerHour, amount => Words.Price(amount, plan.Currency));
        return IsPaidByTrip ? [profit, trips, earnings, Tile("Provider hours", totals => totals.ProviderHours, Count), wait] : [profit, trips, wait];
    }

    private static string Span(ShareRange range) => $"{Format.Change(range.Low)} to {Format.Change(range.High)}";

    private static double Weight(StoredCell cell) => cell.HoursPerWeek * cell.Today.Trips;

    /// <summary>The change in what the same trips would cost or pay.</summary>
    private static double MeanChange(IEnumerable<StoredCell> cells, Func<CellFigures, double> amount) =>
        cells.Sum(cell => Weight(cell) * amount(cell.Today)) is > 0 and var today ? (cells.Sum(cell => Weight(cell) * amount(cell.Planned)) / today) - 1 : 0;

    private static string Against(double from, double to, string noun, string less)
    {
        double change = from > 0 ? (to / from) - 1 : 0;
        return Math.Abs(change) < 0.0005 ? $"the same {noun}" : $"{Format.Percent(Math.Abs(change))} {(change > 0 ? "more" : less)} {noun}";
    }

    private string Money(double amount) => Words.Sum(amount, plan.Currency);

    private string Signed(double amount) => Words.SignedSum(Words.Roughly(amount), plan.Currency);

    private InputSource? SourceOf(string input) => plan.Assumptions.GetValueOrDefault(input)?.Source;

    private string Outcome()
    {
        if (ChangesNothing)
        {
            string keep = IsPaidByTrip ? "Keep today's prices and pay" : "Keep today's prices";
            return plan.Cells.All(cell => cell.Held)
                ? $"{keep}: no cell has enough trips in the log to justify a change."
                : $"{keep}: the log shows no change within the guardrails that would do better.";
        }

        string range = plan.Outlook switch
        {
            { ProfitChange: { } share } => $" ({Format.Change(share.Estimate)}, in a range of {Span(share)})",
            { ProfitGain: var gain } => $" (in a range of {Signed(gain.Low)} to {Signed(gain.High)})",
            _ => "",
        };
        string trips = Against(plan.Today.Trips, plan.Planned.Trips, "trips", "fewer");
        string hours = Against(plan.Today.ProviderHours, plan.Planned.ProviderHours, "provider hours", "fewer");
        string totals = IsPaidByTrip ? $"{trips}, {hours} and {Against(plan.Today.Pay, plan.Planned.Pay, "pay in all", "less")}" : trips;
        string test = plan.Outlook is { NeedsTest: true } ? " The range reaches zero, so this is a plan to test: see \"tarry experiment design\"." : "";
        return $"The plan is expected to {(Gain >= 0 ? "add" : "cost")} {Money(Math.Abs(Gain))} of profit a week{range}, with {totals}.{test}";
    }

    private string? Source()
    {
        if (ChangesNothing)
        {
            return null;
        }

        static double Profit(CellFigures figures) => (figures.Price - figures.Wage) * figures.Trips;
        IGrouping<string, StoredCell>[] bands =
            [.. plan.Cells.GroupBy(cell => cell.When).OrderByDescending(band => band.Sum(cell => cell.HoursPerWeek * (Profit(cell.Planned) - Profit(cell.Today))))];
        string Terms(IGrouping<string, StoredCell> band)
        {
            string pay = IsPaidByTrip ? $", pay {Format.Change(MeanChange(band, figures => figures.Wage))}" : "";
            return $"{band.Key} (prices {Format.Change(MeanChange(band, figures => figures.Price))}{pay})";
        }

        string takings = $"Takings change by {Signed(Math.Round(plan.Planned.Takings - plan.Today.Takings))} a week";
        string sums = IsPaidByTrip ? $"{takings} and pay by {Signed(Math.Round(plan.Planned.Pay - plan.Today.Pay))}." : $"{takings}.";
        return bands.Length < 3 ? sums : $"{sums} Most is gained on {Terms(bands[0])} and {Terms(bands[1])}, and the least on {Terms(bands[^1])}.";
    }

    private string Advice(string noun, string pronoun, Func<CellFigures, double> amount)
    {
        ILookup<int, StoredCell> byDirection = plan.Cells.ToLookup(cell => StoredCell.Direction(MeanChange([cell], amount)));
        string By(IEnumerable<StoredCell> cells)
        {
            double change = Math.Abs(MeanChange(cells, amount));
            return $"by {Format.Percent(change, change < 0.01 ? 1 : 0)}";
        }

        string Way(int direction, string verb)
        {
            StoredCell[] moved = [.. byDirection[direction]];

            // The band or zone in which these cells move the most money.
            string Most(Func<StoredCell, string> name) => moved.GroupBy(name)
                .OrderByDescending(part => direction * MeanChange(part, amount) * part.Sum(Weight))
                .Select(part => $"{part.Key} ({Words.Count(part.Count(), "cell")}, {By(part)})")
                .First();
            return moved switch
            {
                [] => "",
                [var only] => $"{verb} in 1 cell, {By(moved)}: {LabelOf(only)} on {only.When}. ",
                _ => $"{verb} in {Words.Count(moved.Length, "cell")}, {By(moved)} on average. It matters most {Most(cell => "on " + cell.When)}"
                    + (labels.Count > 1 ? $" and {Most(cell => "for " + LabelOf(cell))}. " : ". "),
            };
        }

        return (Way(1, $"Raise {noun}") + Way(-1, $"Lower {(byDirection[1].Any() ? pronoun : noun)}")).TrimEnd();
    }

    private string Providers()
    {
        if (!IsPaidByTrip)
        {
            return "The fleet is not paid by the trip, so its size is taken as given and the plan has no advice on pay.";
        }

        string Hourly(WeekTotals totals) => Words.Price(totals.EarningsPerHour, plan.Currency);
        string after = ChangesNothing ? "" : $", and {Hourly(plan.Planned)} under the plan";
        bool isMeasured = SourceOf("utilization") == InputSource.Measured && SourceOf("payoutRatio") == InputSource.Measured;
        return $"Providers earn {Hourly(plan.Today)} for each hour at work today{after}{(isMeasured ? "" : "; the level rests on assumptions")}.";
    }

    private string? Doubt()
    {
        if (ChangesNothing || plan.Outlook is not { } outlook)
        {
            return null;
        }

        SensitivityCase[] cases = [.. plan.Sensitivity.Cases.Where(world => world.Input == outlook.MattersMost)];
        string input = outlook.MattersMost switch
        {
            "demandElasticity" => "how customers answer to price",
            "supplyElasticity" => "how providers answer to pay",
            "waitingCost" => "what waiting costs customers",
            _ => "how much of their time providers are idle",
        };
        double[] gains = [Gain, .. cases.Select(world => world.Gain)];
        int changes = plan.Sensitivity.Prices.Changes + plan.Sensitivity.Wages.Changes;
        string?[] sentences =
        [
            outlook.MattersMost is null
                ? null
                : $"The unmeasured input that matters most is {input}: that alone puts the gain between {Signed(gains.Min())} and "
                    + $"{Signed(gains.Max())} a week. Sampling error, and several doubts at once, make up the rest of the range.",
            $"{Format.Number(plan.Sensitivity.Prices.Surviving + plan.Sensitivity.Wages.Surviving)} of the {Words.Count(changes, "change")} are firm.",
            outlook.LongRunProfitChange is { } later
                ? $"Customers were measured over a short time, and may answer more over months; with that doubt the range is {Span(later)}."
                : null,
            SourceOf("fare") == InputSource.Assumed ? "The log has no fares, so every amount rests on your typical fare." : null,
            SourceOf("fare") != InputSource.Assumed && SourceOf("payoutRatio") == InputSource.Assumed && IsPaidByTrip
                ? "The log has no pay, so today's pay and profit rest on an assumed payout ratio."
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }
}
