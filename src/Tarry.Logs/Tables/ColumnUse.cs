namespace Tarry.Logs.Tables;

/// <summary>How far the choice of a column can be trusted, from least to most.</summary>
internal enum Certainty
{
    /// <summary>Only its contents speak for it.</summary>
    Guessed,

    /// <summary>Its contents fit, but its name is vague or only partly understood, or another column fits nearly as well.</summary>
    Likely,
    Sure,

    /// <summary>The user named it.</summary>
    Named,
}

/// <summary>The column that a field was read from, and in what unit, for showing to the user.</summary>
internal sealed record ColumnUse(string Field, string Column, string? Unit = null)
{
    public Certainty? Certainty { get; init; }
}
