using Tarry.Planning.Settings;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Pricing;

/// <summary>One end of a range, and the guardrail that sets it, if one does.</summary>
internal readonly record struct Bound(double Value, Guardrail? Source)
{
    public bool IsMetBy(double amount, double tolerance) => double.IsFinite(Value) && Math.Abs(amount - Value) <= tolerance * Value;
}

/// <summary>The guardrails as they bear on one cell. Where they conflict, caps and floors come before the largest change.</summary>
internal sealed record CellLimits(Bound LowestPrice, Bound HighestPrice, Bound LowestWage, Bound HighestWage, Bound LongestWait)
{
    /// <summary>With no limit on change, prices and pay still stay within this factor of today's.</summary>
    public const double WidestFactor = 20;

    /// <summary>A fleet's waits hang together, so its search aims this share below each limit.</summary>
    public const double WaitMargin = 0.003;

    /// <summary>Of pay to price. Only a shared fleet's plan sets it.</summary>
    public Bound HighestPayout { get; init; } = new(double.PositiveInfinity, null);

    /// <summary>The guardrails for one cell, without the <paramref name="lifted"/> one.</summary>
    public static CellLimits For(in CellState today, double? distance, double hours, GuardrailSettings rails, Guardrail? lifted = null)
    {
        Bound Set(Guardrail source, double? value, double otherwise) => value is { } given && source != lifted ? new(given, source) : new(otherwise, null);

        (Bound Low, Bound High) Range(double today, Guardrail change, Bound floor, Bound cap)
        {
            double? largest = double.IsFinite(rails.LargestChange) ? rails.LargestChange : null;
            Bound low = Higher(Set(change, today * (1 - largest), 0), new(today / WidestFactor, null));
            Bound high = Set(change, today * (1 + largest), today * WidestFactor);
            return (Lower(Higher(low, floor), cap), Lower(Higher(high, floor), cap));
        }

        Bound cap = Set(Guardrail.PriceCap, rails.PriceCap, double.PositiveInfinity);
        Bound payFloor = Set(Guardrail.PayFloor, rails.PayFloor(distance ?? 0, 60 * hours), 0);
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
        const double Exactly = 1e-6;
        (Bound Bound, double Amount, double Tolerance)[] sides =
        [
            (LowestPrice, state.Price, Exactly),
            (HighestPrice, state.Price, Exactly),
            (LowestWage, state.Wage, Exactly),
            (HighestWage, state.Wage, Exactly),
            (LongestWait, Math.Min(state.Wait, LongestWait.Value), 2 * WaitMargin),
            (HighestPayout, state.Wage / state.Price, Exactly),
        ];
        return [.. sides.Where(side => side.Bound.IsMetBy(side.Amount, side.Tolerance)).Select(side => side.Bound.Source).OfType<Guardrail>().Distinct()];
    }

    private static Bound Higher(Bound first, Bound second) => second.Value > first.Value ? second : first;

    private static Bound Lower(Bound first, Bound second) => second.Value < first.Value ? second : first;
}
