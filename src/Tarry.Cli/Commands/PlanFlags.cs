using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Tarry.Cli.Terminal;
using Tarry.Input;
using Tarry.Output;
using Tarry.Planning;
using Tarry.Planning.Settings;

namespace Tarry.Cli.Commands;

/// <summary>A flag for each of a plan's settings, named after its key. Flags win over the settings file.</summary>
internal sealed class PlanFlags
{
    private readonly Option<string> file =
        new("--settings") { HelpName = "FILE", Description = "A settings file; \"tarry example settings\" prints one." };
    private readonly Option<string[]> assignments =
        new("--set") { HelpName = "PATH=VALUE", Description = "Change one key of the settings. May be repeated." };
    private readonly Option<bool> noMenus = new("--no-menus") { Description = "Leave out menus." };
    private readonly Option<bool> noBacktest = new("--no-backtest") { Description = "Leave out the backtest." };

    private readonly Flag[] flags =
    [
        .. SettingsFields.Plan
            .SelectMany(outer => outer.Kind == FieldKind.Group
                ? outer.Fields.Select(inner => new Flag($"{outer.Name}.{inner.Name}", inner))
                : [new Flag(outer.Name, outer)])
            .Where(flag => flag.Field.Kind != FieldKind.Flag),
    ];

    public void AddTo(Command command)
    {
        foreach (Option option in (Option[])[file, assignments, noMenus, noBacktest, .. flags.Select(flag => flag.Option)])
        {
            command.Add(option);
        }
    }

    public string? File(ParseResult parsed) => parsed.GetValue(file);

    public PlanSettings Read(ParseResult parsed)
    {
        JsonObject members = File(parsed) is { } path ? PlanSettings.Load(path).ToJson() : [];
        foreach (string assignment in parsed.GetValue(assignments) ?? [])
        {
            JsonInput.Assign(members, assignment);
        }

        Flag[] given = [.. flags.Where(flag => parsed.GetValue(flag.Option) is not null)];
        foreach (Flag flag in given)
        {
            JsonInput.Set(members, flag.Path, flag.Parse(parsed.GetRequiredValue(flag.Option)));
        }

        foreach ((_, string group) in new[] { (Flag: noMenus, "menus"), (Flag: noBacktest, "backtest") }.Where(off => parsed.GetValue(off.Flag)))
        {
            JsonInput.Set(members, $"{group}.include", false);
        }

        try
        {
            var settings = new PlanSettings(members);

            // JSON has no percent sign, so there a large share may be meant.
            Print.Warnings([.. flags.Except(given).Select(flag => flag.Doubt(members)).OfType<string>()]);
            return settings;
        }
        catch (BadInputException fault) when (given.FirstOrDefault(flag => flag.Path == fault.Place) is { } flag)
        {
            throw new BadInputException(fault.Cause, fault.Remedy, flag.Option.Name, inner: fault);
        }
    }

    private sealed class Flag(string path, Field described)
    {
        public string Path => path;

        public Field Field => described;

        public Option<string> Option { get; } = new("--" + Format.Label(described.Name).Replace(' ', '-').ToLowerInvariant())
        {
            Description = described.Description,
            HelpName = described switch
            {
                { Kind: FieldKind.Text } => string.Join('|', described.Choices),
                { Kind: FieldKind.Numbers } => "HOUR,HOUR,…",
                { Unit: "minutes" } => "MINUTES",
                { Unit: ['{', ..] } => "AMOUNT",
                _ => "NUMBER",
            },
        };

        public JsonNode Parse(string text) => described.Kind switch
        {
            FieldKind.Text => text,
            FieldKind.Numbers => JsonText.List(text.Trim('[', ']').Split(',').Select(Number)),
            _ when described.Choices.Count > 0 && text is SettingsFields.NoLimit or "none" => SettingsFields.NoLimit,
            _ => Number(text),
        };

        public string? Doubt(JsonObject members) =>
            path.Split('.').Aggregate((JsonNode?)members, (node, key) => node?[key]) is JsonValue value
            && value.TryGetValue(out double number) && LooksLikePercent(number)
                ? $"{path}: {AsShare(number)} For {Format.Exact(number)}%, write {Format.Number(number / 100)}."
                : null;

        private static string AsShare(double number) => $"{Format.Exact(number)} means {Format.Number(100 * number)}%.";

        // Numbers without a unit are shares, but for elasticities. Pay may well exceed the fare a little.
        private bool LooksLikePercent(double number) =>
            described is { Unit: null, Kind: FieldKind.Number } && !described.Name.EndsWith("Elasticity", StringComparison.Ordinal)
            && number > (described.Name.EndsWith("ayoutRatio", StringComparison.Ordinal) ? described.Maximum : 1);

        private double Bare(double number) => !LooksLikePercent(number) ? number : throw new BadInputException(
            AsShare(number), $"Did you mean {Format.Exact(number)}%? Write a share above 1 with a percent sign.", Option.Name);

        private double Number(string text)
        {
            bool percent = text.EndsWith('%') && described is { Unit: null, Kind: FieldKind.Number };
            string digits = (percent ? text[..^1] : text).Replace('−', '-');
            return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
                ? percent ? number / 100 : Bare(number)
                : throw new BadInputException(
                    $"{Format.Quoted(text)} is not a number.", "Write it with a decimal point and no unit, as in 12.5.", Option.Name);
        }
    }
}
