using System.Text.Json.Serialization;
using Tarry.Output;

namespace Tarry.Planning.Experiments.Schedules;

internal enum FactorKind
{
    /// <summary>A plan's prices and pay, against today's.</summary>
    Plan,
    Price,
    Wage,
}

/// <summary>What takes an arm together.</summary>
internal enum AssignmentUnit
{
    City,
    Zone,
    Customer,
}

/// <summary>One zone's arms: for each block, '+' for the treated arm and '-' for the control.</summary>
/// <param name="Zone">As the log spells it, or "*" for all that have no arms of their own.</param>
/// <param name="Share">Of the history's requests.</param>
/// <param name="Arms">A character a block.</param>
/// <param name="Name">From the table of zones.</param>
internal sealed record ZoneArms(string Zone, double Share, string Arms, string? Name = null)
{
    public const string AllZones = "*";
}

/// <summary>One thing that an experiment varies. The treated arm is the plan, or the higher price or pay.</summary>
internal sealed record Factor
{
    public const double MostChange = 0.5;

    public required FactorKind Kind { get; init; }

    public required AssignmentUnit Unit { get; init; }

    /// <summary>The arms are 1 − this and 1 + this times the usual terms; 0 for a plan.</summary>
    public required double Change { get; init; }

    /// <summary>The start of each block, which is not measured.</summary>
    public int BurnInMinutes { get; init; }

    /// <summary>
    /// The lengths of successive blocks, repeated to the end. Empty where customers are the unit, as are coins and zones.
    /// </summary>
    public IReadOnlyList<int> BlockHours { get; init; } = [];

    /// <summary>For each block, the toss that set it in each zone. Two blocks with one coin have opposite arms.</summary>
    public IReadOnlyList<int> Coins { get; init; } = [];

    /// <summary>The first is for all other zones.</summary>
    public IReadOnlyList<ZoneArms> Zones { get; init; } = [];

    /// <summary>A customer is treated if the SHA-256 of "salt:id" in UTF-8 starts with a byte of 128 or more.</summary>
    public string? Salt { get; init; }

    /// <summary>The log of the treated arm's multiplier over the control's.</summary>
    [JsonIgnore]
    public double LogRatio => Math.Log(Multiplier(treated: true) / Multiplier(treated: false));

    /// <summary>The hour at which each block starts, and last the hour at which the test ends.</summary>
    public static int[] Edges(IReadOnlyList<int> blockHours, int days)
    {
        List<int> edges = [0];
        while (edges[^1] < 24 * days)
        {
            int length = blockHours[(edges.Count - 1) % blockHours.Count];
            edges.Add(Math.Min(24 * days, edges[^1] + length));
        }

        return [.. edges];
    }

    public double Multiplier(bool treated) => Math.Round(treated ? 1 + Change : 1 - Change, 10);

    /// <summary>As journals and exports spell it.</summary>
    public string ArmKey(bool treated) => (Kind, treated) switch
    {
        (FactorKind.Plan, true) => "plan",
        (FactorKind.Plan, false) => "today",
        (FactorKind.Price, true) => "price-high",
        (FactorKind.Price, false) => "price-low",
        (_, true) => "wage-high",
        (_, false) => "wage-low",
    };

    /// <summary>For a sentence: "prices +10%", "the plan".</summary>
    public string ArmName(bool treated)
    {
        if (Kind == FactorKind.Plan)
        {
            return treated ? "the plan" : "today's terms";
        }

        return $"{(Kind == FactorKind.Price ? "prices" : "pay")} {(treated ? "+" : "−")}{Format.Number(100 * Change)}%";
    }

    public bool IsSound(int days)
    {
        bool changeFits = Kind == FactorKind.Plan ? Change == 0 : Change is > 0 and <= MostChange;
        if (!changeFits || (Kind != FactorKind.Price && Unit != AssignmentUnit.City))
        {
            return false;
        }

        if (Unit == AssignmentUnit.Customer)
        {
            return Salt is { Length: > 0 and <= 64 };
        }

        bool blocksFit = BlockHours.Count > 0 && BlockHours.All(hours => hours is >= 1 and <= Baseline.HoursInWeek);
        if (!blocksFit || BurnInMinutes < 0 || BurnInMinutes >= 60 * BlockHours.Min())
        {
            return false;
        }

        int blocks = Edges(BlockHours, days).Length - 1;
        return Coins.Count == blocks
            && Coins.All(coin => coin >= 0 && coin < blocks)
            && Zones is [{ Zone: ZoneArms.AllZones }, ..]
            && Zones.All(zone => zone.Share is > 0 and <= 1 && zone.Arms.Length == blocks && zone.Arms.All(arm => arm is '+' or '-'));
    }
}
