using Tarry.Mechanisms;
using Tarry.Output;

namespace Tarry.Simulation;

/// <summary>One event, what the mechanism decided, and its state just before and just after.</summary>
internal sealed record TraceStep(
    MarketEvent Event, IReadOnlyList<Decision> Decisions, IReadOnlyList<Gauge> Before, IReadOnlyList<Gauge> After);

/// <summary>The first events of one run, for a CSV file or a timeline.</summary>
internal sealed class Trace
{
    public const int MostSteps = 100_000;
    private const int StepsDrawn = 240;
    private readonly List<TraceStep> steps = [];

    public IReadOnlyList<TraceStep> Steps => steps;

    public bool IsFull => steps.Count == MostSteps;

    /// <summary>Whether somebody waited and was then served, without which a timeline is flat.</summary>
    public bool IsEventful
    {
        get
        {
            var accepted = new Dictionary<long, double>();
            foreach (TraceStep step in steps)
            {
                if (step.Event.Kind == EventKind.Accept)
                {
                    accepted[step.Event.Party] = step.Event.Time;
                }

                if (step.Decisions.Any(made => made.Kind == DecisionKind.Serve && made.Time > accepted.GetValueOrDefault(made.Party)))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Applies the event to the mechanism, and records it if there is room.</summary>
    public void Apply(Mechanism mechanism, MarketEvent happening, Decisions decisions)
    {
        IReadOnlyList<Gauge>? before = IsFull ? null : mechanism.Gauges(Math.Min(happening.Time, mechanism.NextDue));
        mechanism.Apply(happening, decisions);
        if (before is not null)
        {
            steps.Add(new TraceStep(happening, decisions.All.ToArray(), before, mechanism.Gauges(happening.Time)));
        }
    }

    /// <summary>A row for each event and each decision, in order of time, with the state after each event.</summary>
    public void WriteCsv(TextWriter writer)
    {
        IEnumerable<string> gauges = steps.Take(1).SelectMany(step => step.After).Select(gauge => gauge.Name);
        Csv.WriteRow(writer, ["time", "kind", "party", "provider", "option", "amount", "note", .. gauges]);
        foreach ((MarketEvent happening, IReadOnlyList<Decision> decisions, _, IReadOnlyList<Gauge> after) in steps)
        {
            object?[] state = [.. after.Select(gauge => (object?)gauge.Value)];
            object?[] row =
                [happening.Time, Name(happening.Kind), Known(happening.Party), null, happening.Option?.Id, happening.Option?.Price, null];
            IEnumerable<object?[]> rows = decisions.SelectMany(Rows).Prepend(row).OrderBy(cells => cells[0]);
            foreach (object?[] cells in rows)
            {
                Csv.WriteRow(writer, [.. cells, .. cells == row ? state : new object?[state.Length]]);
            }
        }
    }

    /// <summary>The state over the first events: one chart of amounts and one of counts.</summary>
    public IReadOnlyList<Figure> Timeline(Units units)
    {
        TraceStep[] drawn = [.. steps.SkipWhile(step => step.Event is { Kind: EventKind.ProviderArrives, Time: 0 }).Take(StepsDrawn)];
        if (drawn is [.., var last] && drawn.Length < StepsDrawn)
        {
            // A short run is drawn a little past its end, so that its last event does not hide in the chart's edge.
            drawn = [.. drawn, last with { Event = last.Event with { Time = 1.1 * last.Event.Time }, Before = last.After }];
        }

        double[] times = [.. drawn.SelectMany(step => new[] { step.Event.Time, step.Event.Time })];
        IEnumerable<IGrouping<bool, Gauge>> charts =
            drawn.Take(1).SelectMany(step => step.After).GroupBy(gauge => gauge.IsMoney).OrderByDescending(chart => chart.Key);
        return
        [
            .. charts.Select(chart => new Figure(
                $"One run: {string.Join(", ", chart.Select(gauge => Format.Label(gauge.Name).ToLowerInvariant()))}",
                $"Time ({units.TimeUnit})",
                chart.Key ? units.Currency : "Count",
                [.. chart.Select(gauge => new Series(Format.Label(gauge.Name), times, Path(drawn, gauge.Name)))])
            {
                Caption = steps.Count < StepsDrawn ? "One whole run." : $"The first {StepsDrawn} events of one run.",
                FromZero = true,
            }),
        ];
    }

    private static double[] Path(TraceStep[] drawn, string name) =>
        [.. drawn.SelectMany(step => new[] { step.Before, step.After }).Select(gauges => gauges.First(gauge => gauge.Name == name).Value)];

    private static IEnumerable<object?[]> Rows(Decision decision)
    {
        object? amount = decision.Kind is DecisionKind.Charge or DecisionKind.Pay ? decision.Amount : null;
        return decision.Options is { Count: > 0 } options
            ? options.Select(
                option => new object?[] { decision.Time, Name(decision.Kind), decision.Party, null, option.Id, option.Price, null })
            : [[decision.Time, Name(decision.Kind), Known(decision.Party), Known(decision.Provider), null, amount, decision.Reason]];
    }

    private static long? Known(long party) => party == 0 ? null : party;

    private static string Name(Enum kind) => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());
}
