using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Output;

namespace Tarry.Timing;

/// <summary>
/// The menu, a period to each time unit. A rush order is served at once. Wait-and-save orders get what capacity is left when a
/// period closes: were they told sooner, a rush customer could try her luck there first and still buy rush service if it failed.
/// </summary>
internal sealed class TimingMechanism : Mechanism
{
    public const string Rush = "rush";
    public const string Wait = "wait";
    private const double Slack = 1e-7;
    private const string Full = "This period is fully booked. Ask again in the next.";
    private readonly TimingSolution solution;
    private readonly double[] lateRooms;
    private readonly double meanDemand;

    // Wait-and-save orders of this period and of the last, oldest first.
    private readonly List<PatientOrder> fresh = [];
    private readonly List<PatientOrder> backlog = [];
    private double period;
    private double served;
    private double asks;
    private double lastAsks = -1;
    private double? statedDemand;

    // The sum of the chances quoted to this period's orders.
    private double promised;

    // What was promised and not yet given, from 0 to below 1. An order is timely when its chance takes this past 1.
    private double credit;

    /// <param name="solution">The policy.</param>
    /// <param name="credit">Where the count of promised chances starts, from 0 to below 1.</param>
    public TimingMechanism(TimingSolution solution, double credit = 0.5)
    {
        this.solution = solution;
        this.credit = credit;
        lateRooms = Array.ConvertAll(solution.Scaled.Demands, solution.Policy.LateRoom);
        meanDemand = solution.Scaled.MeanDemand;
        Capacity = solution.Market.Capacity;
    }

    /// <summary>Services a period. Demand levels and the policy scale with it.</summary>
    public double Capacity { get; init; }

    /// <summary>Multiplies the rush price.</summary>
    public double SpoilPrice { get; init; } = 1;

    public override double NextDue => fresh.Count + backlog.Count > 0 ? period + 1 : double.PositiveInfinity;

    // A fraction of a service is carried from period to period.
    private double Room => Math.Floor(((period + 1) * Capacity) + Slack) - Math.Floor((period * Capacity) + Slack) - served;

    /// <summary>A customer's chance of service within the period in which she orders this option.</summary>
    public static double TimelyChance(MenuOption option) => option.Id == Rush ? 1 : option.Terms[0];

    /// <summary>What a wait-and-save order costs if it is served a period late.</summary>
    public static double LatePrice(MenuOption option) => option.Terms[1];

    /// <summary>An option that joins the line for late service, whatever its length.</summary>
    public static MenuOption LateOnly(double price) => new(Wait, price, null) { Terms = [0, price] };

    public override Explanation Explain(MenuOption option, Units units)
    {
        if (option.Id == Rush)
        {
            return new Explanation(
                "Now",
                $"You are served at once for {units.Money(option.Price)}. "
                    + "The price depends on this period's demand and on how many are waiting.");
        }

        double timely = TimelyChance(option);
        double late = (option.ServiceProbability ?? timely) - timely;
        string inTime = timely > 0
            ? $"About {Format.Percent(timely, 0)} of such orders are served when this period ends, for {units.Money(option.Price)}. "
            : "";
        string afterwards = late > 0
            ? $"About {Format.Percent(late, 0)} are served when the next period ends, for {units.Money(LatePrice(option))}. "
            : "";
        return new Explanation(
            "Wait and save",
            $"{inTime}{afterwards}A period lasts {units.Time(1)}, and rush orders go first. If you are not served, you pay nothing.");
    }

    public override IReadOnlyList<Gauge> Gauges(double time)
    {
        double demand = Demand(time);
        return
        [
            new("rushPrice", RushPrice(solution.Policy.TimelyProbability(demand, backlog.Count / Capacity)), IsMoney: true),
            new("demand", demand * Capacity),
            new("backlog", backlog.Count),
            new("waiting", fresh.Count + backlog.Count),
        ];
    }

    public override JsonObject Save() => new()
    {
        ["period"] = period,
        ["served"] = served,
        ["asks"] = asks,
        ["lastAsks"] = lastAsks,
        ["statedDemand"] = statedDemand,
        ["promised"] = promised,
        ["credit"] = credit,
        ["fresh"] = JsonText.List(fresh, order => order.ToJson()),
        ["backlog"] = JsonText.List(backlog, order => order.ToJson()),
    };

    public override void Restore(JsonObject state)
    {
        double Number(string name) => JsonText.NumberIn(state[name]) ?? 0;
        IEnumerable<PatientOrder> Orders(string name) => (state[name]?.AsArray() ?? []).OfType<JsonArray>().Select(PatientOrder.From);
        (period, served, asks, lastAsks) = (Number("period"), Number("served"), Number("asks"), Number("lastAsks"));
        (statedDemand, promised, credit) = (JsonText.NumberIn(state["statedDemand"]), Number("promised"), Number("credit"));
        fresh.AddRange(Orders("fresh"));
        backlog.AddRange(Orders("backlog"));
    }

    protected override void Ask(double time, long party, in Request request, Decisions decisions)
    {
        Open(time);
        statedDemand = request.Demand is >= 0 and < double.PositiveInfinity ? request.Demand : statedDemand;
        double timely = solution.Policy.TimelyProbability(Demand(time), backlog.Count / Capacity);
        asks++;

        // Where every patient customer is served in time the two tiers are one, and nobody need wait.
        bool oneTier = timely == 1 && Room >= 1;
        MenuOption? rush = Room >= 1 ? new MenuOption(Rush, RushPrice(timely), 0) { ServiceProbability = 1 } : null;
        MenuOption? wait = oneTier ? null : WaitAndSave(time, Math.Clamp(Room - promised, 0, timely));
        if (request.Valuation is { } valuation)
        {
            bool inRush = valuation >= solution.Market.RushValue;
            rush = inRush || (oneTier && valuation >= solution.Market.TimelyValue) ? rush : null;
            wait = !inRush && valuation >= wait?.Price ? wait : null;
        }

        if ((rush ?? wait) is { } first)
        {
            decisions.Offer(time, party, rush is not null && wait is not null ? new[] { rush, wait } : new[] { first });
        }
        else
        {
            decisions.OfferNothing(time, party, Room >= 1 ? "Nothing is on offer at that valuation in this period." : Full);
        }
    }

    protected override void Accept(double time, long party, MenuOption option, Decisions decisions)
    {
        Open(time);
        double chance = TimelyChance(option);
        if (option.Id == Rush ? Room < 1 : chance > Math.Max(Room - promised, 0) + Slack)
        {
            decisions.Refuse(time, party, Full);
        }
        else if (option.Id == Rush)
        {
            Serve(time, party, option.Price, decisions);
        }
        else
        {
            fresh.Add(new PatientOrder(party, chance, option.Price, LatePrice(option)));
            promised += chance;
        }
    }

    protected override void Cancel(double time, long party, Decisions decisions)
    {
        foreach (List<PatientOrder> line in (ReadOnlySpan<List<PatientOrder>>)[backlog, fresh])
        {
            if (line.FindIndex(order => order.Party == party) is >= 0 and var place)
            {
                promised -= line == fresh ? line[place].Chance : 0;
                line.RemoveAt(place);
                decisions.Release(time, party, Cancelled);
            }
        }
    }

    // Proposition 2(iii): the promised timely services come first, and the backlog gets the rest. Capacity may then stand idle
    // beside deferred orders; that is what holds the rush price up.
    protected override void FallDue(double time, Decisions decisions)
    {
        int overdue = backlog.Count;
        foreach (PatientOrder order in fresh)
        {
            credit += order.Chance;
            bool isDue = order.Chance > 0 && credit >= 1 - Slack;
            credit -= isDue ? 1 : 0;
            if (isDue && Room >= 1)
            {
                Serve(time, order.Party, order.TimelyPrice, decisions);
            }
            else
            {
                backlog.Add(order);
            }
        }

        for (int place = 0; place < overdue; place++)
        {
            if (Room >= 1)
            {
                Serve(time, backlog[place].Party, backlog[place].LatePrice, decisions);
            }
            else
            {
                decisions.Release(time, backlog[place].Party, "There was no room in this period or the last. You pay nothing.");
            }
        }

        backlog.RemoveRange(0, overdue);
        fresh.Clear();
        Open(time);
    }

    private double RushPrice(double timely) => SpoilPrice * solution.RushPrice(timely);

    private void Serve(double time, long party, double price, Decisions decisions)
    {
        served++;
        decisions.ServeAndCharge(time, party, provider: 0, price);
    }

    private void Open(double time)
    {
        if (time >= period + 1)
        {
            (lastAsks, asks) = RecentAsks(time);
            period = Math.Floor(time);
            served = 0;
            promised = 0;
            statedDemand = null;
        }
    }

    private (double Last, double Current) RecentAsks(double time) =>
        time < period + 1 ? (lastAsks, asks) : (time < period + 2 ? asks : 0, 0);

    // As a share of capacity: as stated in this period, or else the level nearest to the requests of the last time unit.
    private double Demand(double time)
    {
        if (statedDemand is { } stated && time < period + 1)
        {
            return stated / Capacity;
        }

        // Before the market opened, demand is taken to have been average.
        (double last, double current) = RecentAsks(time);
        double recent = (current / Capacity) + ((last < 0 ? meanDemand : last / Capacity) * (Math.Floor(time) + 1 - time));
        double[] levels = solution.Scaled.Demands;
        int below = Math.Max(Numerics.Grid.Floor(levels, recent), 0);
        int above = Math.Min(below + 1, levels.Length - 1);
        return recent - levels[below] < levels[above] - recent - Slack ? levels[below] : levels[above];
    }

    // Null where she has no chance of service at all.
    private MenuOption? WaitAndSave(double time, double timely)
    {
        double ahead = fresh.Count - promised;
        double late = 0;
        for (int level = 0; level < lateRooms.Length; level++)
        {
            late += solution.Scaled.Probabilities[level] * Math.Clamp((lateRooms[level] * Capacity) - ahead, 0, 1);
        }

        timely = timely < Slack ? 0 : timely;
        double chance = Math.Min(timely + ((1 - timely) * late), 1);
        double lateShare = 1 - (timely / chance);
        double untilClose = period + 1 - time;
        double timelyPrice = solution.Market.TimelyValue;
        double latePrice = solution.Market.LateValue;
        return chance < Slack ? null : new MenuOption(Wait, timely > 0 ? timelyPrice : latePrice, untilClose + lateShare)
        {
            ExpectedCharge = double.Lerp(timelyPrice, latePrice, lateShare),
            LongWait = untilClose + (lateShare > 0.1 ? 1 : 0),
            ServiceProbability = chance,
            Terms = new[] { timely, latePrice },
        };
    }

    private readonly record struct PatientOrder(long Party, double Chance, double TimelyPrice, double LatePrice)
    {
        public static PatientOrder From(JsonArray saved) =>
            new((long?)saved[0] ?? 0, (double?)saved[1] ?? 0, (double?)saved[2] ?? 0, (double?)saved[3] ?? 0);

        public JsonArray ToJson() => new(Party, Chance, TimelyPrice, LatePrice);
    }
}
