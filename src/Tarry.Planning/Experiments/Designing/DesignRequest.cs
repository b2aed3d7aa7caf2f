using System.Globalization;
using Tarry.Input;
using Tarry.Logs.Tables;
using Tarry.Output;
using Tarry.Planning.Experiments.Schedules;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Experiments.Designing;

/// <summary>What to test, and when. Whatever is null is chosen from the history.</summary>
internal sealed record DesignRequest(DateOnly From, int Days)
{
    private static readonly int[] BlockLengths = [1, 2, 3, 4, 6, 8, 12, 24];

    /// <summary>Prices go this share up in one arm and down in the other.</summary>
    public double? Price { get; init; }

    public double? Wage { get; init; }

    public PlanArm? Plan { get; init; }

    /// <summary>For prices. Pay and plans always switch the whole city.</summary>
    public AssignmentUnit Unit { get; init; } = AssignmentUnit.City;

    /// <summary>For prices, and for a plan that has no <see cref="BlockDays"/>.</summary>
    public int? BlockHours { get; init; }

    /// <summary>For pay and plans.</summary>
    public int? BlockDays { get; init; }

    public int? BurnInMinutes { get; init; }

    public double? LargestOrderDrop { get; init; }

    /// <summary>The seed, the guardrails, the bands and the assumptions.</summary>
    public PlanOptions Settings { get; init; } = new([]);

    /// <summary>Reads "10%" or "0.1".</summary>
    public static double ParseShare(string text, string flag)
    {
        string digits = text.Trim().TrimStart('±');
        bool isPercent = digits.EndsWith('%');
        bool isNumber = double.TryParse(digits.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        Require.That(isNumber && double.IsFinite(number), flag, $"{Format.Quoted(text)} is not a share.", "Write it as 10% or 0.1.");
        Require.That(isPercent || number < 1, flag, $"{digits} means {Format.Number(100 * number)}%.", $"Did you mean {digits}%?");
        return isPercent ? number / 100 : number;
    }

    public static DateOnly ParseDay(string text, string flag) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out DateOnly day)
            ? day
            : throw new BadInputException($"{Format.Quoted(text)} is not a date.", "Write it as in 2025-09-01.", flag);

    /// <summary>The whole city, unless given.</summary>
    public static AssignmentUnit ParseUnit(string? text, string flag) => Choice.Of(
        flag, text ?? "city", ("city", AssignmentUnit.City), ("zone", AssignmentUnit.Zone), ("customer", AssignmentUnit.Customer));

    /// <summary>Finds the faults that need no log, so that they show at once.</summary>
    public void Check()
    {
        Require.That(
            Price is not null || Wage is not null || Plan is not null, "--price", "Nothing is varied.", "Give --price, --wage or --plan.");
        Require.That(From.Year is > 1970 and < 2099, "--from", "The year is out of range.", "Give the day on which the test starts.");
        Require.That(
            Days is >= 1 and <= Experiment.MostDays,
            "--days",
            $"{Days} is out of range.",
            $"Give 1 to {Experiment.MostDays}; 28 is usual.");
        CheckChange(Price, "--price");
        CheckChange(Wage, "--wage");
        Require.That(
            Unit == AssignmentUnit.City || Price is not null,
            "--unit",
            "It applies to --price. Providers are shared, so pay and plans switch the whole city.",
            "Leave it out, or add --price.");
        bool switches = Plan is not null || (Price is not null && Unit != AssignmentUnit.Customer);
        Require.That(
            BlockHours is null || switches, "--block-hours", "It applies to blocks of prices or a plan.", "For pay, use --block-days.");
        Require.That(
            BlockHours is not { } hours || BlockLengths.Contains(hours),
            "--block-hours",
            "A day must hold a whole number of blocks.",
            $"Choose from {string.Join(", ", BlockLengths)}.");
        Require.That(
            BlockDays is null || Wage is not null || Plan is not null,
            "--block-days",
            "It applies to pay or a plan.",
            "Use --block-hours.");
        Require.That(BlockDays is null or 1 or 2 or 3 or 7, "--block-days", "Blocks must fit into a week.", "Choose from 1, 2, 3, 7.");
        Require.That(
            BurnInMinutes is null or (>= 0 and <= 10_000), "--burn-in", "It is out of range.", "Give minutes, up to half a block.");
        Require.That(
            LargestOrderDrop is null or (> 0 and <= 1), "--largest-order-drop", "It is out of range.", "Give a share such as 30%.");
    }

    private static void CheckChange(double? share, string flag) => Require.That(
        share is null or (>= 0.001 and <= Factor.MostChange),
        flag,
        "It is out of range.",
        $"Give a share from 0.1% to {Format.Percent(Factor.MostChange, 0)}. One arm goes up by it, and the other down.");
}
