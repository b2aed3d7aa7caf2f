using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Output;
using Tarry.Simulation;

namespace Tarry.Scenarios;

/// <summary>A scenario file: the name of a model and its inputs. It never changes, and may be shared between threads.</summary>
public sealed class Scenario
{
    private static readonly Field[] CommonFields =
    [
        new("model", FieldKind.Text, "Model", "Which model this is."),
        new("$schema", FieldKind.Text, "Schema", "Where an editor finds the JSON Schema.") { Optional = true },
        new("name", FieldKind.Text, "Name", "A title for reports.") { Optional = true },
        new Field("timeUnit", FieldKind.Text, "Time unit", "The unit of every rate and time, such as \"minute\" or \"15 minutes\".")
            .WithDefault(Units.Default.TimeUnit),
        new Field("currency", FieldKind.Text, "Currency", "The currency of every amount.").WithDefault(Units.Default.Currency),
    ];

    private readonly JsonObject members;

    internal Scenario(JsonObject members, string? file = null)
    {
        this.members = members;
        File = file;
        string name = InputObject.ReadKind(members, "model", [.. Models.All.Select(model => model.Name)], "model");
        Model = Models.All.First(model => model.Name == name);
        Input = new InputObject(members, [.. CommonFields, .. Model.Fields]);
        Units = new Units(Input.Text("currency"), Input.Text("timeUnit"));
        Title = Input.OptionalText("name") ?? Model.Question;
    }

    internal IModel Model { get; }

    internal InputObject Input { get; }

    internal Units Units { get; }

    internal string Title { get; }

    /// <summary>The file's name, for messages.</summary>
    internal string? File { get; }

    /// <summary>Reads the text of a scenario file. Comments and trailing commas are allowed.</summary>
    /// <exception cref="BadInputException">It is not JSON, or names an unknown model or key.</exception>
    public static Scenario Parse(string json) => Parse(json, file: null);

    /// <summary>A copy with one input changed, as by <c>--set</c>: for example <c>"valuation.max=4"</c>.</summary>
    /// <exception cref="BadInputException">The path names an unknown key.</exception>
    public Scenario With(string assignment) => Changed(copy => JsonInput.Assign(copy, assignment));

    /// <summary>A copy with one number changed, whatever the culture: for example <c>With("valuation.max", 4.5)</c>.</summary>
    /// <exception cref="BadInputException">The path names an unknown key, or the value is not a number.</exception>
    public Scenario With(string path, double value) =>
        With(path, double.IsPositiveInfinity(value) ? "infinity" : (JsonNode)Require.Finite(value, path));

    /// <summary>A copy with one input changed to a word, a flag or any JSON, such as a distribution's. Null removes the key.</summary>
    /// <exception cref="BadInputException">The path names an unknown key.</exception>
    public Scenario With(string path, JsonNode? value) => Changed(copy => JsonInput.Set(copy, path, value?.DeepClone()));

    /// <summary>The object that <c>tarry solve --json</c> prints.</summary>
    /// <exception cref="BadInputException">An input is missing, out of range or beyond the model's limits.</exception>
    /// <exception cref="NotConvergedException">The solver did not reach its accuracy.</exception>
    public JsonObject Solve(CancellationToken cancellation = default) => Solved(cancellation).ToJson();

    /// <summary>Runs the mechanism with simulated people and real payments, beside its benchmarks, as <c>tarry simulate</c> does.</summary>
    /// <param name="seed">The result depends on this, and not on the number of cores.</param>
    /// <param name="precision">The standard error to reach, as a share of profit.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="BadInputException">An input is missing, out of range or beyond the model's limits.</exception>
    /// <exception cref="NotConvergedException">The solver did not reach its accuracy.</exception>
    public SimulationResult Simulate(
        long seed = 1, double precision = SimulationEffort.UsualPrecision, CancellationToken cancellation = default)
    {
        var effort = new SimulationEffort { Seed = seed, Precision = Require.Inside(precision, 0, 1, nameof(precision)) };
        return Solved(cancellation).Simulate(effort: effort, cancellation: cancellation);
    }

    /// <summary>Searches for a customer who gains by lying or stalling, as <c>tarry audit</c> does.</summary>
    /// <exception cref="BadInputException">An input is missing, out of range or beyond the model's limits.</exception>
    /// <exception cref="NotConvergedException">The solver did not reach its accuracy.</exception>
    public AuditResult Audit(long seed = 1, CancellationToken cancellation = default) =>
        Solved(cancellation).Audit(seed: seed, cancellation: cancellation);

    /// <summary>A copy of the scenario's keys, as its file has them.</summary>
    public JsonObject ToJson() => (JsonObject)members.DeepClone();

    /// <summary>The text of a scenario file, which <see cref="Parse(string)"/> reads back.</summary>
    public override string ToString() => JsonText.Write(ToJson());

    /// <summary>The scenario of a typed market. Keys without a value are left out.</summary>
    internal static Scenario Of(string model, JsonObject inputs)
    {
        JsonObject members = new() { ["model"] = model };
        foreach ((string key, JsonNode? value) in inputs.Where(input => input.Value is not null))
        {
            members[key] = JsonText.NumberIn(value) is double.PositiveInfinity ? "infinity" : value?.DeepClone();
        }

        return new Scenario(members);
    }

    /// <summary>Reads the typed market, once sure that the scenario is of this model.</summary>
    internal T Market<T>(string model, Func<InputObject, T> read) => InFile(File, () =>
    {
        Require.That(Model.Name == model, "model", $"It is {Model.Name}, and not {model}.", "Read it as its own model's market.");
        return read(Input);
    });

    internal static Scenario Parse(string json, string? file, params IEnumerable<string> assignments) => InFile(file, () =>
    {
        JsonObject members = JsonInput.ParseObject(json);
        foreach (string assignment in assignments)
        {
            JsonInput.Assign(members, assignment);
        }

        return new Scenario(members, file);
    });

    internal static JsonObject Schema() => JsonSchema.ForFile(
        "Tarry scenario",
        "model",
        [.. Models.All.Select(model => Field.Group(model.Name, model.Name, model.Question, [.. CommonFields, .. model.Fields]))]);

    internal SolvedScenario Solved(CancellationToken cancellation = default)
    {
        SolvedScenario solved = InFile(File, () => Model.Solve(this, cancellation));
        return solved.Accuracy.Converged
            ? solved
            : throw new NotConvergedException(
                $"The {Model.Name} solver did not converge (estimated error {Format.Number(solved.Accuracy.EstimatedError, 2)}), "
                    + "so there is no result. "
                + "Check that the inputs share one time unit and have a plausible scale.");
    }

    /// <summary>Does the work, naming the file in any fault of input.</summary>
    internal static T InFile<T>(string? file, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (BadInputException fault) when (file is not null && fault.File is null)
        {
            throw fault.InFile(file);
        }
    }

    private Scenario Changed(Action<JsonObject> change) => InFile(File, () =>
    {
        JsonObject copy = ToJson();
        change(copy);
        return new Scenario(copy, File);
    });
}
