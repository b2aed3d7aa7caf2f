using System.Text.Json.Nodes;

namespace Tarry.Planning.Backtesting;

internal sealed record Backtest(string Verdict)
{
    public JsonObject ToJson() => new() { ["verdict"] = Verdict };
}
