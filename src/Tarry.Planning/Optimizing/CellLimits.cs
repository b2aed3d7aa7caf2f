using Tarry.Planning.Markets;
using Tarry.Planning.Settings;

namespace Tarry.Planning.Optimizing;

/// <summary>One end of a range, and the guardrail that sets it, if one does.</summary>
internal readonly record struct Bound(double Value, Guardrail? Source)
{
    public bool IsMetBy(double amount) => double.IsFinite(Value) && Math.Abs(amount - Value) <= 1e-6 * Value;
}

/// <summary>The guardrails as they bear on one cell. Where they conflict, caps and floors come before the largest change.</summary>
internal sealed record CellLimits(Bound LowestPrice, Bound HighestPrice, Bound LowestWage, Bound HighestWage, Bound LongestWait)
{
    /// <summary>With no limit on change, prices and pay still stay within this factor of today's.</summary>
    public const double WidestFactor = 20;

    /// <summary>The guardrails for one cell, without the <paramref name="lifted"/> one.</summary>
    public static CellLimits For(CellMarket market, double? distance, GuardrailSettings rails, Guardrail? lifted = null)
    {
        Bound Set(Guardrail source, double? value, double otherwise) => value is { } given && source != lifted ? new(given, source) : new(otherwise, null);

        (Bound Low, Bound High) Range(double today, Guardrail change, Bound floor, Bound cap)
        {
            double? largest = double.IsFinite(rails.LargestChange) ? rails.LargestChange : null;
            Bound low = Higher(Set(change, today * (1 - largest), 0), new(today / WidestFactor, null));
            Bound high = Set(change, today * (1 + largest), today * WidestFactor);
            return (Lower(Higher(low, floor), cap), Lower(Higher(high, floor), cap));
        }

        CellState today = market.Today;
        Bound cap = Set(Guardrail.PriceCap, rails.PriceCap, double.PositiveInfinity);
        Bound payFloor = Set(Guardrail.PayFloor, rails.PayFloor(distance ?? 0, 60 * market.Duration), 0);
        var prices = Range(today.Price, Guardrail.PriceChange, Set(Guardrail.PriceFloor, rails.PriceFloor, 0), cap);
        var wages = Range(today.Wage, Guardrail.PayChange, payFloor, new(double.PositiveInfinity, null));
        Bound wait = Lower(
            Set(Guardrail.WaitIncrease, rails.GrownWait(today.Wait), double.PositiveInfinity),
            Set(Guardrail.LongestWait, rails.LongestWait / 60, double.PositiveInfinity));
        return new CellLimits(prices.Low, prices.High, wages.Low, wages.High, wait);
    }

    /// <summary>No room to move at all.</summary>
    public static CellLimits HeldAt(in CellState state) =>
        new(new(state.Price, null), new(state.Price, null), new(state.Wage, null), new(state.Wage, null), new(double.PositiveInfinity, null));

    public double ClampPrice(double price) => Math.Clamp(price, LowestPrice.Value, HighestPrice.Value);

    public double ClampWage(double wage) => Math.Clamp(wage, LowestWage.Value, HighestWage.Value);

    public bool Allow(in CellState state) => ClampPrice(state.Price) == state.Price && ClampWage(state.Wage) == state.Wage && AllowWait(state);

    public bool AllowWait(in CellState state) => !state.IsClosed && state.Wait <= LongestWait.Value;

    /// <summary>The guardrails that the state touches, or for waits, passes.</summary>
    public IReadOnlyList<Guardrail> Touched(CellState state)
    {
        (Bound Bound, double Amount)[] sides =
        [
            (LowestPrice, state.Price), (HighestPrice, state.Price), (LowestWage, state.Wage), (HighestWage, state.Wage),
            (LongestWait, Math.Min(state.Wait, LongestWait.Value)),
        ];
        return [.. sides.Where(side => side.Bound.IsMetBy(side.Amount)).Select(side => side.Bound.Source).OfType<Guardrail>().Distinct()];
    }

    private static Bound Higher(Bound first, Bound second) => second.Value > first.Value ? second : first;

    private static Bound Lower(Bound first, Bound second) => second.Value < first.Value ? second : first;
}
