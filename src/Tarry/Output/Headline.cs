namespace Tarry.Output;

/// <summary>One of the few numbers that answer the user's question, ready to read.</summary>
internal sealed record Headline(string Label, string Value, string? Note = null)
{
    /// <summary>The comparison that it quotes, if it is a gain.</summary>
    public Advantage? Advantage { get; init; }

    /// <summary>A gain as a percentage or, where the rival earns next to nothing, in money.</summary>
    public static Headline Gain(string label, Advantage advantage, Func<double, string> money, string note)
    {
        string value = advantage.Share is { } share ? Format.Change(share) : (advantage.Amount > 0 ? "+" : "") + money(advantage.Amount);
        return new Headline(label, value, note) { Advantage = advantage };
    }
}

/// <summary>What one policy earns beside another, with both named as a simulation names them.</summary>
internal sealed record Advantage(string Policy, double Profit, string Rival, double RivalProfit)
{
    // A percentage over less than this share of one's own profit would say only that the rival earns next to nothing.
    private const double Slight = 0.1;

    public double Amount => Profit - RivalProfit;

    /// <summary>The gain as a share of the rival's profit; null where that is next to nothing.</summary>
    public double? Share => RivalProfit > Slight * Math.Abs(Profit) ? Amount / RivalProfit : null;

    /// <summary>Of the amount, where it was itself found by sampling.</summary>
    public double StandardError { get; init; }
}
