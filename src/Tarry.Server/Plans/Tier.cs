using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Timing;

namespace Tarry.Server.Plans;

/// <summary>
/// One of a cell's menus at work in a zone: a timing or pooling mechanism, seen in the plan's hours. It carries its own scenario,
/// so that its orders finish on their terms after the band of hours has ended or the plan has been replaced.
/// </summary>
internal sealed class Tier
{
    private const string SharedPrefix = "shared-";
    private readonly PlanPricing pricing;
    private readonly JsonObject? saved;
    private readonly Decisions made = new();
    private Mechanism? mechanism;

    /// <summary>Nothing is solved until the tier is used or started.</summary>
    public Tier(string scenario, PlanPricing pricing, JsonObject? saved = null)
    {
        (Scenario, this.pricing, this.saved) = (scenario, pricing, saved);
        Key = 1 + (BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(scenario))) >> 16);
    }

    public string Scenario { get; }

    /// <summary>Names the tier in an option's terms: 48 bits of its scenario's hash, and above 0.</summary>
    public double Key { get; }

    public bool IsShared => Solved.Scenario.Model.Name == "pooling";

    /// <summary>How fast a shared ride's charge falls, per hour.</summary>
    public double DecayRate => IsShared ? Solved.Scenario.Input.Number("decayRate") / HoursPerUnit : 0;

    public double NextDue => mechanism is null ? double.PositiveInfinity : mechanism.NextDue * HoursPerUnit;

    private SolvedScenario Solved => field ??= pricing.Menu(Scenario);

    private double HoursPerUnit => (Solved.Units.Seconds ?? 3600) / 3600;

    /// <summary>A tier that holds orders must be started, or nothing of theirs falls due.</summary>
    public Mechanism Start()
    {
        if (mechanism is null)
        {
            mechanism = Solved.CreateMechanism();
            if (saved is not null)
            {
                mechanism.Restore(saved);
            }
        }

        return mechanism;
    }

    /// <summary>An offered option, in hours. Wait-and-save prices are for the average trip, and are multiplied by <paramref name="scale"/>.</summary>
    public MenuOption Shown(MenuOption option, double scale) =>
        InUnits(IsShared ? option with { Id = SharedPrefix + option.Id } : Scaled(option, scale), HoursPerUnit);

    /// <summary>The decisions' times are the mechanism's own, and they are valid until the next call.</summary>
    public ReadOnlySpan<Decision> Apply(MarketEvent happening)
    {
        Mechanism running = Start();
        made.Clear();

        // What is due in hours must also be due in the mechanism's unit, whatever the rounding.
        double time = happening.Time / HoursPerUnit;
        time = happening.Time >= NextDue ? Math.Max(time, running.NextDue) : Math.Min(time, Math.BitDecrement(running.NextDue));
        running.Apply(happening with { Time = time, Option = happening.Option is { } option ? Own(option) : null }, made);
        return made.All;
    }

    public Explanation Explain(MenuOption option, Units units)
    {
        Explanation words = Start().Explain(Own(option), Solved.Units with { Currency = units.Currency });
        return IsShared ? words with { Label = $"Shared ride: {words.Label.ToLowerInvariant()}" } : words;
    }

    public JsonObject Save() => mechanism is null && saved is not null ? saved.DeepClone().AsObject() : Start().Save();

    private static MenuOption InUnits(MenuOption option, double factor) =>
        option with { ExpectedWait = option.ExpectedWait * factor, LongWait = option.LongWait * factor };

    private static MenuOption Scaled(MenuOption option, double scale) => option with
    {
        Price = option.Price * scale,
        ExpectedCharge = option.ExpectedCharge * scale,
        Terms = option.Id == TimingMechanism.Wait ? [TimingMechanism.TimelyChance(option), TimingMechanism.LatePrice(option) * scale] : option.Terms,
    };

    private MenuOption Own(MenuOption option) => InUnits(option, 1 / HoursPerUnit) with { Id = IsShared ? option.Id[SharedPrefix.Length..] : option.Id };
}
