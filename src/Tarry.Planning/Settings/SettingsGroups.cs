using Tarry.Input;
using Tarry.Output;

namespace Tarry.Planning.Settings;

/// <summary>Reads a group's numbers within the ranges that its fields state.</summary>
internal readonly struct RangedInput(InputObject input, Field group)
{
    /// <summary>Larger amounts are surely slips, and their squares would leave no digits for the rest.</summary>
    private const double Largest = 1e12;

    public double? Number(string name)
    {
        Field field = Find(name);
        return input.OptionalNumber(name) is not { } number ? null
            : double.IsInfinity(number) ? number
            : Require.Between(number, field.Minimum ?? -Largest, field.Maximum ?? Largest, name);
    }

    public double? Positive(string name) =>
        Number(name) is { } number ? Require.Between(Require.Positive(number, name), 1 / Largest, Largest, name) : null;

    public int? Whole(string name) =>
        input.OptionalWholeNumber(name) is { } count ? Require.Count(count, (int)(Find(name).Minimum ?? 0), (int)(Find(name).Maximum ?? 0), name) : null;

    private Field Find(string name) => group.Fields.First(field => field.Name == name);
}

/// <summary>The assumptions that the user set. Whatever is null is fitted, or takes its default.</summary>
internal sealed record AssumptionSettings
{
    /// <summary>Its size: above 0.</summary>
    public double? DemandElasticity { get; init; }

    public double? WaitingCost { get; init; }

    public double? SupplyElasticity { get; init; }

    public double? Utilization { get; init; }

    public double? PayoutRatio { get; init; }

    public double? TypicalFare { get; init; }

    /// <summary>Minutes.</summary>
    public double? TypicalDuration { get; init; }

    public static AssumptionSettings Read(InputObject input)
    {
        var ranged = new RangedInput(input, SettingsFields.Assumptions);
        Require.That(
            !(input.OptionalNumber("demandElasticity") > 0), "demandElasticity", "It is above 0, as if dearer trips sold better.",
                "Write it with its minus sign, as in -0.55.");
        return new AssumptionSettings
        {
            DemandElasticity = -ranged.Number("demandElasticity"),
            WaitingCost = ranged.Positive("waitingCost"),
            SupplyElasticity = ranged.Number("supplyElasticity"),
            Utilization = ranged.Number("utilization"),
            PayoutRatio = ranged.Number("payoutRatio"),
            TypicalFare = ranged.Positive("typicalFare"),
            TypicalDuration = ranged.Positive("typicalDuration"),
        };
    }
}

/// <summary>Limits on every cell. Waits are in minutes.</summary>
internal sealed record GuardrailSettings
{
    public double LargestChange { get; init; } = 0.15;

    public double? PriceCap { get; init; }

    public double? PriceFloor { get; init; }

    public double PayFloorPerTrip { get; init; }

    public double PayFloorPerDistance { get; init; }

    public double PayFloorPerMinute { get; init; }

    public double? LongestWait { get; init; }

    public double LargestWaitIncrease { get; init; } = 0.25;

    public double WaitAllowance { get; init; } = 0.5;

    public static GuardrailSettings Read(InputObject input)
    {
        var ranged = new RangedInput(input, SettingsFields.Guardrails);
        var usual = new GuardrailSettings();
        var read = new GuardrailSettings
        {
            LargestChange = ranged.Number("largestChange") ?? usual.LargestChange,
            PriceCap = ranged.Positive("priceCap"),
            PriceFloor = ranged.Number("priceFloor"),
            PayFloorPerTrip = ranged.Number("payFloorPerTrip") ?? 0,
            PayFloorPerDistance = ranged.Number("payFloorPerDistance") ?? 0,
            PayFloorPerMinute = ranged.Number("payFloorPerMinute") ?? 0,
            LongestWait = ranged.Positive("longestWait"),
            LargestWaitIncrease = ranged.Number("largestWaitIncrease") ?? usual.LargestWaitIncrease,
            WaitAllowance = ranged.Number("waitAllowance") ?? usual.WaitAllowance,
        };
        Require.That(!(read.PriceFloor > read.PriceCap), "priceFloor", "It is above the price cap, so no price is allowed.",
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
    public IReadOnlyList<int> Bands { get; init; } = [0, 4, 7, 10, 13, 16, 19, 22];

    public IReadOnlyList<DayOfWeek> Weekend { get; init; } = [DayOfWeek.Saturday, DayOfWeek.Sunday];

    public double ThinZone { get; init; } = 3;

    public int ThinCell { get; init; } = 20;

    public static CellSettings Read(InputObject input)
    {
        var ranged = new RangedInput(input, SettingsFields.Cells);
        var usual = new CellSettings();
        return new CellSettings
        {
            Bands = input.Has("bands") ? ReadBands(input.Numbers("bands")) : usual.Bands,
            Weekend = input.OptionalText("weekend") switch
            {
                "fri-sat" => [DayOfWeek.Friday, DayOfWeek.Saturday],
                "fri-sun" => [DayOfWeek.Friday, DayOfWeek.Saturday, DayOfWeek.Sunday],
                "fri" => [DayOfWeek.Friday],
                "sun" => [DayOfWeek.Sunday],
                _ => usual.Weekend,
            },
            ThinZone = ranged.Number("thinZone") ?? usual.ThinZone,
            ThinCell = ranged.Whole("thinCell") ?? usual.ThinCell,
        };
    }

    private static int[] ReadBands(double[] starts)
    {
        Require.That(starts.Length > 0, "bands", "It is empty.", "List the hours at which bands start, as in [0, 7, 19].");
        foreach (double start in starts)
        {
            Require.That(
                double.IsInteger(start) && start is >= 0 and <= 23, "bands", $"{Format.Exact(start)} is not an hour.", "Use whole hours from 0 to 23.");
        }

        return [.. starts.Select(start => (int)start).Distinct().Order()];
    }
}

/// <summary>The assumptions behind menus.</summary>
internal sealed record MenuSettings
{
    public bool Include { get; init; } = true;

    public double RushShare { get; init; } = 0.4;

    /// <summary>Minutes.</summary>
    public double Patience { get; init; } = 10;

    public double PatientCost { get; init; } = 0.3;

    public double DetourCost { get; init; } = 0.05;

    public double DetourPay { get; init; } = 0.3;

    public int Seats { get; init; } = 3;

    public int MenuCells { get; init; } = 200;

    /// <summary>Rush customers' cost of waiting as a multiple of the mean, which the two kinds must average to.</summary>
    public double RushCost => (1 - ((1 - RushShare) * PatientCost)) / RushShare;

    public static MenuSettings Read(InputObject input)
    {
        var ranged = new RangedInput(input, SettingsFields.Menus);
        var usual = new MenuSettings();
        return new MenuSettings
        {
            Include = input.OptionalFlag("include") ?? true,
            RushShare = ranged.Number("rushShare") ?? usual.RushShare,
            Patience = ranged.Number("patience") ?? usual.Patience,
            PatientCost = ranged.Number("patientCost") ?? usual.PatientCost,
            DetourCost = ranged.Number("detourCost") ?? usual.DetourCost,
            DetourPay = ranged.Number("detourPay") ?? usual.DetourPay,
            Seats = ranged.Whole("seats") ?? usual.Seats,
            MenuCells = ranged.Whole("menuCells") ?? usual.MenuCells,
        };
    }
}

internal sealed record BacktestSettings(bool Include, double Surge)
{
    public static BacktestSettings Read(InputObject input) =>
        new(input.OptionalFlag("include") ?? true, new RangedInput(input, SettingsFields.Backtest).Number("surge") ?? 0.15);
}
