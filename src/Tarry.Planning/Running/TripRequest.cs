namespace Tarry.Planning.Running;

/// <summary>What a plan reads of a request for a quote, beside its zone.</summary>
internal readonly record struct TripRequest
{
    /// <summary>The time to price by: in UTC, or else local. Now, unless given.</summary>
    public DateTime? Time { get; init; }

    /// <summary>The average trip's, unless given.</summary>
    public double? Distance { get; init; }

    /// <summary>The trip's expected duration. It counts only beside a distance.</summary>
    public double? Minutes { get; init; }

    /// <summary>A zone's key or name. It adds the corridor's shared options.</summary>
    public string? Destination { get; init; }

    public bool WaitAndSave { get; init; }

    /// <summary>For a menu: a stated valuation.</summary>
    public double? Valuation { get; init; }

    /// <summary>For a menu: this period's demand, in customers.</summary>
    public double? Demand { get; init; }

    public TermsChange Change { get; init; }
}

/// <summary>A departure from a cell's planned terms, as a shortage or an experiment makes. The default changes nothing.</summary>
/// <param name="Price">The share added to the price.</param>
/// <param name="Pay">The share added to pay. Pay floors still hold.</param>
/// <param name="Bonus">Money added to pay, the same for a trip of any length.</param>
/// <param name="WaitHours">The wait to quote in place of the planned one.</param>
internal readonly record struct TermsChange(double Price = 0, double Pay = 0, double Bonus = 0, double? WaitHours = null);
