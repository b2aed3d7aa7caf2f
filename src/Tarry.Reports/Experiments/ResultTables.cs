using Tarry.Output;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Experiments;
using Tarry.Planning.Experiments.Analysis;
using Tarry.Planning.Wording;

namespace Tarry.Reports.Experiments;

/// <summary>An experiment's results in words and tables, for the terminal, its report and the workbench.</summary>
internal sealed class ResultTables(ExperimentResults results)
{
    private static readonly Metric[] Leading = [Metric.Profit, Metric.Trips, Metric.Wait];

    public string Lead => $"{Dates.Span(results.From, results.From.AddDays(results.Days - 1))}: " + results switch
    {
        { Finished: true } => "finished.",
        { StoppedEarly: true } => $"stopped on day {results.DaysRead + 1} of {results.Days}.",
        _ => $"{results.DaysRead} of {Words.Count(results.Days, "day")} read.",
    };

    public static string NameOf(LocalElasticity local) =>
        local.Zone ?? $"{(local.Weekend ? "Weekends" : "Weekdays")} {Words.Hours(local.Hours)}";

    public IEnumerable<Headline> Headlines()
    {
        if (results.DemandElasticity?.Overall is { } demand)
        {
            yield return new("Demand elasticity", Verdicts.Elasticity(demand.Value), Range(demand.Low, demand.High));
        }

        if (results.SupplyElasticity is { } supply)
        {
            yield return new("Provider hours to pay", Verdicts.Elasticity(supply.Estimate), Range(supply.Low, supply.High));
        }

        foreach (Metric outcome in Leading.Where(results.Effects.ContainsKey))
        {
            Effect effect = results.Effects[outcome];
            yield return new(
                $"{OutcomeNames.Of(outcome)}, {results.Comparisons[0].Treated} against {results.Comparisons[0].Control}",
                Format.Change(effect.Estimate),
                $"{Format.Change(effect.Low)} to {Format.Change(effect.High)}");
        }
    }

    public IEnumerable<DisplayTable> Effects() =>
        results.Comparisons.Where(comparison => comparison.Effects.Count > 0).Select(EffectsOf);

    public DisplayTable EffectsOf(Comparison comparison) => new(
        ["In an average week", Capital(comparison.Control), Capital(comparison.Treated), "Change", "95% range"],
        [
            .. comparison.Effects.Select(effect => new[]
            {
                OutcomeNames.Of(effect.Key),
                Level(effect.Key, effect.Value.Control),
                Level(effect.Key, effect.Value.Treated),
                OutcomeNames.Change(effect.Key, effect.Value.Estimate),
                $"{OutcomeNames.Change(effect.Key, effect.Value.Low)} to {OutcomeNames.Change(effect.Key, effect.Value.High)}",
            }),
        ]);

    /// <summary>What each elasticity is of, and over how long.</summary>
    public IEnumerable<string> Horizons()
    {
        if (results.DemandElasticity is { } demand)
        {
            yield return $"Demand was measured from {demand.Source}, over prices that lasted {Dates.Length(demand.Horizon.TotalHours)}. "
                + "A lasting change moves customers more.";
            ElasticitySpread spread = demand.Spread;
            yield return spread == default
                ? "Zones and hours do not clearly differ, so all get the one figure."
                : $"With noise taken out, its standard deviation is {Verdicts.Elasticity(spread.Zones)} between zones "
                    + $"and {Verdicts.Elasticity(spread.Bands)} between bands of hours. Each is shrunk toward the whole by its own noise.";
            if (demand.WaitingCost is { } cost)
            {
                yield return $"Customers value waiting at {Words.Sum(cost.Value, results.Currency)} an hour "
                    + $"({Words.Sum(cost.Low, results.Currency)} to {Words.Sum(cost.High, results.Currency)}).";
            }
        }

        if (results.SupplyElasticity is { } supply)
        {
            string earnings = supply.ToEarnings is { } found
                ? $" To earnings an hour it is {Verdicts.Elasticity(found.Estimate)} ({Range(found.Low, found.High)})."
                : "";
            yield return $"Supply was measured over pay that lasted {Dates.Length(supply.HorizonHours)}; in months, "
                + $"more providers would join.{earnings}";
        }
    }

    public IEnumerable<DisplayTable> Elasticities()
    {
        static string[] Row(string name, double estimate, double low, double high) =>
            [name, Verdicts.Elasticity(estimate), Range(low, high)];
        static string[] RowOf(LocalElasticity part) => Row(NameOf(part), part.Elasticity.Value, part.Elasticity.Low, part.Elasticity.High);
        if (results.DemandElasticity is { } demand && demand.Spread != default)
        {
            foreach ((string name, IReadOnlyList<LocalElasticity> parts) in new[] { ("Zone", demand.Zones), ("Hours", demand.Bands) })
            {
                if (parts.Count > 1)
                {
                    yield return new([name, "Demand elasticity", "95% range"], [.. parts.Select(RowOf)]);
                }
            }
        }

        if (results.SupplyElasticity?.Bands is { } bands && bands.DistinctBy(band => band.Estimate).Count() > 1)
        {
            yield return new(
                ["Hours", "Provider hours to pay", "95% range"],
                [.. bands.Select(band => Row(Words.Hours(band.Hours), band.Estimate, band.Low, band.High))]);
        }
    }

    public IEnumerable<string> Checks()
    {
        foreach (Comparison comparison in results.Comparisons)
        {
            foreach ((string terms, ScheduleCheck? check) in new[] { ("Prices", comparison.Prices), ("Pay", comparison.Wages) })
            {
                if (check is { Compliance: Compliance.Followed, Delivered: { } delivered })
                {
                    yield return $"{terms} followed the schedule: for trips of like length, "
                        + $"the arms differed by {Format.Percent(delivered.Estimate, 0)} "
                        + $"of what was set ({Format.Percent(delivered.Low, 0)} to {Format.Percent(delivered.High, 0)}).";
                }
            }

            string subject = $"The comparison of {comparison.Control} with {comparison.Treated}";
            yield return comparison.Requests == 0
                ? $"{subject} has nothing to rest on yet: a request counts once the log covers its whole block."
                : $"{subject} rests on {Words.Count(comparison.Requests, "request")}, "
                    + $"and its errors on {Words.Count(comparison.Coins, "independent draw")}.";
        }
    }

    private static string Range(double low, double high) => $"{Verdicts.Elasticity(low)} to {Verdicts.Elasticity(high)}";

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private string Level(Metric outcome, double level) => outcome switch
    {
        Metric.Profit or Metric.Pay or Metric.Revenue => Words.Sum(level, results.Currency),
        Metric.Wait => $"{Format.Number(level, 3)} min",
        Metric.Unserved => Format.Percent(Math.Max(0, level), 2),
        _ => Format.Number(Math.Round(level)),
    };
}
