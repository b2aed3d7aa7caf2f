using Tarry.Mechanisms;
using Tarry.Timing.Solving;

namespace Tarry.Timing.Evidence;

/// <summary>A simulated customer of either kind. Time is in periods.</summary>
internal readonly record struct TimingCustomer(double Arrival, bool InRush)
{
    /// <summary>Service at the very end of her period is still timely.</summary>
    public double Value(TimingMarket market, double time) => (time - Math.Floor(Arrival)) switch
    {
        <= 1 => InRush ? market.RushValue : market.TimelyValue,
        <= 2 when !InRush => market.LateValue,
        _ => 0,
    };

    /// <summary>
    /// The option that leaves her most, if any leaves her nothing or more. When indifferent she takes the one meant for her.
    /// </summary>
    public MenuOption? Choose(TimingMarket market, IReadOnlyList<MenuOption> options)
    {
        (MenuOption? Option, double Utility) best = (null, 0);
        for (int i = 0; i < options.Count; i++)
        {
            MenuOption option = options[i];
            bool isRush = option.Id == TimingMechanism.Rush;
            double timely = TimingMechanism.TimelyChance(option);
            double utility = timely * (Value(market, Arrival) - option.Price);

            // She can cancel a late service that is not worth its price.
            double lateGain = isRush ? 0 : Value(market, Arrival + 1) - TimingMechanism.LatePrice(option);
            utility += ((option.ServiceProbability ?? 1) - timely) * Math.Max(lateGain, 0);
            bool isMeant = isRush ? InRush || options.Count == 1 : !InRush && (timely > 0 || lateGain >= 0);
            utility += (isMeant ? 1 : -1) * ScaledMarket.Tie * market.RushValue;
            best = utility > best.Utility ? (option, utility) : best;
        }

        return best.Option;
    }
}
