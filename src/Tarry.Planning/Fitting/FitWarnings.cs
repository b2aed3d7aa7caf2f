namespace Tarry.Planning.Fitting;

/// <summary>The warnings that a fit has gathered so far, each once.</summary>
internal sealed class FitWarnings(IEnumerable<string> earlier)
{
    private readonly List<string> all = [.. earlier];

    public IReadOnlyList<string> All => all;

    /// <summary>One of them leaves too little for a plan to rest on.</summary>
    public bool AreGrave { get; private set; }

    public void Add(string warning)
    {
        if (!all.Contains(warning))
        {
            all.Add(warning);
        }
    }

    public void AddGrave(string warning)
    {
        AreGrave = true;
        Add(warning);
    }

    public void AddRange(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Add(warning);
        }
    }

    public void Add(FitWarnings others)
    {
        AreGrave |= others.AreGrave;
        AddRange(others.All);
    }
}
