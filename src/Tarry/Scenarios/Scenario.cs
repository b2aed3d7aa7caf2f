using System.Text.Json.Nodes;
using Tarry.Input;
using Tarry.Output;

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

    /// <summary>The object that <c>tarry solve --json</c> prints.</summary>
    /// <exception cref="BadInputException">An input is missing, out of range or beyond the model's limits.</exception>
    /// <exception cref="NotConvergedException">The solver did not reach its accuracy.</exception>
    public JsonObject Solve(CancellationToken cancellation = default) => Solved(cancellation).ToJson();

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

    internal Scenario With(string path, JsonNode? value) => Changed(copy => JsonInput.Set(copy, path, value));

    internal JsonObject ToJson() => (JsonObject)members.DeepClone();

    internal SolvedScenario Solved(CancellationToken cancellation = default)
    {
        SolvedScenario solved = InFile(File, () => Model.Solve(this, cancellation));
        return solved.Accuracy.Converged
            ? solved
            : throw new NotConvergedException(
                $"The {Model.Name} solver did not converge (estimated error {Format.Number(solved.Accuracy.EstimatedError, 2)}), so there is no result. "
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
