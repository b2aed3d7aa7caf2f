using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Output;
using Tarry.Planning.Pricing;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Menus;

/// <summary>What came of one possible menu.</summary>
/// <param name="Cell">The cell's number in the grid.</param>
/// <param name="IsShared">A shared menu, or else a wait-and-save tier.</param>
/// <param name="Finding">Whether it is offered, or why not.</param>
/// <param name="Menu">Only where it is offered.</param>
internal sealed record MenuFinding(int Cell, bool IsShared, Finding Finding, Menu? Menu)
{
    public string KindKey => IsShared ? "shared" : "waitAndSave";
}

/// <summary>The menus that a plan offers, and why there are no others.</summary>
internal sealed class MenuPlan
{
    private readonly ILookup<int, MenuFinding> byCell;

    public MenuPlan(IReadOnlyList<MenuFinding> findings, PriceList prices, int examined, MenuMeter meter)
        : this(findings)
    {
        (IsIncluded, Examined) = (true, examined);
        string?[] notes =
        [
            examined < prices.Cells.Count(cell => !cell.IsHeld && !cell.Planned.IsClosed)
                ? $"Menus were looked for in the busiest {Format.Number(examined)} of the {Words.Count(prices.Cells.Count, "cell")}; "
                    + "--menu-cells sets how many."
                : null,
            meter.Blur is { } blur && examined > 0
                ? $"No wait-and-save tier could be judged: {blur}, which hides how demand swings from minute to minute."
                : null,
            meter.HasDestinations ? null : "No shared rides could be judged: the log has no destinations.",
        ];
        Notes = [.. notes.OfType<string>()];
        string[] kinds =
        [
            .. Offered.GroupBy(menu => menu.Destination is null).OrderBy(kind => kind.Key)
                .Select(kind => Words.Count(kind.Count(), kind.Key ? "wait-and-save tier" : "shared-ride menu")),
        ];
        string? currency = prices.Calibration.Evidence.Log.Currency;
        double hours = Offered.Sum(menu => menu.Trial.ProviderHours) / prices.Planned.ProviderHours;
        Verdict = examined == 0 ? "No menus: no cell has enough trips in the log to judge one."
            : Offered.Count == 0 && (meter.Blur is not null || findings.Any(finding => finding.Finding == Finding.Unsolved))
                ? "No menu is offered: this log cannot show that one would pay."
            : Offered.Count == 0 ? "No menu would pay here: one price for each cell is enough."
            : $"{Words.List(kinds)} would add about {Words.Sum(Gain.Mean, currency)} more a week"
                + (hours < -0.0005 ? $", with {Format.Percent(-hours)} fewer provider hours." : ".");
    }

    private MenuPlan(IReadOnlyList<MenuFinding> findings)
    {
        Findings = findings;
        byCell = findings.ToLookup(finding => finding.Cell);
        Offered = [.. findings.Select(finding => finding.Menu).OfType<Menu>()];
    }

    public static MenuPlan LeftOut { get; } = new([]);

    public bool IsIncluded { get; }

    public int Examined { get; }

    public IReadOnlyList<MenuFinding> Findings { get; }

    public IReadOnlyList<Menu> Offered { get; }

    public string Verdict { get; } = "Menus were left out.";

    public IReadOnlyList<string> Notes { get; } = [];

    /// <summary>Profit per week, beyond the planned prices'.</summary>
    public Estimate Gain => new(Offered.Sum(menu => menu.Trial.Profit.Mean), Math.Sqrt(Offered.Sum(menu => Math.Pow(menu.Trial.Profit.StandardError, 2))));

    public static string Explain(Finding finding) => finding switch
    {
        Finding.Offered => "It pays, and is offered",
        Finding.SteadyDemand => "Demand swings no more than chance explains",
        Finding.WithinCapacity => "Demand swings, but the providers can serve its peaks",
        Finding.ThinCorridors => "No destination draws enough riders to match",
        Finding.NoRoom => "The guardrails leave too little room for its prices",
        Finding.Unsolved => "It could not be solved or tried at this scale",
        Finding.NoGain => "It would not surely add profit",
        Finding.LosesTrips => "It would add profit only by losing trips",
        _ => "It would lengthen the queue beyond the guardrail",
    };

    /// <summary>Shared menus first.</summary>
    public IEnumerable<Menu> In(int cell) => byCell[cell].Select(finding => finding.Menu).OfType<Menu>();

    public JsonArray RefusalsIn(int cell) => JsonText.List(
        byCell[cell].Where(finding => finding.Menu is null).Distinct(),
        finding => new JsonObject { ["kind"] = finding.KindKey, ["reason"] = finding.Finding.Key() });

    public JsonObject ToJson() => new()
    {
        ["included"] = IsIncluded,
        ["verdict"] = Verdict,
        ["notes"] = JsonText.List(Notes),
        ["cellsExamined"] = Examined,
        ["offered"] = Offered.Count,
        ["profitGain"] = Gain.ToJson(),
        ["tripsChange"] = Offered.Sum(menu => menu.Trial.Trips),
        ["payChange"] = Offered.Sum(menu => menu.Trial.Pay),
        ["providerHoursChange"] = Offered.Sum(menu => menu.Trial.ProviderHours),
    };
}
