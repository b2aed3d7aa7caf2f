namespace Tarry.Logs.Tables;

/// <summary>The column that a field was read from, and in what unit, for showing to the user.</summary>
internal sealed record ColumnUse(string Field, string Column, string? Unit = null);
