using Tarry.Input;

namespace Tarry.Planning.Settings;

/// <summary>The keys of a settings file. The schema, the flags of <c>tarry plan</c> and the workbench's form all come from these.</summary>
internal static class SettingsFields
{
    public const string NoLimit = "infinity";

    public static Field Assumptions { get; } = Group(
        "assumptions",
        "Assumptions",
        "What a trip log cannot show.",
        Number("demandElasticity", "Demand elasticity", "Percent change in trips per percent of price.", null, -5, -0.05)
            .WithDefault(AssumptionSettings.UsualDemandElasticity, "given or fitted"),
        Number("waitingCost", "Cost of waiting", "What an hour of waiting costs a customer; 19 dollars, or the like in your currency.",
            "{money} per hour", 0),
        Number("supplyElasticity", "Supply elasticity", "Percent change in providers per percent of hourly earnings.", null, 0.1, 50)
            .WithDefault(AssumptionSettings.UsualSupplyElasticity, "given or fitted"),
        Number("utilization", "Utilisation", "The mean share of providers' time spent on trips.", null, 0.05, 0.95)
            .WithDefault(AssumptionSettings.UsualUtilization, "the log names providers"),
        Number("payoutRatio", "Payout ratio", "Pay as a share of the fare, where the log has no pay.", null, 0.01, 2)
            .WithDefault(AssumptionSettings.UsualPayoutRatio),
        Text("providerPay", "How providers are paid",
            "per-trip, or fixed for bikes and salaried providers; per-trip unless the log's columns tell.", "per-trip", "fixed"),
        Number("typicalFare", "Typical fare", "The fare of a trip, where the log has no fares.", "{money}", 0),
        Number("typicalDuration", "Typical duration", "The length of a trip, where the log has no durations.", "minutes", 0)
            .WithDefault(AssumptionSettings.UsualMinutes),
        Number("typicalWait", "Typical wait", "The mean wait from request to pickup, where the log has no waits.", "minutes", 0)
            .WithDefault(AssumptionSettings.UsualWaitMinutes));

    public static Field Guardrails { get; } = Group(
        "guardrails",
        "Guardrails",
        "Limits that hold in every cell.",
        Limit("largestChange", "Largest change", "The largest change of a price or of pay, as a share of today's.", 0, 10).WithDefault(0.15),
        Number("priceCap", "Price cap", "The highest price of a cell's average trip.", "{money}", 0),
        Number("priceFloor", "Price floor", "The lowest price of a cell's average trip.", "{money}", 0),
        Number("payFloorPerTrip", "Pay floor per trip", "The least pay for a trip.", "{money}", 0),
        Number("payFloorPerDistance", "Pay floor per distance", "The least pay per mile or kilometre. It adds to the floor per minute.", "{money}", 0),
        Number("payFloorPerMinute", "Pay floor per minute", "The least pay per minute of a trip. It adds to the floor per distance.", "{money}", 0),
        Limit("highestPayoutRatio", "Highest payout ratio", "No cell's pay is made a larger share of its price than this.", 0.01, 10).WithDefault(1),
        Number("longestWait", "Longest wait", "The longest mean wait in any cell.", "minutes", 0),
        Limit("largestWaitIncrease", "Largest increase in waits", "How far a cell's mean wait may grow, as a share of today's.", 0, 100)
            .WithDefault(0.25),
        Number("waitAllowance", "Allowance on waits", "An increase in waits that is allowed however short they are today.", "minutes", 0)
            .WithDefault(0.5));

    public static Field Cells { get; } = Group(
        "cells",
        "Zones and hours",
        "How the log is cut into cells.",
        new Field("bands", FieldKind.Numbers, "Bands of hours", "The hours at which bands start.") { Minimum = 0, Maximum = 23 }
            .WithDefault([0, 4, 7, 10, 13, 16, 19, 22]),
        Text("weekend", "Weekend", "The days of the weekend.", "sat-sun", "fri-sat", "fri-sun", "fri", "sun").WithDefault("sat-sun"),
        Number("thinZone", "Thin zone", "Zones with fewer trips an hour than this are pooled.", "trips per hour", 0).WithDefault(3),
        Whole("thinCell", "Thin cell", "Cells with fewer trips in the log follow their zone and band, or keep today's terms if you set this.",
            1, 1_000_000).WithDefault(20));

    public static Field Menus { get; } = Group(
        "menus",
        "Menus",
        "Wait-and-save tiers and shared rides.",
        new Field("include", FieldKind.Flag, "Look for menus", "Whether to look for menus.").WithDefault(true),
        Number("rushShare", "Share in a rush", "The share of customers who will neither wait nor share.", null, 0.05, 0.95).WithDefault(0.4),
        Number("patience", "Patience", "The longest that the others will wait in return for a lower price.", "minutes", 2, 60).WithDefault(10),
        Number("patientCost", "Patient customers' cost of waiting", "As a share of the mean cost of waiting.", null, 0.01, 1).WithDefault(0.3),
        Number("detourCost", "Cost of a detour", "What sharing costs the average patient rider, as a share of the fare.", null, 0, 0.5)
            .WithDefault(0.05),
        Number("detourPay", "Length of a detour", "The time and pay that each further rider adds to a trip, as a share.", null, 0, 1)
            .WithDefault(0.3),
        Whole("seats", "Seats", "The most riders who share a trip.", 2, 8).WithDefault(3),
        Whole("menuCells", "Cells to examine", "Menus are looked for in about this many of the busiest cells.", 2, 2000).WithDefault(200));

    public static Field Backtest { get; } = Group(
        "backtest",
        "Backtest",
        "The replay of the log's later days.",
        new Field("include", FieldKind.Flag, "Run a backtest", "Whether to run the backtest.").WithDefault(true),
        Number("surge", "Surge", "What the surge rule adds to price and pay while a wait is 1.5 times the usual, as a share.", null, 0, 5)
            .WithDefault(0.15));

    /// <summary>The same options as the flags of <c>tarry inspect</c>.</summary>
    public static Field Log { get; } = Group(
        "log",
        "Reading the log",
        "How to read the log, where its files do not tell.",
        new Field("columns", FieldKind.Names, "Columns", "The column for each field, such as \"fare\": \"Total\".") { Optional = true },
        new Field("statuses", FieldKind.Names, "Statuses", "What each status word means: completed, cancelled or unserved.") { Optional = true },
        new Field("where", FieldKind.Names, "Only rows where", "The value that a column must have, such as \"city\": \"Lyon\".") { Optional = true },
        Number("sampleRate", "Sample rate", "The share of all trips that the log holds; 1 unless given.", null, 0, 1),
        Text("zones", "Zone names", "A table of zone ids and names, or a GeoJSON file, relative to the settings file; or auto."),
        Text("zoneId", "Property with zone ids", "In a GeoJSON file, where its properties leave it open."),
        Text("zoneName", "Property with zone names", "Likewise."),
        Text("distanceUnit", "Distance unit", "mile, km or m."),
        Text("durationUnit", "Duration unit", "seconds, minutes or hours."),
        Text("currency", "Currency", "A code such as EUR."),
        Text("moneyUnit", "Unit of money", "major, or minor for cents and the like."),
        Text("month", "Month", "For a log that has only days of the month, as in 2024-05."),
        Number("days", "Days", "How many days a log of clock times covers.", null, 1),
        Text("logTimeZone", "Time zone of the log", "The zone in which bare times were written, if not the local one."),
        Text("from", "First day", "As in 2024-03-01."),
        Text("to", "Last day", "As in 2024-03-31."),
        Text("timeZone", "Time zone", "Such as Europe/Berlin."),
        Text("dateOrder", "Date order", "day-first or month-first."),
        Text("decimal", "Decimal mark", "point or comma."),
        Text("delimiter", "Delimiter", "What separates cells."),
        Text("encoding", "Encoding", "A code page such as windows-1251."),
        Text("sheet", "Sheet", "The sheet of a workbook."));

    /// <summary>What shapes the plan: all keys but those on reading the log. Every one is optional.</summary>
    public static IReadOnlyList<Field> Plan { get; } =
    [
        Text("goal", "Goal", "hold-totals is the most profit with no fewer trips and provider hours; profit drops both conditions.",
            "hold-totals", "profit"),
        Number("welfareWeight", "Weight on welfare", "The weight on customers' and providers' surplus against profit.", null, 0, 1).WithDefault(0),
        Text("fleet", "Fleet", "shared lets zones share their providers; per-zone gives each zone a queue of its own.", "shared", "per-zone")
            .WithDefault("shared"),
        Assumptions,
        Guardrails,
        Cells,
        Menus,
        Backtest,
        Number("fallbackKm", "Fallback", "A point or hour without a price is quoted as the nearest zone within this reach, or the nearest hour.", "km", 0, 100),
        Whole("seed", "Seed", "Sets the random draws of menu trials and the backtest.", 0, int.MaxValue).WithDefault(1),
    ];

    public static IReadOnlyList<Field> All { get; } = [Text("$schema", "Schema", "Where an editor finds the JSON Schema."), .. Plan, Log];

    private static Field Group(string name, string label, string description, params IReadOnlyList<Field> fields) =>
        Field.Group(name, label, description, fields) with { Optional = true };

    private static Field Number(string name, string label, string description, string? unit, double least, double? most = null) =>
        Field.Number(name, label, description, unit) with { Optional = true, Minimum = least, Maximum = most };

    private static Field Limit(string name, string label, string description, double least, double most) =>
        Number(name, label, description, null, least, most) with { Choices = [NoLimit] };

    private static Field Whole(string name, string label, string description, int least, int most) =>
        new(name, FieldKind.WholeNumber, label, description) { Optional = true, Minimum = least, Maximum = most };

    private static Field Text(string name, string label, string description, params IReadOnlyList<string> choices) =>
        new(name, FieldKind.Text, label, description) { Optional = true, Choices = choices };
}
