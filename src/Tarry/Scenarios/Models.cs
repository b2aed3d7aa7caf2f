using Tarry.Matching;
using Tarry.Pooling;
using Tarry.Pooling.Pair;
using Tarry.Stock;
using Tarry.Stock.LearnThenSell;
using Tarry.Timing;
using Tarry.Workforce;

namespace Tarry.Scenarios;

/// <summary>The register of models. A new one needs its folder and a place here.</summary>
internal static class Models
{
    public static IReadOnlyList<IModel> All { get; } =
        [new WorkforceModel(), new PoolingModel(), new PairModel(), new TimingModel(), new MatchingModel(), new StockModel(), new LearnThenSellModel()];
}
