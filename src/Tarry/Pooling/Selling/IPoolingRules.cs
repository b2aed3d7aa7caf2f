namespace Tarry.Pooling.Selling;

/// <summary>What a running pooling market needs to know.</summary>
internal interface IPoolingRules
{
    PoolingMarket Market { get; }

    /// <summary>False where no trip can be made to pay.</summary>
    bool Serves { get; }

    double Threshold(int suppliers, int waiting);

    IReadOnlyList<PoolingOption> Menu(PoolingState state);

    PoolingOption? Offer(PoolingState state, double valuation);
}

/// <summary>A shared posted price as rules to run.</summary>
internal sealed class SharedPriceRules(PoolingMarket market, SharedPostedPrice shared) : IPoolingRules
{
    private readonly PoolingOption[] menu =
        [new() { Price = shared.Price, Credit = shared.Price, Deadline = market.LongestWait ?? double.PositiveInfinity }];

    public PoolingMarket Market => market;

    public bool Serves => shared.ProfitRate > 0;

    public double Threshold(int suppliers, int waiting) => waiting >= shared.Riders ? 0 : double.PositiveInfinity;

    public IReadOnlyList<PoolingOption> Menu(PoolingState state) => !Serves || state.Waiting >= market.Seats ? [] : menu;

    public PoolingOption? Offer(PoolingState state, double valuation) => Menu(state).FirstOrDefault(option => option.Price <= valuation);
}
