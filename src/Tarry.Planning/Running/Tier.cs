using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;
using Tarry.Timing;

namespace Tarry.Planning.Running;

/// <summary>
/// One of a cell's menus at work in a zone: a timing or pooling mechanism, seen in the plan's hours. It carries its own scenario,
/// so that its orders finish on their terms after the band of hours has ended or the plan has been replaced.
/// Nothing is solved until it is used or started.
/// </summary>
internal sealed class Tier(string scenario, MenuSolutions solutions, JsonObject? saved = null)
{
    public const string SharedPrefix = "shared-";
    private readonly Decisions made = new();
    private Mechanism? mechanism;

    public string Scenario => scenario;

    /// <summary>Names the tier in an option's terms: 48 bits of its scenario's hash, and above 0.</summary>
    public double Key { get; } = 1 + (BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(scenario))) >> 16);

    /// <summary>When it was last asked for a quote.</summary>
    public double LastAsked { get; set; }

    /// <summary>The pay for each order that it holds, by customer.</summary>
    public Dictionary<long, double> Held { get; } = [];

    public SolvedMenu Solved => field ??= solutions.Of(scenario);

    public double NextDue => mechanism is null ? double.PositiveInfinity : mechanism.NextDue * Solved.HoursPerUnit;

    public static Tier Restore(JsonObject state, MenuSolutions solutions)
    {
        var tier = new Tier((string?)state["scenario"] ?? "", solutions, state["state"] as JsonObject)
        {
            LastAsked = (double?)state["lastAsked"] ?? 0,
        };
        foreach (JsonArray order in (state["held"] as JsonArray ?? []).OfType<JsonArray>())
        {
            tier.Held[(long?)order[0] ?? 0] = (double?)order[1] ?? 0;

            // Or nothing of its orders would fall due.
            tier.Start();
        }

        return tier;
    }

    public JsonObject Save() => new()
    {
        ["scenario"] = scenario,
        ["lastAsked"] = LastAsked,
        ["state"] = mechanism is null && saved is not null ? saved.DeepClone() : Start().Save(),
        ["held"] = JsonText.List(Held, order => new JsonArray(order.Key, order.Value)),
    };

    /// <summary>An option of the mechanism as the zone quotes it, in hours.</summary>
    /// <param name="option">As the mechanism offered it.</param>
    /// <param name="scale">Multiplies wait-and-save prices, which are for the average trip.</param>
    /// <param name="pay">For the provider of a trip that is not shared.</param>
    public MenuOption Shown(MenuOption option, double scale, double pay)
    {
        MenuOption priced = Solved.IsShared ? option with { Id = SharedPrefix + option.Id } : Scaled(option, scale);
        return WithWaitsTimes(priced, Solved.HoursPerUnit) with { Terms = new TierTerms(Key, pay, priced.Terms).ToNumbers() };
    }

    /// <summary>The decisions' times are the mechanism's own, and they are valid until the next call.</summary>
    public ReadOnlySpan<Decision> Apply(MarketEvent happening)
    {
        Mechanism running = Start();
        made.Clear();

        // What is due in hours must also be due in the mechanism's unit, whatever the rounding.
        double time = happening.Time / Solved.HoursPerUnit;
        time = happening.Time >= NextDue ? Math.Max(time, running.NextDue) : Math.Min(time, Math.BitDecrement(running.NextDue));
        running.Apply(happening with { Time = time, Option = happening.Option is { } option ? Own(option) : null }, made);
        return made.All;
    }

    public Explanation Explain(MenuOption option, Units units)
    {
        Explanation words = Start().Explain(Own(option), Solved.Units with { Currency = units.Currency });
        return Solved.IsShared ? words with { Label = $"Shared ride: {words.Label.ToLowerInvariant()}" } : words;
    }

    private static MenuOption WithWaitsTimes(MenuOption option, double factor) =>
        option with { ExpectedWait = option.ExpectedWait * factor, LongWait = option.LongWait * factor };

    private static MenuOption Scaled(MenuOption option, double scale) => option with
    {
        Price = option.Price * scale,
        ExpectedCharge = option.ExpectedCharge * scale,
        Terms = option.Id == TimingMechanism.Wait
            ? [TimingMechanism.TimelyChance(option), TimingMechanism.LatePrice(option) * scale]
            : option.Terms,
    };

    private Mechanism Start()
    {
        if (mechanism is null)
        {
            mechanism = Solved.Open();
            if (saved is not null)
            {
                mechanism.Restore(saved);
            }
        }

        return mechanism;
    }

    private MenuOption Own(MenuOption shown) => WithWaitsTimes(shown, 1 / Solved.HoursPerUnit) with
    {
        Id = Solved.IsShared ? shown.Id[SharedPrefix.Length..] : shown.Id,
        Terms = TierTerms.In(shown).Own,
    };
}
