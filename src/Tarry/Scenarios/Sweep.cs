using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Scenarios;

/// <summary>One input and the values that it takes.</summary>
internal sealed record SweepAxis(string Path, IReadOnlyList<double> Values)
{
    private const string Remedy = "Write path=FROM:TO:STEP, such as waitingCost=0:100:20, or a list, such as waitingCost=1,10,100.";

    /// <summary>Inputs that move in step with this one.</summary>
    public IReadOnlyList<SweepAxis> Companions { get; init; } = [];

    public IEnumerable<SweepAxis> Members => Companions.Prepend(this);

    public SweepAxis Along(SweepAxis companion)
    {
        Require.That(
            companion.Values.Count == Values.Count,
            "--with",
            $"{Format.Quoted(companion.Path)} has {Format.Count(companion.Values.Count, "value")}, "
                + $"and {Format.Quoted(Path)} has {Values.Count}.",
            "Give inputs that move together the same number of values.");
        return this with { Companions = [.. Companions, companion] };
    }

    public static SweepAxis Parse(string text)
    {
        // Decimal arithmetic, so that 0:0.3:0.1 ends on 0.3 and prints as such.
        decimal Number(string part) =>
            decimal.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) && Math.Abs(number) < 1e18m
            ? number
            : throw new BadInputException(
                $"{Format.Quoted(part)} in {Format.Quoted(text)} is not a number within range.", Remedy, "--vary");
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        Require.That(sides is [not "", _], "--vary", $"{Format.Quoted(text)} does not name an input and its values.", Remedy);
        if (sides[1].Split(':') is not [var first, var last, var by])
        {
            return new SweepAxis(sides[0], [.. sides[1].Split(',').Select(part => (double)Number(part))]);
        }

        decimal from = Number(first);
        decimal to = Number(last);
        decimal step = Number(by);
        Require.That(
            step != 0 && Math.Sign(to - from) != -Math.Sign(step),
            "--vary",
            $"The step in {Format.Quoted(text)} never leads from FROM to TO.",
            Remedy);
        Sweep.RequireWithinLimit(((double)(to - from) / (double)step) + 1);
        return new SweepAxis(
            sides[0], [.. Enumerable.Range(0, (int)((to - from) / step) + 1).Select(index => (double)(from + (index * step)))]);
    }
}

/// <summary>A scenario solved at every point of a grid. The last axis changes fastest.</summary>
internal sealed class Sweep
{
    public const int MostPoints = 100_000;
    private readonly List<OrderedDictionary<string, object?>> rows;

    private Sweep(List<OrderedDictionary<string, object?>> rows) => this.rows = rows;

    public static Sweep Run(
        Scenario scenario, IReadOnlyList<SweepAxis> axes, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        string[] paths = [.. axes.SelectMany(axis => axis.Members).Select(member => member.Path)];
        Require.That(paths.Distinct().Count() == paths.Length, "--vary", "One input is varied twice.", "Name each input once.");
        double size = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        RequireWithinLimit(size);
        int done = 0;
        JsonObject[] inputs = [.. Enumerable.Range(0, (int)size).Select(index => Point(axes, index))];
        return new Sweep([.. Cores.Map(inputs.Length, SolvePoint, cancellation)]);

        OrderedDictionary<string, object?> SolvePoint(int index)
        {
            OrderedDictionary<string, object?> row = Solve(scenario, inputs[index], cancellation);
            progress?.Report(Interlocked.Increment(ref done) / size);
            return row;
        }
    }

    public static void RequireWithinLimit(double points) => Require.That(
        points < MostPoints + 1,
        "--vary",
        $"The sweep has {Format.Number(Math.Floor(points))} points, and the limit is {Format.Number(MostPoints)}.",
        "Take larger steps or vary fewer inputs.");

    /// <summary>The varied inputs, then every result under its dotted path.</summary>
    public void WriteCsv(TextWriter writer)
    {
        string[] columns = [.. rows.SelectMany(row => row.Keys).Distinct()];
        Csv.WriteRow(writer, columns);
        foreach (OrderedDictionary<string, object?> row in rows)
        {
            Csv.WriteRow(writer, columns.Select(column => row.GetValueOrDefault(column)));
        }
    }

    public JsonArray ToJson() => JsonText.List(rows, row => new JsonObject(row.Select(cell => KeyValuePair.Create<string, JsonNode?>(
        cell.Key,
        cell.Value switch { double number => number, bool flag => flag, _ => (string?)cell.Value }))));

    /// <summary>Every single value under its dotted path.</summary>
    private static IEnumerable<(string Path, JsonNode? Value)> Flatten(JsonNode? node, string path = "")
    {
        string prefix = path.Length == 0 ? "" : path + ".";
        return node switch
        {
            JsonObject members => members.SelectMany(member => Flatten(member.Value, prefix + member.Key)),
            JsonArray items => items.SelectMany((item, index) => Flatten(item, prefix + Format.Exact(index))),
            _ => [(path, node)],
        };
    }

    private static JsonObject Point(IReadOnlyList<SweepAxis> axes, int index)
    {
        JsonObject point = [];
        foreach (SweepAxis axis in axes.Reverse())
        {
            (index, int place) = Math.DivRem(index, axis.Values.Count);
            foreach (SweepAxis member in axis.Members.Reverse())
            {
                point.Insert(0, member.Path, member.Values[place]);
            }
        }

        return point;
    }

    private static OrderedDictionary<string, object?> Solve(Scenario scenario, JsonObject point, CancellationToken cancellation)
    {
        string where = $"At {string.Join(", ", point.Select(input => $"{input.Key}={input.Value}"))}";
        try
        {
            SolvedScenario solved =
                point.Aggregate(scenario, (changed, input) => changed.With(input.Key, input.Value)).Solved(cancellation);
            JsonObject result = solved.ToJson();
            result.Remove("model");
            result["warnings"] = string.Join(" ", solved.Warnings);
            OrderedDictionary<string, object?> row = [];
            foreach ((string path, JsonNode? value) in Flatten(point).Concat(Flatten(result)))
            {
                // A result that has the name of a varied input, such as payoutRatio, stands once.
                row.TryAdd(
                    path,
                    value?.GetValueKind() is JsonValueKind.True or JsonValueKind.False
                        ? value.GetValue<bool>()
                        : JsonText.NumberIn(value) ?? (object?)value?.ToString());
            }

            return row;
        }
        catch (BadInputException fault)
        {
            throw new BadInputException($"{where}: {fault.Cause}", fault.Remedy, fault.Place, fault.File, fault);
        }
        catch (NotConvergedException fault)
        {
            throw new NotConvergedException($"{where}: {fault.Message}");
        }
    }
}
