namespace Tarry;

/// <summary>A solver could not reach its stated accuracy, so there is no result to show.</summary>
public sealed class NotConvergedException : Exception
{
    internal NotConvergedException(string message)
        : base(message)
    {
    }
}
