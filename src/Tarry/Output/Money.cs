namespace Tarry.Output;

/// <summary>The one rounding from a model's amounts to a currency's smallest unit. Halves go away from zero.</summary>
internal readonly struct Money(string currency)
{
    /// <summary>Above this a double no longer tells cents apart.</summary>
    public const double Largest = 1e13;

    // The minor units of ISO 4217.
    private readonly byte decimals = currency.ToUpperInvariant() switch
    {
        "BIF" or "CLP" or "DJF" or "GNF" or "ISK" or "JPY" or "KMF" or "KRW"
            or "PYG" or "RWF" or "UGX" or "VND" or "VUV" or "XAF" or "XOF" or "XPF" => 0,
        "BHD" or "IQD" or "JOD" or "KWD" or "LYD" or "OMR" or "TND" => 3,
        _ => 2,
    };

    public decimal Round(double amount) => Round((decimal)amount);

    /// <summary>The most that can be paid without passing the amount.</summary>
    public decimal RoundDown(double amount) => Round(Math.Round((decimal)amount, decimals, MidpointRounding.ToNegativeInfinity));

    /// <summary>One of <paramref name="count"/> shares that differ by at most the smallest unit and add up to the total.</summary>
    public decimal Share(decimal total, int index, int count) => Round(total * (index + 1) / count) - Round(total * index / count);

    // Adding this zero gives the currency's number of decimals, so that 5 dollars is written 5.00.
    private decimal Round(decimal amount) =>
        Math.Round(amount, decimals, MidpointRounding.AwayFromZero) + new decimal(0, 0, 0, false, decimals);
}
