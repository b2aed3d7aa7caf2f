using Tarry.Numerics;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Replaying;

/// <summary>A trip that was ordered at today's price.</summary>
/// <param name="Time">Hours since midnight.</param>
/// <param name="Cell">Its number in the grid.</param>
/// <param name="Destination">A zone of the log, or −1.</param>
/// <param name="Size">Its fare over that of the cell's average trip.</param>
/// <param name="Duration">Hours.</param>
internal readonly record struct Order(double Time, int Cell, int Destination, double Size, double Duration);

/// <summary>Somebody who wants a trip, with the tastes that the calibrated model draws for her.</summary>
/// <param name="Order">What she would order.</param>
/// <param name="Headroom">What the average trip is worth to her beyond today's price and wait. Below 0, she declined.</param>
/// <param name="IsRush">Whether she will neither wait nor share.</param>
/// <param name="Aversion">How much she minds sharing, from 0 to 1.</param>
internal readonly record struct Customer(Order Order, double Headroom, bool IsRush, double Aversion);

/// <summary>Draws the valuations of one cell's customers, and adds those who declined at today's price.</summary>
internal sealed class Crowd
{
    private const int Steps = 64;

    // Those who declined are drawn from the top down, up to this many for each who ordered. No policy reaches the rest.
    private const double MostDecliners = 2;
    private const double NearbyHours = 5.0 / 60;
    private readonly double[] above = new double[Steps + 1], below = new double[Steps + 1];
    private readonly double decliners;

    public Crowd(PlannedCell cell)
    {
        double fullPrice = cell.Market.FullPrice(cell.Today), ordering = cell.Market.Valuation.Survival(fullPrice);
        decliners = Math.Min((1 / ordering) - 1, MostDecliners);
        for (int step = 1; step <= Steps; step++)
        {
            double share = (double)step / Steps;
            above[step] = Math.Max(0, cell.Market.Valuation.UpperQuantile(ordering * Math.Max(1 - share, 1e-3)) - fullPrice);
            below[step] = Math.Min(0, cell.Market.Valuation.UpperQuantile(ordering * (1 + (decliners * share))) - fullPrice);
        }
    }

    /// <summary>Each order's customer, and others like her who came within minutes and declined; in order of time.</summary>
    public static Customer[] Around(IEnumerable<Order> orders, Func<int, Crowd> crowdOf, double rushShare, RandomSource random)
    {
        List<Customer> customers = [];
        foreach (Order order in orders)
        {
            Crowd crowd = crowdOf(order.Cell);
            customers.Add(new Customer(order, Draw(crowd.above, random), random.Uniform() < rushShare, random.Uniform()));
            for (double count = random.Uniform(); count < crowd.decliners; count++)
            {
                // Within the same clock hour, and so within the same cell.
                double hour = Math.Floor(order.Time), time = Math.Clamp(order.Time + (NearbyHours * ((2 * random.Uniform()) - 1)), hour, hour + 0.9999);
                double headroom = Math.Min(Draw(crowd.below, random), -double.Epsilon);
                customers.Add(new Customer(order with { Time = time }, headroom, random.Uniform() < rushShare, random.Uniform()));
            }
        }

        return [.. customers.OrderBy(customer => customer.Order.Time)];
    }

    private static double Draw(double[] quantiles, RandomSource random)
    {
        double place = Steps * random.Uniform();
        return double.Lerp(quantiles[(int)place], quantiles[(int)place + 1], place - (int)place);
    }
}
