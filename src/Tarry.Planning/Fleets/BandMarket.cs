using System.Runtime.CompilerServices;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Fleets;

/// <summary>
/// The market of Bai et al. for one fleet and band in one world, with pickups and flows. Provider hours go as pay to the power η / (1 + η).
/// Those not on a trip or driving to a customer are idle. Waits and unserved requests follow the idle providers in each zone, and demand
/// is a line in price plus the cost of waiting. It holds the last equilibrium, and so serves one thread.
/// </summary>
internal sealed class BandMarket
{
    // Below this share of today's, demand tails off and never quite ends, so that a search always has a slope to follow.
    private const double Tail = 0.25;
    private const double LeastDemand = 1e-12;
    private const double Closed = 1e-6;

    // Today's trade goes on, so it is a stable equilibrium. These bound how strongly trips and pickups may feed back on idle providers.
    private const double MostTripsFeedback = 0.6;
    private const double MostPickupFeedback = 0.35;
    private readonly BandFlows flows;
    private readonly MarketCell[] cells;
    private readonly double[] scratch;
    private readonly double[] carried;
    private readonly double welfareWeight;
    private readonly double exponent;
    private readonly double supplyPower;
    private readonly double todaysIdle;
    private readonly double todaysPay;
    private readonly double pickupRoom;
    private readonly double payPull;
    private readonly double flowPull;
    private double idleChange;
    private double pay;

    public BandMarket(FleetBand band, World world, double welfareWeight)
    {
        this.welfareWeight = welfareWeight;
        flows = band.Flows;
        exponent = world.WaitExponent;
        supplyPower = world.Supply / (1 + world.Supply);
        todaysIdle = world.Idle * band.Idle;
        todaysPay = band.Pay;
        TodaysProviders = band.Busy + todaysIdle;
        scratch = new double[band.Cells.Length];
        carried = new double[band.Cells.Length];

        // A zone's idle providers follow its earnings an hour with elasticity η, and each trip that ends there adds to them.
        // More of them thin out those earnings again, by their share of the zone's time.
        double crowding = world.Supply * todaysIdle / TodaysProviders;
        flowPull = 1 / (1 + crowding);
        payPull = world.Supply * flowPull;
        cells = [.. band.Cells.Select(cell => new MarketCell(cell, world, band.Idle, crowding))];

        // Pickups lengthen with waits, but level off, as no provider is sent from very far.
        double driving = band.Cells.Sum(cell => cell.Observed.Trips * cell.Pickup);
        double share = Math.Min(2.0 / 3, Math.Min(FleetCalibration.PlaneExponent, MostPickupFeedback * todaysIdle / driving) / exponent);
        pickupRoom = share / (1 - share);
    }

    public double TodaysProviders { get; }

    /// <summary>At work in the last equilibrium. This and the next two are per hour.</summary>
    public double Providers { get; private set; }

    /// <summary>The paper's (24): profit, with the weight on customers' and providers' surplus.</summary>
    public double Goal { get; private set; }

    public double FareWeightedTrips { get; private set; }

    /// <summary>What one more idle provider would add, by the weights of the last gradient.</summary>
    public double HourValue { get; private set; }

    /// <summary>Finds the equilibrium with the most idle providers.</summary>
    /// <param name="moves">For all cells of the city.</param>
    /// <param name="first">Where this band's cells start among them.</param>
    public void Settle(Moves moves, int first)
    {
        Spread(moves.Price.AsSpan(first, cells.Length), moves.Wage.AsSpan(first, cells.Length));

        // Newton's method from today's idle providers, in short steps and within what is known of the root.
        (double Low, double High) bracket = (double.NegativeInfinity, double.PositiveInfinity);
        idleChange = 0;
        for (int round = 0; round < 200; round++)
        {
            (double spare, double slope) = SpareProviders();
            bracket = spare > 0 ? (idleChange, bracket.High) : (bracket.Low, idleChange);
            double step = slope < 0 ? Math.Clamp(-spare / slope, -0.5, 0.5) : 0.5 * Math.Sign(spare);
            if (Math.Abs(step) < 1e-11 || bracket.High - bracket.Low < 1e-11 || idleChange < -30)
            {
                break;
            }

            double next = idleChange + step;
            idleChange = next > bracket.Low && next < bracket.High ? next : (bracket.Low + bracket.High) / 2;
        }

        Total();
    }

    public double WaitOf(int cell) => cells[cell].TodaysWait * cells[cell].Scarcity;

    public double IdleIn(int cell) => todaysIdle * cells[cell].IdleShare * cells[cell].LocalIdle * Math.Exp(idleChange);

    public double PickupOf(int cell) => cells[cell].Time - cells[cell].Duration;

    public CellState StateOf(int cell)
    {
        ref readonly MarketCell one = ref cells[cell];
        double trips = one.Trips < Closed * one.TodaysTrips ? 0 : one.Trips;
        return new CellState(one.Price, one.Wage, trips, (trips * one.Time) + IdleIn(cell), trips > 0 ? WaitOf(cell) : 0);
    }

    /// <summary>What one more trip here would add, by the weights of the last gradient.</summary>
    public double TripValue(int cell) => cells[cell].TripValue;

    /// <summary>What a provider who ends a trip here is worth beyond one elsewhere, likewise.</summary>
    public double ProviderValue(int cell) => scratch[cell];

    /// <summary>The mean of that value over where the cell's trips end.</summary>
    public double DestinationValue(int cell) => carried[cell];

    /// <summary>Trips an hour that end in each cell in the last equilibrium.</summary>
    public double[] Arrivals()
    {
        double[] arrivals = new double[cells.Length];
        flows.Carry([.. cells.Select(cell => cell.Trips)], arrivals);
        return arrivals;
    }

    /// <summary>Adds the gradient of a weighted sum at the last equilibrium, by the adjoint method: one pass finds what an idle provider is worth.</summary>
    /// <param name="weights">On the goal, on fare-weighted trips and on providers, each in its own unit.</param>
    /// <param name="waitWeights">On the logarithm of each cell's wait; empty for none.</param>
    /// <param name="gradient">For all cells of the city.</param>
    /// <param name="first">Where this band's cells start among them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGradient(Tradeoff weights, ReadOnlySpan<double> waitWeights, Moves gradient, int first)
    {
        double hoursPerPay = supplyPower > 0 ? supplyPower * Providers / pay : 0;
        double profitWeight = weights.Goal * (1 - welfareWeight);
        double surplusWeight = weights.Goal * welfareWeight;
        double payWeight = -profitWeight + (surplusWeight * (1 - supplyPower)) + (weights.Hours * hoursPerPay);
        double valueSlope = 0;
        double spareSlope = -todaysIdle * Math.Exp(idleChange);
        for (int i = 0; i < cells.Length; i++)
        {
            ref MarketCell cell = ref cells[i];
            double surplus = surplusWeight * cell.SurplusPerDemand;
            cell.TripValue = (profitWeight * cell.Price) + (payWeight * cell.Wage) + (weights.Trips * cell.TodaysPrice) + (surplus * cell.Demand);
            cell.IdleValue = (surplus * cell.Trips * cell.DemandSlope * WaitPull(cell)) - (waitWeights.IsEmpty ? 0 : exponent * waitWeights[i]);
            valueSlope += (cell.TripValue * cell.TripsByIdle) + cell.IdleValue;
            spareSlope += (((hoursPerPay * cell.Wage) - cell.Time) * cell.TripsByIdle) + cell.TimeSaved;
        }

        HourValue = -valueSlope / Math.Min(spareSlope, -1e-9 * TodaysProviders);
        double allIdleValue = 0;
        foreach (ref MarketCell cell in cells.AsSpan())
        {
            cell.TripValue += HourValue * ((hoursPerPay * cell.Wage) - cell.Time);
            cell.IdleValue += (cell.TripValue * cell.TripsByIdle) + (HourValue * cell.TimeSaved);
            allIdleValue += cell.IdleValue;
        }

        // A zone gains idle providers only from the others.
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i].IdleValue -= cells[i].IdleShare * cells[i].LocalIdle * allIdleValue;
            scratch[i] = flowPull * cells[i].IdleValue / cells[i].Throughput;
        }

        flows.Expect(scratch, carried);
        for (int i = 0; i < cells.Length; i++)
        {
            ref readonly MarketCell cell = ref cells[i];
            double demandChange = cell.DemandSlope * cell.Elasticity * cell.Price / cell.TodaysPrice;
            double byTrips = cell.Trips * demandChange * ((cell.TripValue / cell.Demand) + (surplusWeight * cell.SurplusPerDemand));
            double byFlows = cell.Elasticity * ((flowPull * cell.OwnPull * cell.IdleValue) + (cell.TodaysTrips * carried[i]));
            gradient.Price[first + i] += (profitWeight * cell.Trips * cell.Price) + byTrips + byFlows;
            gradient.Wage[first + i] += ((payWeight + (HourValue * hoursPerPay)) * cell.Trips * cell.Wage) + (payPull * cell.IdleValue);
        }
    }

    // How far the line of demand rises with the logarithm of the zone's idle providers.
    private double WaitPull(in MarketCell cell) => -exponent * cell.Elasticity * cell.WaitCost * cell.Scarcity;

    // Shares the idle providers out among the zones. Trips enter by their first answer to price, which keeps this explicit.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(ReadOnlySpan<double> prices, ReadOnlySpan<double> wages)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            scratch[i] = cells[i].TodaysTrips * cells[i].Elasticity * prices[i];
        }

        flows.Carry(scratch, carried);
        double mean = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            ref MarketCell cell = ref cells[i];
            cell.Price = cell.TodaysPrice * Math.Exp(prices[i]);
            cell.Wage = cell.TodaysWage * Math.Exp(wages[i]);
            scratch[i] = (payPull * wages[i]) + (flowPull * ((cell.OwnPull * cell.Elasticity * prices[i]) + (carried[i] / cell.Throughput)));
            cell.LocalIdle = Math.Exp(scratch[i]);
            mean += cell.IdleShare * cell.LocalIdle;
        }

        double logMean = Math.Log(mean);
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i].LocalIdle /= mean;
            cells[i].LocalScarcity = Math.Exp(-exponent * (scratch[i] - logMean));
        }
    }

    // The providers whom pay draws, less those who are busy or idle; and its slope in the logarithm of the idle.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Spare, double Slope) SpareProviders()
    {
        double idle = Math.Exp(idleChange);
        double scarcity = Math.Exp(-exponent * idleChange);
        double busy = 0, busySlope = 0, paid = 0, paidSlope = 0;
        foreach (ref MarketCell cell in cells.AsSpan())
        {
            cell.Scarcity = cell.LocalScarcity * scarcity;
            double line = 1 + (cell.Elasticity * ((cell.Price / cell.TodaysPrice) - 1 + (cell.WaitCost * (cell.Scarcity - 1))));
            cell.Demand = line >= Tail ? line : Math.Max(Tail * Math.Exp((line / Tail) - 1), LeastDemand);
            cell.DemandSlope = cell.Demand > LeastDemand ? Math.Min(1, cell.Demand / Tail) : 0;
            double unserved = cell.UnservedOdds / (cell.UnservedOdds + (cell.LocalIdle * idle));
            double served = cell.TodaysTrips * (1 + cell.UnservedOdds) * (1 - unserved);
            cell.Trips = served * cell.Demand;
            cell.TripsByIdle = (served * cell.DemandSlope * WaitPull(cell)) + (cell.Trips * unserved);
            double levelling = 1 / (pickupRoom + cell.Scarcity);
            double pickup = cell.TodaysPickup * (1 + pickupRoom) * cell.Scarcity * levelling;
            cell.Time = cell.Duration + pickup;
            cell.TimeSaved = cell.Trips * pickup * exponent * pickupRoom * levelling;
            busy += cell.Trips * cell.Time;
            busySlope += (cell.TripsByIdle * cell.Time) - cell.TimeSaved;
            paid += cell.Trips * cell.Wage;
            paidSlope += cell.TripsByIdle * cell.Wage;
        }

        pay = paid;
        Providers = supplyPower > 0 ? TodaysProviders * Math.Pow(paid / todaysPay, supplyPower) : TodaysProviders;
        double drawn = supplyPower > 0 ? supplyPower * Providers * paidSlope / paid : 0;
        return (Providers - busy - (todaysIdle * idle), drawn - busySlope - (todaysIdle * idle));
    }

    private void Total()
    {
        double takings = 0, fares = 0, surplus = 0;
        foreach (ref readonly MarketCell cell in cells.AsSpan())
        {
            takings += cell.Trips * cell.Price;
            fares += cell.Trips * cell.TodaysPrice;
            surplus += cell.Trips * cell.Demand * cell.SurplusPerDemand;
        }

        FareWeightedTrips = fares;
        Goal = ((1 - welfareWeight) * (takings - pay)) + (welfareWeight * (surplus + ((1 - supplyPower) * pay)));
    }

    private struct MarketCell
    {
        public readonly double TodaysTrips, TodaysPrice, TodaysWage, TodaysWait, TodaysPickup, Duration, Elasticity, UnservedOdds, IdleShare;

        /// <summary>Today's wait, as a share of the price.</summary>
        public readonly double WaitCost;

        /// <summary>The trips that start here or those that end here, whichever are more.</summary>
        public readonly double Throughput;

        /// <summary>More trips from a zone raise its earnings, which draws providers, and also take them away.</summary>
        public readonly double OwnPull;

        /// <summary>A customer's mean surplus, over the height of the line of demand.</summary>
        public readonly double SurplusPerDemand;

        public double Price, Wage, Trips, Demand, DemandSlope;

        /// <summary>The zone's part of the idle providers, and its wait at a given number of them, each over today's.</summary>
        public double LocalIdle, LocalScarcity;

        /// <summary>The wait over today's.</summary>
        public double Scarcity;

        /// <summary>The hours that a trip takes of a provider.</summary>
        public double Time;

        /// <summary>Slopes in the logarithm of the zone's idle providers: of trips, of provider time saved on pickups, and of the weighted sum.</summary>
        public double TripsByIdle, TimeSaved, IdleValue;

        public double TripValue;

        public MarketCell(FleetCell cell, World world, double bandIdle, double crowding)
        {
            TodaysTrips = cell.Observed.Trips;
            TodaysPrice = cell.Observed.Price;
            TodaysWage = cell.Observed.Wage;
            TodaysWait = cell.Wait;
            TodaysPickup = cell.Pickup;
            Duration = cell.Duration;
            Elasticity = cell.Elasticity * world.Demand * (world.DemandByCell?[cell.Place] ?? 1);
            UnservedOdds = Math.Min(cell.UnservedOdds, 1);
            IdleShare = cell.Idle / bandIdle;
            double room = MostTripsFeedback - (UnservedOdds / (1 + UnservedOdds));
            WaitCost = Math.Min(world.WaitingCost * cell.Wait / TodaysPrice, room / (world.WaitExponent * -Elasticity));
            Throughput = TodaysTrips * Math.Max(1, cell.Inflow);
            OwnPull = crowding - (TodaysTrips / Throughput);
            SurplusPerDemand = TodaysPrice / (-2 * Elasticity);
        }
    }
}
