using Tarry.Server.Markets;

namespace Tarry.Server.Cluster;

/// <summary>Where the markets' writers live: in this process, or across a cluster.</summary>
internal interface IMarketHost
{
    /// <summary>Those that this node knows of, itself among them; 0 while it is out of its cluster.</summary>
    int ActiveNodes { get; }

    /// <summary>
    /// Null if the market could not answer, and may or may not have acted. A node delivers one batch to a market at a time.
    /// </summary>
    Task<Reply[]?> Deliver(string market, Command[] commands);
}
