using MathNet.Numerics.LinearAlgebra;
using Tarry.Planning.Measuring;
using Tarry.Planning.Stored;

namespace Tarry.Planning.Calibrating;

/// <summary>A tariff of the whole log.</summary>
/// <param name="Tariff">Its parts.</param>
/// <param name="Lift">Its mean over the trips, over its amount for their mean: what the minimum adds.</param>
internal sealed record FittedTariff(Tariff Tariff, double Lift)
{
    /// <summary>Scaled so that trips of this mean distance and duration come to the amount on average.</summary>
    public Tariff Averaging(double amount, double distance, double minutes) => Tariff.Times(amount / (Lift * Tariff.For(distance, minutes)));
}

/// <summary>Finds how today's fares or pay are made: a base, a rate for distance, a rate for minutes, and a minimum.</summary>
internal static class TariffFit
{
    private const int FewestTrips = 50;
    private const int Terms = 3;

    // Refunds and slips lie below any minimum, so it is taken this far up the list.
    private const double LowShare = 0.005;

    // An amount that this share of trips have to the cent is a minimum that binds.
    private const double BindingShare = 0.01;

    /// <summary>Null where too few trips have the amount.</summary>
    public static FittedTariff? Of(IReadOnlyList<SampledFare> sample, Func<SampledFare, double> amount)
    {
        SampledFare[] trips = [.. sample.Where(trip => amount(trip) > 0).OrderBy(amount).ThenBy(trip => (trip.Distance, trip.Minutes))];
        if (trips.Length < FewestTrips)
        {
            return null;
        }

        double low = amount(trips[(int)(LowShare * trips.Length)]);
        bool binds = trips.Count(trip => amount(trip) == low) >= Math.Max(3, BindingShare * trips.Length);

        // Trips at the minimum say nothing of the rates, and would flatten them.
        SampledFare[] metered = [.. trips.Where(trip => !binds || amount(trip) > low)];
        Tariff rough = Best(metered.Length >= FewestTrips ? metered : trips, amount);

        // Flat fares and wrong distances are far off the line, and are left out of a second fit.
        SampledFare[] near = [.. metered.OrderBy(trip => Math.Abs(Miss(rough, trip, amount))).Take((int)(0.95 * metered.Length))];
        Tariff found = (near.Length >= FewestTrips ? Best(near, amount) : rough) with { Minimum = low };
        double ofMean = found.For(trips.Average(trip => trip.Distance), trips.Average(trip => trip.Minutes));
        return new FittedTariff(found, trips.Average(trip => found.For(trip.Distance, trip.Minutes)) / ofMean);
    }

    private static double Miss(Tariff tariff, SampledFare trip, Func<SampledFare, double> amount) =>
        (tariff.For(trip.Distance, trip.Minutes) / amount(trip)) - 1;

    // Least squares with no term below 0, by trying every subset of the three. Misses count as shares, as surge makes them.
    private static Tariff Best(SampledFare[] trips, Func<SampledFare, double> amount)
    {
        Matrix<double> rows = Matrix<double>.Build.DenseOfRowArrays(
            trips.Select(trip => new[] { 1 / amount(trip), trip.Distance / amount(trip), trip.Minutes / amount(trip) }));
        Matrix<double> products = rows.TransposeThisAndMultiply(rows);
        Vector<double> sums = rows.ColumnSums();
        (double[] Rates, double Fit) best = (new double[Terms], 0);
        for (int subset = 1; subset < 1 << Terms; subset++)
        {
            bool Has(int term) => (subset & (1 << term)) != 0;
            double Entry(int row, int column) => Has(row) && Has(column) ? products[row, column] : Convert.ToDouble(row == column);
            Vector<double> wanted = sums.MapIndexed((term, sum) => Has(term) ? sum : 0);
            Vector<double> rates = Matrix<double>.Build.Dense(Terms, Terms, Entry).Solve(wanted);
            if (rates.All(rate => rate >= 0 && double.IsFinite(rate)) && rates * wanted > best.Fit * (1 + 1e-9))
            {
                best = ([.. rates], rates * wanted);
            }
        }

        return new Tariff(best.Rates[0], best.Rates[1], best.Rates[2], Minimum: 0);
    }
}
