using System.Globalization;
using System.Text;

namespace Tarry.Logs.Tables.Cells;

/// <summary>Reads a coordinate, alone or as part of a point. A mark in a coordinate is always decimal.</summary>
internal static class DegreeText
{
    private const int LongestNumber = 40;

    /// <summary>NaN for an empty cell, and <see cref="CellColumn.Unreadable"/> for one that holds no coordinate.</summary>
    public static double Read(ReadOnlySpan<byte> cell, bool isLatitude)
    {
        if (TryReadNumber(cell, out double degrees))
        {
            return degrees;
        }

        if (TryReadPoint(cell, out double latitude, out double longitude))
        {
            return isLatitude ? latitude : longitude;
        }

        // What is left is empty, unreadable, or a number in other digits or with another minus.
        NumberText.Read(cell, out degrees);
        return Ascii.EqualsIgnoreCase(cell, "POINT EMPTY"u8) ? double.NaN : degrees;
    }

    /// <summary>
    /// Well-known text has the longitude first, and so has a list in square brackets, as in GeoJSON. Other pairs end with it.
    /// </summary>
    public static bool TryReadPoint(ReadOnlySpan<byte> cell, out double latitude, out double longitude)
    {
        latitude = longitude = double.NaN;
        cell = cell.StartsWith("SRID="u8) ? cell[(cell.IndexOf((byte)';') + 1)..] : cell;
        bool isWellKnownText = cell.Length > 5 && Ascii.EqualsIgnoreCase(cell[..5], "POINT"u8);
        bool longitudeFirst = isWellKnownText || cell is [(byte)'[', ..];
        ReadOnlySpan<byte> pair = (isWellKnownText ? cell[5..].TrimStart(" ZM"u8) : cell).Trim(" ()[]"u8);
        int between = pair.IndexOfAny(", ;"u8);
        if (between < 0)
        {
            return false;
        }

        ReadOnlySpan<byte> firstText = pair[..between];
        ReadOnlySpan<byte> rest = pair[between..].TrimStart(", ;"u8);
        ReadOnlySpan<byte> secondText = longitudeFirst && rest.IndexOfAny(", "u8) is >= 0 and int height ? rest[..height] : rest;

        // Without brackets, 52,5 is one number.
        bool isPair = pair.Length < cell.Length || firstText.Contains((byte)'.');
        if (!isPair || !TryReadNumber(firstText, out double first) || !TryReadNumber(secondText, out double second))
        {
            return false;
        }

        latitude = longitudeFirst ? second : first;
        longitude = longitudeFirst ? first : second;
        return true;
    }

    private static bool TryReadNumber(ReadOnlySpan<byte> text, out double number)
    {
        if (NumberText.ReadBare(text, out number) >= NumberShape.Whole)
        {
            return true;
        }

        if (text.IsEmpty || text.Length > LongestNumber)
        {
            return false;
        }

        // A double that is written in full has more digits than the quick way takes.
        Span<byte> pointed = stackalloc byte[text.Length];
        text.Replace(pointed, (byte)',', (byte)'.');
        return double.TryParse(pointed, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);
    }
}
