using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Markets;
using Tarry.Planning.Pricing;
using Tarry.Planning.Wording;

namespace Tarry.Planning;

/// <summary>What to change and what it should bring, in plain words, for the terminal and the report alike.</summary>
internal static class PlanSummary
{
    public static IEnumerable<string> Sentences(Plan plan) => Points(plan).Select(point => point.Text);

    public static IEnumerable<(string Topic, string Text)> Points(Plan plan)
    {
        (string Topic, string? Text)[] points =
        [
            ("What it brings", Outcome(plan)),
            ("Prices", Advice(plan, "prices", "them", state => state.Price)),
            ("Pay", Advice(plan, "pay", "it", state => state.Wage)),
            ("Menus", plan.Menus.Verdict),
            ("How sure", Doubt(plan)),
            ("Backtest", plan.Backtest.Verdict),
        ];
        return points.Select(point => (point.Topic, point.Text ?? "")).Where(point => point.Item2.Length > 0);
    }

    public static bool ChangesNothing(Plan plan) => plan.Cells.All(cell => Math.Max(Math.Abs(cell.PriceChange), Math.Abs(cell.WageChange)) < 1e-4);

    public static IReadOnlyList<Headline> Headlines(Plan plan)
    {
        (Totals today, Totals planned, string? currency) = (plan.Prices.Today, plan.Prices.Planned, plan.Log.Currency);
        Headline Tile(string label, Func<Totals, double> amount, Func<double, string> show) =>
            new(label, Words.Change(amount(today), amount(planned)), $"{show(amount(today))} → {show(amount(planned))}");
        static string Count(double amount) => Format.Number(amount, 3);
        return
        [
            Tile("Profit a week", totals => totals.Profit, amount => Words.Sum(amount, currency)),
            Tile("Trips a week", totals => totals.Trips, Count),
            Tile("Pay a week", totals => totals.Pay, amount => Words.Sum(amount, currency)),
            Tile("Provider hours", totals => totals.ProviderHours, Count),
            new("Modelled wait", Minutes(planned.MeanWaitMinutes), $"{Minutes(today.MeanWaitMinutes)} today"),
        ];
    }

    public static string Minutes(double minutes) =>
        minutes < 1 ? $"{Format.Number(Math.Round(60 * minutes))} s" : $"{Format.Number(Math.Round(minutes, 1), 3)} min";

    /// <summary>The change in what the same trips would cost or pay.</summary>
    private static double MeanChange(IEnumerable<PlannedCell> cells, Func<CellState, double> amount) =>
        (cells.Sum(cell => Weight(cell) * amount(cell.Planned)) / cells.Sum(cell => Weight(cell) * amount(cell.Today))) - 1;

    private static double Weight(PlannedCell cell) => cell.Observed.HoursPerWeek * cell.Today.Trips;

    private static string Outcome(Plan plan)
    {
        (Totals today, Totals planned) = (plan.Prices.Today, plan.Prices.Planned);
        if (ChangesNothing(plan))
        {
            return plan.Cells.All(cell => cell.IsHeld)
                ? "Keep today's prices and pay: no cell has enough trips in the log to justify a change."
                : "Keep today's prices and pay: no change within the guardrails does better.";
        }

        double gain = planned.Profit - today.Profit;
        string share = today.Profit > 0 ? $" ({Words.Change(today.Profit, planned.Profit)})" : "";
        static string Against(double from, double to, string noun, string more, string less) => (to / from) - 1 is var change && Math.Abs(change) < 0.0005
            ? $"the same {noun}"
            : $"{Format.Percent(Math.Abs(change))} {(change > 0 ? more : less)} {noun}";
        return $"The plan is expected to {(gain >= 0 ? "add" : "cost")} {Words.Sum(Math.Abs(gain), plan.Log.Currency)} of profit a week{share}, with "
            + $"{Against(today.Trips, planned.Trips, "trips", "more", "fewer")}, "
            + $"{Against(today.ProviderHours, planned.ProviderHours, "provider hours", "more", "fewer")} "
            + $"and {Against(today.Pay, planned.Pay, "pay in all", "more", "less")}.";
    }

    private static string Advice(Plan plan, string noun, string pronoun, Func<CellState, double> amount)
    {
        ILookup<int, PlannedCell> byDirection = plan.Cells.ToLookup(cell => PlannedCell.Direction((amount(cell.Planned) / amount(cell.Today)) - 1));
        string Way(int direction, string verb)
        {
            PlannedCell[] moved = [.. byDirection[direction]];
            string By(IEnumerable<PlannedCell> cells) => Math.Abs(MeanChange(cells, amount)) is var change && change < 0.001
                ? "by under 0.1%"
                : $"by {Format.Percent(change, change < 0.01 ? 1 : 0)}";

            // The band or zone in which these cells move the most money.
            string Most(Func<PlannedCell, string> name) => moved.GroupBy(name)
                .OrderByDescending(part => direction * MeanChange(part, amount) * part.Sum(Weight))
                .Select(part => $"{part.Key} ({Words.Count(part.Count(), "cell")}, {By(part)})")
                .First();
            return moved switch
            {
                [] => "",
                [var only] => $"{verb} in 1 cell, {By(moved)}: {only.Observed.Zone.Label} on {only.Observed.When}. ",
                _ => $"{verb} in {Words.Count(moved.Length, "cell")}, {By(moved)} on average. It matters most {Most(cell => "on " + cell.Observed.When)}"
                    + (plan.Cells.DistinctBy(cell => cell.Observed.Zone.Key).Count() > 1 ? $" and {Most(cell => "in " + cell.Observed.Zone.Label)}. " : ". "),
            };
        }

        return (Way(1, $"Raise {noun}") + Way(-1, $"Lower {(byDirection[1].Any() ? pronoun : noun)}")).TrimEnd();
    }

    private static string? Doubt(Plan plan)
    {
        if (ChangesNothing(plan))
        {
            return null;
        }

        double[] gains = [.. plan.Sensitivity.Cases.Select(world => world.Planned.Profit - world.Today.Profit)];
        IEnumerable<bool?> changes = plan.Sensitivity.PriceSurvives.Concat(plan.Sensitivity.WageSurvives);
        return "If customers or providers are half or twice as sensitive as taken here, profit changes by "
            + $"{Words.SignedSum(gains.Min(), plan.Log.Currency)} to "
            + $"{Words.SignedSum(gains.Max(), plan.Log.Currency)} a week, and {Format.Number(changes.Count(change => change is true))} of the "
            + $"{Words.Count(changes.Count(change => change is not null), "change")} still point the same way."
            + (!plan.Log.Measures.ContainsKey(TripField.Fare) ? " The log has no fares, so every amount rests on your typical fare."
                : !plan.Log.Measures.ContainsKey(TripField.Pay) ? " The log has no pay, so today's pay and profit rest on an assumed payout ratio." : "");
    }
}
