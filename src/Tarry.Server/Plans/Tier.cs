using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Timing;
using Request = Tarry.Mechanisms.Request;

namespace Tarry.Server.Plans;

/// <summary>
/// One of a cell's menus at work in a zone: a timing or pooling mechanism, seen in the plan's hours. It carries its own scenario,
/// so that its orders finish on their terms after the band of hours has ended or the plan has been replaced.
/// </summary>
internal sealed class Tier
{
    private const string SharedPrefix = "shared-";
    private readonly SolvedScenario solved;
    private readonly Mechanism mechanism;
    private readonly Decisions made = new();
    private readonly double hoursPerUnit;

    public Tier(string scenario, SolvedScenario solved, JsonObject? saved = null)
    {
        (Scenario, this.solved, mechanism) = (scenario, solved, solved.CreateMechanism());
        hoursPerUnit = (solved.Units.Seconds ?? 3600) / 3600;
        IsShared = solved.Scenario.Model.Name == "pooling";
        Key = 1 + (BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(scenario))) >> 16);
        if (saved is not null)
        {
            mechanism.Restore(saved);
        }
    }

    public string Scenario { get; }

    /// <summary>Names the tier in an option's terms: 48 bits of its scenario's hash, and above 0.</summary>
    public double Key { get; }

    public bool IsShared { get; }

    /// <summary>How fast a shared ride's charge falls, per hour.</summary>
    public double DecayRate => IsShared ? solved.Scenario.Input.Number("decayRate") / hoursPerUnit : 0;

    public double NextDue => mechanism.NextDue * hoursPerUnit;

    /// <summary>The options, in hours. Wait-and-save prices are for the average trip, and are multiplied by <paramref name="scale"/>.</summary>
    public IEnumerable<MenuOption> Ask(double time, long party, Request request, double scale)
    {
        IReadOnlyList<MenuOption> menu = Apply(new MarketEvent(EventKind.Ask, time, party) { Request = request })[^1].Options ?? [];
        return menu.Select(option => InUnits(option, hoursPerUnit)).Select(
            option => IsShared ? option with { Id = SharedPrefix + option.Id } : Scaled(option, scale));
    }

    /// <summary>The decisions' times are the mechanism's own, and they are valid until the next call.</summary>
    public ReadOnlySpan<Decision> Apply(MarketEvent happening)
    {
        made.Clear();

        // What is due in hours must also be due in the mechanism's unit, whatever the rounding.
        double time = happening.Time / hoursPerUnit;
        time = happening.Time >= NextDue ? Math.Max(time, mechanism.NextDue) : Math.Min(time, Math.BitDecrement(mechanism.NextDue));
        mechanism.Apply(happening with { Time = time, Option = happening.Option is { } option ? Own(option) : null }, made);
        return made.All;
    }

    public Explanation Explain(MenuOption option, Units units)
    {
        Explanation words = mechanism.Explain(Own(option), solved.Units with { Currency = units.Currency });
        return IsShared ? words with { Label = $"Shared ride: {words.Label.ToLowerInvariant()}" } : words;
    }

    public JsonObject Save() => mechanism.Save();

    private static MenuOption InUnits(MenuOption option, double factor) =>
        option with { ExpectedWait = option.ExpectedWait * factor, LongWait = option.LongWait * factor };

    private static MenuOption Scaled(MenuOption option, double scale) => option with
    {
        Price = option.Price * scale,
        ExpectedCharge = option.ExpectedCharge * scale,
        Terms = option.Id == TimingMechanism.Wait ? [TimingMechanism.TimelyChance(option), TimingMechanism.LatePrice(option) * scale] : option.Terms,
    };

    private MenuOption Own(MenuOption option) => InUnits(option, 1 / hoursPerUnit) with { Id = IsShared ? option.Id[SharedPrefix.Length..] : option.Id };
}
