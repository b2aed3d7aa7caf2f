using Tarry.Input;
using Tarry.Output;

namespace Tarry.Planning.Settings;

/// <summary>Reads a group's numbers within the ranges that its fields state.</summary>
internal readonly struct RangedInput(InputObject input, Field group)
{
    /// <summary>Larger amounts are surely slips, and their squares would leave no digits for the rest.</summary>
    private const double Largest = 1e12;

    /// <summary>The field's default where the key is absent.</summary>
    public double Number(string name)
    {
        Field field = Find(name);
        double number = input.Number(name);
        return double.IsInfinity(number) ? number : Require.Between(number, field.Minimum ?? -Largest, field.Maximum ?? Largest, name);
    }

    /// <summary>Null where the key is absent.</summary>
    public double? Given(string name) => input.Has(name) ? Number(name) : null;

    public double? GivenPositive(string name) =>
        Given(name) is { } number ? Require.Between(Require.Positive(number, name), 1 / Largest, Largest, name) : null;

    public int Whole(string name)
    {
        Field field = Find(name);
        return Require.Count(input.WholeNumber(name), (int)(field.Minimum ?? 0), (int)(field.Maximum ?? 0), name);
    }

    private Field Find(string name) => group.Fields.First(field => field.Name == name);
}

/// <summary>The assumptions that the user set. Whatever is null is measured or fitted, or takes its usual value.</summary>
internal sealed record AssumptionSettings
{
    public const double UsualDemandElasticity = -0.55;
    public const double UsualSupplyElasticity = 4;
    public const double UsualUtilization = 0.6;
    public const double UsualPayoutRatio = 0.78;
    public const double UsualMinutes = 15;
    public const double UsualWaitMinutes = 4;

    /// <summary>Below 0, as every elasticity of demand is.</summary>
    public double? DemandElasticity { get; init; }

    public double? WaitingCost { get; init; }

    public double? SupplyElasticity { get; init; }

    public double? Utilization { get; init; }

    public double? PayoutRatio { get; init; }

    public bool? IsPaidByTrip { get; init; }

    public double? TypicalFare { get; init; }

    /// <summary>Minutes, as is the wait.</summary>
    public double? TypicalDuration { get; init; }

    public double? TypicalWait { get; init; }

    public static AssumptionSettings Read(InputObject input)
    {
        var ranged = new RangedInput(input, SettingsFields.Assumptions);
        Require.That(
            !(input.OptionalNumber("demandElasticity") > 0),
            "demandElasticity",
            "It is above 0, as if dearer trips sold better.",
            "Write it with its minus sign, as in -0.55.");
        return new AssumptionSettings
        {
            DemandElasticity = ranged.Given("demandElasticity"),
            WaitingCost = ranged.GivenPositive("waitingCost"),
            SupplyElasticity = ranged.Given("supplyElasticity"),
            Utilization = ranged.Given("utilization"),
            PayoutRatio = ranged.Given("payoutRatio"),
            IsPaidByTrip = input.OptionalText("providerPay") is { } pay ? pay == "per-trip" : null,
            TypicalFare = ranged.GivenPositive("typicalFare"),
            TypicalDuration = ranged.GivenPositive("typicalDuration"),
            TypicalWait = ranged.GivenPositive("typicalWait"),
        };
    }
}

/// <summary>Limits on every cell. Waits are in minutes.</summary>
internal sealed record GuardrailSettings
{
    public required double LargestChange { get; init; }

    public required double? PriceCap { get; init; }

    public required double? PriceFloor { get; init; }

    public required double PayFloorPerTrip { get; init; }

    public required double PayFloorPerDistance { get; init; }

    public required double PayFloorPerMinute { get; init; }

    public required double HighestPayoutRatio { get; init; }

    public required double? LongestWait { get; init; }

    public required double LargestWaitIncrease { get; init; }

    public required double WaitAllowance { get; init; }

    public static GuardrailSettings Read(InputObject input)
    {
        var ranged = new RangedInput(input, SettingsFields.Guardrails);
        var read = new GuardrailSettings
        {
            LargestChange = ranged.Number("largestChange"),
            PriceCap = ranged.GivenPositive("priceCap"),
            PriceFloor = ranged.Given("priceFloor"),
            PayFloorPerTrip = ranged.Given("payFloorPerTrip") ?? 0,
            PayFloorPerDistance = ranged.Given("payFloorPerDistance") ?? 0,
            PayFloorPerMinute = ranged.Given("payFloorPerMinute") ?? 0,
            HighestPayoutRatio = ranged.Number("highestPayoutRatio"),
            LongestWait = ranged.GivenPositive("longestWait"),
            LargestWaitIncrease = ranged.Number("largestWaitIncrease"),
            WaitAllowance = ranged.Number("waitAllowance"),
        };
        Require.That(
            !(read.PriceFloor > read.PriceCap),
            "priceFloor",
            "It is above the price cap, so no price is allowed.",
            "Lower the floor or raise the cap.");
        return read;
    }

    /// <summary>How long a wait may become, both in hours.</summary>
    public double GrownWait(double wait) =>
        double.IsFinite(LargestWaitIncrease) ? wait + Math.Max(wait * LargestWaitIncrease, WaitAllowance / 60) : double.PositiveInfinity;

    /// <summary>The least pay for a trip; null where no floor is set.</summary>
    public double? PayFloor(double distance, double minutes) =>
        Math.Max(PayFloorPerTrip, (PayFloorPerDistance * distance) + (PayFloorPerMinute * minutes)) is > 0 and var floor ? floor : null;
}

/// <summary>How the log is cut into cells.</summary>
internal sealed record CellSettings
{
    /// <summary>The hours at which bands start, rising. The last runs on past midnight to the first.</summary>
    public required IReadOnlyList<int> Bands { get; init; }

    public required IReadOnlyList<DayOfWeek> Weekend { get; init; }

    public required double ThinZone { get; init; }

    public required int ThinCell { get; init; }

    /// <summary>Whether the user set <see cref="ThinCell"/>.</summary>
    public required bool HoldsThinCells { get; init; }

    public static CellSettings Read(InputObject input)
    {
        var ranged = new RangedInput(input, SettingsFields.Cells);
        return new CellSettings
        {
            Bands = ReadBands(input.Numbers("bands")),
            Weekend = input.Text("weekend") switch
            {
                "fri-sat" => [DayOfWeek.Friday, DayOfWeek.Saturday],
                "fri-sun" => [DayOfWeek.Friday, DayOfWeek.Saturday, DayOfWeek.Sunday],
                "fri" => [DayOfWeek.Friday],
                "sun" => [DayOfWeek.Sunday],
                _ => [DayOfWeek.Saturday, DayOfWeek.Sunday],
            },
            ThinZone = ranged.Number("thinZone"),
            ThinCell = ranged.Whole("thinCell"),
            HoldsThinCells = input.Has("thinCell"),
        };
    }

    private static int[] ReadBands(double[] starts)
    {
        Require.That(starts.Length > 0, "bands", "It is empty.", "List the hours at which bands start, as in [0, 7, 19].");
        foreach (double start in starts)
        {
            bool isHour = double.IsInteger(start) && start is >= 0 and <= 23;
            Require.That(isHour, "bands", $"{Format.Exact(start)} is not an hour.", "Use whole hours from 0 to 23.");
        }

        return [.. starts.Select(start => (int)start).Distinct().Order()];
    }
}

/// <summary>The assumptions behind menus.</summary>
internal sealed record MenuSettings
{
    public required bool Include { get; init; }

    public required double RushShare { get; init; }

    /// <summary>Minutes.</summary>
    public required double Patience { get; init; }

    public required double PatientCost { get; init; }

    public required double DetourCost { get; init; }

    public required double DetourPay { get; init; }

    public required int Seats { get; init; }

    public required int MenuCells { get; init; }

    /// <summary>Rush customers' cost of waiting as a multiple of the mean, which the two kinds must average to.</summary>
    public double RushCost => (1 - ((1 - RushShare) * PatientCost)) / RushShare;

    public static MenuSettings Read(InputObject input)
    {
        var ranged = new RangedInput(input, SettingsFields.Menus);
        return new MenuSettings
        {
            Include = input.Flag("include"),
            RushShare = ranged.Number("rushShare"),
            Patience = ranged.Number("patience"),
            PatientCost = ranged.Number("patientCost"),
            DetourCost = ranged.Number("detourCost"),
            DetourPay = ranged.Number("detourPay"),
            Seats = ranged.Whole("seats"),
            MenuCells = ranged.Whole("menuCells"),
        };
    }
}

internal sealed record BacktestSettings(bool Include, double Surge)
{
    public static BacktestSettings Read(InputObject input) =>
        new(input.Flag("include"), new RangedInput(input, SettingsFields.Backtest).Number("surge"));
}
