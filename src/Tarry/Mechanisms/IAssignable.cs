namespace Tarry.Mechanisms;

/// <summary>A mechanism whose orders wait in a line for providers, so that a dispatcher outside it can choose who serves whom.</summary>
internal interface IAssignable
{
    /// <summary>One customer of each job in the line, in turn.</summary>
    IEnumerable<long> InLine { get; }

    /// <summary>Whether the customer waits for a provider, and for nothing else.</summary>
    bool IsInLine(long party);

    /// <summary>
    /// Serves the job of a customer who is in line, out of turn, by a provider whom the mechanism does not know. Nothing may be due.
    /// </summary>
    void Assign(double time, long party, long provider, Decisions decisions);
}

/// <summary>A mechanism that prices a job by its size.</summary>
internal interface IPricedBySize
{
    /// <summary>What an option that it offered comes to for a job of another size.</summary>
    (double Price, double Pay) Resize(MenuOption option, double units);
}
