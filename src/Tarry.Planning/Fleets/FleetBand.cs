using Tarry.Planning.Calibrating;
using Tarry.Planning.Pricing;

namespace Tarry.Planning.Fleets;

/// <summary>A cell of a shared fleet today. Its trips, price and wage are the log's; the rest is shrunk toward its zone and band. Times are in hours.</summary>
internal sealed record FleetCell
{
    public required ObservedCell Observed { get; init; }

    /// <summary>Among the cells of the basis.</summary>
    public required int Place { get; init; }

    /// <summary>Of demand, below 0.</summary>
    public required double Elasticity { get; init; }

    /// <summary>How far this cell's elasticity may be from that: a standard deviation, as a share of it.</summary>
    public required double ElasticityDoubt { get; init; }

    public required double Duration { get; init; }

    /// <summary>The drive to the customer.</summary>
    public required double Pickup { get; init; }

    public required double Wait { get; init; }

    /// <summary>Requests that find no provider, for each that does.</summary>
    public required double UnservedOdds { get; init; }

    /// <summary>Providers who wait for a job here, on average.</summary>
    public required double Idle { get; init; }

    /// <summary>Trips that end here, for each that starts here.</summary>
    public required double Inflow { get; init; }

    /// <summary>Providers on a trip or driving to a customer.</summary>
    public double Busy => Observed.Trips * (Duration + Pickup);

    public CellState Today => new(Observed.Price, Observed.Wage, Observed.Trips, Busy + Idle, Wait);
}

/// <summary>One fleet in one band of hours: a market of its own, since nothing ties one band's supply to another's.</summary>
internal sealed class FleetBand(FleetCell[] cells, BandFlows flows)
{
    public FleetCell[] Cells => cells;

    public BandFlows Flows => flows;

    public double HoursPerWeek { get; } = cells[0].Observed.HoursPerWeek;

    public double Idle { get; } = cells.Sum(cell => cell.Idle);

    public double Busy { get; } = cells.Sum(cell => cell.Busy);

    /// <summary>Per hour.</summary>
    public double Pay { get; } = cells.Sum(cell => cell.Today.Pay);

    /// <summary>Per provider and hour.</summary>
    public double Earnings => Pay / (Idle + Busy);
}

/// <summary>The bands of all fleets whose totals are held together. Its cells are numbered band after band.</summary>
internal sealed class FleetCity(IReadOnlyList<FleetBand> bands)
{
    public IReadOnlyList<FleetBand> Bands => bands;

    public FleetCell[] Cells { get; } = [.. bands.SelectMany(band => band.Cells)];

    /// <summary>In a week today, as are the hours.</summary>
    public double Takings { get; } = bands.Sum(band => band.HoursPerWeek * band.Cells.Sum(cell => cell.Observed.Trips * cell.Observed.Price));

    public double ProviderHours { get; } = bands.Sum(band => band.HoursPerWeek * (band.Idle + band.Busy));

    /// <summary>Each cell's part of the takings.</summary>
    public double[] Shares => field ??= [.. Cells.Select(cell => cell.Observed.HoursPerWeek * cell.Observed.Trips * cell.Observed.Price / Takings)];
}
