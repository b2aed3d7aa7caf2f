using System.Globalization;
using Tarry.Input;
using Tarry.Output;

namespace Tarry.Logs.Tables;

/// <summary>Compares column names without regard to case, spaces, punctuation or common accents.</summary>
internal static class ColumnNames
{
    private const int MostListed = 40;

    /// <summary>"Pickup Date/Time" and "pickup_datetime" both give "pickupdatetime".</summary>
    public static string Fold(string name) => string.Concat(Letters.Loose(name).Where(char.IsLetterOrDigit));

    /// <summary>The place of the first of these names that the header has, or null.</summary>
    /// <exception cref="BadInputException">Two columns have that name.</exception>
    public static int? Find(this Table table, params IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            string folded = Fold(name);
            int[] places = table.PlacesOf(column => column == name);
            places = places.Length > 0 || folded.Length == 0 ? places : table.PlacesOf(column => Fold(column) == folded);
            if (places.Length > 0)
            {
                return table.Single(places);
            }
        }

        return null;
    }

    /// <summary>The place of a column that the user named, by its name or as #3 for the third.</summary>
    public static int Require(this Table table, string name)
    {
        if (name is ['#', .. string digits] && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number >= 1 && number <= table.Header.Count)
        {
            return number - 1;
        }

        return table.Find(name) ?? throw new BadInputException(
            $"There is no column {Format.Quoted(name)}.",
            (Spelling.Nearest(name, table.Header) is { } nearest ? $"Did you mean {Format.Quoted(nearest)}? " : "")
                + $"The columns are {table.ListColumns()}.",
            file: table.Path);
    }

    public static string ListColumns(this Table table) =>
        string.Join(", ", table.Header.Take(MostListed).Select(Format.Quoted)) + (table.Header.Count > MostListed ? " and more" : "");

    public static int[] PlacesOf(this Table table, Func<string, bool> matches) =>
        [.. Enumerable.Range(0, table.Header.Count).Where(place => matches(table.Header[place]))];

    /// <summary>The one place in a list that is not empty.</summary>
    public static int Single(this Table table, int[] places) => places.Length == 1 ? places[0] : throw new BadInputException(
        $"Columns {places[0] + 1} and {places[1] + 1} are both named {Format.Quoted(table.Header[places[0]])}.",
        $"Rename one, or choose by number, as in --column FIELD=#{places[0] + 1}.",
        file: table.Path);
}
