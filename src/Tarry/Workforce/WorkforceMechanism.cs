using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Tarry.Mechanisms;
using Tarry.Numerics;
using Tarry.Output;

namespace Tarry.Workforce;

/// <summary>
/// One posted price and wage per unit. Customers are served in order of acceptance, each by the provider who has been free longest.
/// </summary>
internal sealed class WorkforceMechanism : Mechanism, IAssignable, IPricedBySize
{
    // An option's terms.
    private const int PayTerm = 0;
    private const int UnitsTerm = 1;
    private readonly double price, wage;
    private readonly double? expectedWait;
    private readonly MenuOption[]? usualMenu;
    private readonly RingQueue<long> free = [];
    private readonly RingQueue<QueuedJob> waiting = [];

    /// <param name="price">Per unit; null for a closed market.</param>
    /// <param name="wage">Per unit.</param>
    /// <param name="unitsPerJob">The size of a job whose request gives none.</param>
    /// <param name="expectedWait">The long-run average wait, which is what the price allows for and what is quoted.</param>
    public WorkforceMechanism(double? price, double wage, double unitsPerJob, double? expectedWait)
    {
        this.price = price ?? 0;
        this.wage = wage;
        this.expectedWait = expectedWait is double.PositiveInfinity ? null : expectedWait;
        usualMenu = price is null ? null : Menu(unitsPerJob);
    }

    public override bool NeedsProviders => true;

    public IEnumerable<long> InLine => waiting.Select(job => job.Customer);

    public static WorkforceMechanism For(WorkforceSolution solution) =>
        new(solution.Price, solution.Wage ?? 0, solution.Market.UnitsPerJob, solution.ExpectedWait);

    public override Explanation Explain(MenuOption option, Units units) => new(
        "Next available",
        $"{Format.Number(option.Terms[UnitsTerm])} units at {units.Money(option.Price / option.Terms[UnitsTerm])} each, "
            + "charged when a provider takes the job. Orders are served in turn"
        + (option.ExpectedWait is { } wait ? $"; the price allows for an average wait of {units.Time(wait)}." : "."));

    public bool IsInLine(long party) => InLine.Contains(party);

    public void Assign(double time, long party, long provider, Decisions decisions)
    {
        QueuedJob job = waiting.First(other => other.Customer == party);
        waiting.Remove(other => other.Customer == party);
        Serve(time, job, provider, decisions);
    }

    public (double Price, double Pay) Resize(MenuOption option, double units)
    {
        double scale = units / option.Terms[UnitsTerm];
        return (scale * option.Price, scale * option.Terms[PayTerm]);
    }

    public override IReadOnlyList<Gauge> Gauges(double time) => [new("waiting", waiting.Count), new("freeProviders", free.Count)];

    public override JsonObject Save() => new()
    {
        ["free"] = JsonText.List(free, provider => provider),
        ["waiting"] = JsonText.List(
            waiting, order => new JsonObject { ["customer"] = order.Customer, ["price"] = order.Price, ["pay"] = order.Pay }),
    };

    public override void Restore(JsonObject state)
    {
        foreach (JsonNode provider in (state["free"] as JsonArray ?? []).OfType<JsonNode>())
        {
            free.Add((long)provider);
        }

        foreach (JsonObject order in (state["waiting"] as JsonArray ?? []).OfType<JsonObject>())
        {
            waiting.Add(new QueuedJob((long?)order["customer"] ?? 0, (double?)order["price"] ?? 0, (double?)order["pay"] ?? 0));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void Ask(double time, long party, in Request request, Decisions decisions)
    {
        if (usualMenu is null)
        {
            decisions.OfferNothing(time, party, "This market is closed: no price would pay its providers.");
            return;
        }

        decisions.Offer(time, party, request.Units is > 0 and var units ? Menu(units) : usualMenu);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void Accept(double time, long party, MenuOption option, Decisions decisions)
    {
        var order = new QueuedJob(party, option.Price, option.Terms[PayTerm]);
        if (free.Count > 0)
        {
            Serve(time, order, free.Take(), decisions);
        }
        else
        {
            waiting.Add(order);
        }
    }

    protected override void Cancel(double time, long party, Decisions decisions)
    {
        if (waiting.Remove(order => order.Customer == party))
        {
            decisions.Release(time, party, Cancelled);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override void ProviderArrives(double time, long provider, Decisions decisions)
    {
        if (waiting.Count > 0)
        {
            Serve(time, waiting.Take(), provider, decisions);
        }
        else
        {
            free.Add(provider);
        }
    }

    protected override void ProviderLeaves(double time, long provider, Decisions decisions) => free.Remove(other => other == provider);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Serve(double time, QueuedJob order, long provider, Decisions decisions)
    {
        decisions.ServeAndCharge(time, order.Customer, provider, order.Price);
        decisions.Pay(time, provider, order.Pay);
    }

    private MenuOption[] Menu(double units) => [new MenuOption("standard", price * units, expectedWait) { Terms = [wage * units, units] }];

    private readonly record struct QueuedJob(long Customer, double Price, double Pay);
}
