using Tarry.Input;
using Tarry.Output;

namespace Tarry.Logs.Tables;

/// <summary>Reads an option that is one of a few words.</summary>
internal static class Choice
{
    /// <summary>Each choice lists its spellings between spaces; messages offer the first.</summary>
    public static T Of<T>(string key, string written, params (string Spellings, T Value)[] choices)
    {
        string folded = ColumnNames.Fold(written);
        foreach ((string spellings, T value) in choices)
        {
            if (spellings.Split(' ').Any(spelling => spelling == written || (folded.Length > 0 && ColumnNames.Fold(spelling) == folded)))
            {
                return value;
            }
        }

        throw new BadInputException(
            $"{Format.Quoted(written)} is not known.",
            Spelling.Suggest(written, [.. choices.Select(choice => choice.Spellings.Split(' ')[0])]),
            key);
    }
}
