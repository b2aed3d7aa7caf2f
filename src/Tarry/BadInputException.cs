namespace Tarry;

/// <summary>Input that Tarry cannot use. The message names the file, the place, the cause and the remedy.</summary>
public sealed class BadInputException : Exception
{
    internal BadInputException(string cause, string remedy, string? place = null, string? file = null, Exception? inner = null)
        : base(Compose(cause, remedy, place, file), inner)
    {
        Cause = cause;
        Remedy = remedy;
        Place = place;
        File = file;
    }

    /// <summary>What is wrong, as a sentence.</summary>
    public string Cause { get; }

    /// <summary>What to do about it, as a sentence.</summary>
    public string Remedy { get; }

    /// <summary>Where it is wrong: a key such as <c>valuation.max</c>, a flag, or a line and column.</summary>
    public string? Place { get; }

    /// <summary>The file that holds the fault, if there is one.</summary>
    public string? File { get; }

    internal BadInputException InFile(string? file) => File is null ? new(Cause, Remedy, Place, file, this) : this;

    /// <summary>The same fault, placed inside the object at <paramref name="parent"/>.</summary>
    internal BadInputException Under(string parent) => parent.Length == 0
        ? this
        : new(Cause, Remedy, Place is null ? parent : $"{parent}.{Place}", File, this);

    private static string Compose(string cause, string remedy, string? place, string? file) =>
        (file is null ? "" : file + ": ") + (place is null ? "" : place + ": ") + cause + " " + remedy;
}
