namespace Tarry.Simulation;

/// <summary>Totals over the runs of one batch. Each run adds its amounts on the simulation's basis, and its plain counts.</summary>
internal sealed class RunOutcome
{
    /// <summary>What customers were charged.</summary>
    public double Takings { get; set; }

    /// <summary>What providers and sellers were paid, and any other cost of service.</summary>
    public double Pay { get; set; }

    public double ConsumerSurplus { get; set; }

    public double ProviderSurplus { get; set; }

    /// <summary>Everybody who asked, whether or not they took an option.</summary>
    public long Customers { get; set; }

    /// <summary>Trips, where several customers can share one.</summary>
    public long Services { get; set; }

    /// <summary>One wait for each customer served.</summary>
    public WaitHistogram Waits { get; } = new();

    public double Profit => Takings - Pay;
}
