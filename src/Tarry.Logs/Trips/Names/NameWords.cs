using System.Text;
using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Names;

/// <summary>A column's name taken apart into words, whether they are set apart by signs, by capitals or not at all.</summary>
internal sealed class NameWords
{
    private const int LongestName = 80;
    private const int LongestWord = 16;

    // Shorter words than three letters turn up inside any long one, so only these count there.
    private static readonly string[] ShortParts =
        ["id", "at", "ts", "in", "of", "up", "km", "mi", "ms", "no", "is", "pu", "do", "to", "dt"];

    private NameWords(List<Word> words, int unknown)
    {
        Words = words;
        Unknown = unknown;
        foreach (Word word in words)
        {
            Senses |= word.Sense;
        }
    }

    /// <summary>The known words, folded and in order.</summary>
    public IReadOnlyList<Word> Words { get; }

    /// <summary>How many words are not known. Numbers and remarks in brackets do not count.</summary>
    public int Unknown { get; }

    /// <summary>All senses of all words.</summary>
    public Sense Senses { get; }

    public static NameWords Of(string name)
    {
        NameWords byCapitals = From(name.Length > LongestName ? [] : Tokens(name));

        // Capitals may stand in the wrong place, as in PUlocationID.
        bool mayBeMiscut = byCapitals.Unknown > 0 && name.Any(char.IsUpper);
        return mayBeMiscut && From(Tokens(name.ToLowerInvariant())) is { Unknown: 0 } plain ? plain : byCapitals;
    }

    /// <summary>Whether some word has any of these senses.</summary>
    public bool Has(Sense senses) => (Senses & senses) != 0;

    public bool HasWord(params ReadOnlySpan<string> texts)
    {
        foreach (Word word in Words)
        {
            if (texts.Contains(word.Text))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The same name in a log of deliveries, or in one of anything else.</summary>
    public NameWords In(bool deliveries) => new(
        [
            .. Words.Select(word => word.Sense switch
            {
                Sense.Rider => word with { Sense = deliveries ? Sense.Provider : Sense.Customer },
                Sense.Collection => word with { Sense = deliveries ? Sense.Start : Sense.Paid },
                Sense.Venue when !deliveries => word with { Sense = Sense.Location },
                _ => word,
            }),
        ],
        Unknown);

    private static NameWords From(List<Token> tokens)
    {
        List<Word> words = [];
        int unknown = 0;
        for (int at = 0; at < tokens.Count; at++)
        {
            if (Joined(tokens, ref at) is { } joined)
            {
                words.Add(joined);
            }
            else if (!tokens[at].Text.All(char.IsAsciiDigit))
            {
                List<Word>? parts = Split(tokens[at].Text);
                words.AddRange(parts ?? []);
                unknown += parts is null && !tokens[at].IsRemark ? 1 : 0;
            }
        }

        return new NameWords(words, unknown);
    }

    private static List<Token> Tokens(string name)
    {
        List<Token> tokens = [];
        var text = new StringBuilder();
        bool isRemark = false;
        void EndToken()
        {
            if (ColumnNames.Fold(text.ToString()) is not "" and var folded)
            {
                tokens.Add(new Token(folded, isRemark));
            }

            text.Clear();
        }

        for (int at = 0; at < name.Length; at++)
        {
            char letter = Letters.Narrow(name[at]);
            if (!char.IsLetterOrDigit(letter) && letter is not ((>= '\u0300' and <= '\u036F') or '\u00AD' or '\u200B'))
            {
                EndToken();
                isRemark = letter is '(' or '[' || (isRemark && letter is not (')' or ']'));
                continue;
            }

            if (at > 0 && StartsWord(name[at - 1], letter, at + 1 < name.Length ? name[at + 1] : ' '))
            {
                EndToken();
            }

            text.Append(letter);
        }

        EndToken();
        return tokens;
    }

    // pickupTime, PULocation and zone2.
    private static bool StartsWord(char before, char letter, char after) =>
        char.IsDigit(before) != char.IsDigit(letter) || (char.IsUpper(letter) && (char.IsLower(before) || char.IsLower(after)));

    // "Pick up" and "day of week" are one word each. Moves on to the word's last token.
    private static Word? Joined(List<Token> tokens, ref int at)
    {
        for (int count = Math.Min(4, tokens.Count - at); count >= 1; count--)
        {
            string text = string.Concat(tokens.GetRange(at, count).ConvertAll(token => token.Text));
            if (Vocabulary.Of(text) is not Sense.None and var sense)
            {
                at += count - 1;
                return new Word(text, sense);
            }
        }

        return null;
    }

    // The fewest known words that make up the text, or null.
    private static List<Word>? Split(string text)
    {
        var best = new List<Word>?[text.Length + 1];
        best[0] = [];
        for (int end = 1; end <= text.Length; end++)
        {
            // Of equals, the one with the longer beginning: "pickup date", not "pick update".
            for (int start = end - 1; start >= Math.Max(0, end - LongestWord); start--)
            {
                if (best[start] is { } before && before.Count + 1 < (best[end]?.Count ?? int.MaxValue)
                    && Part(text, start, end) is { } word)
                {
                    best[end] = [.. before, word];
                }
            }
        }

        return best[^1];
    }

    private static Word? Part(string text, int start, int end)
    {
        string part = text[start..end];
        bool isIdeographic = part[0] >= '\u2E80';
        if (part == "s" && start > 0)
        {
            // A plural, or the link in a German compound.
            return new Word(part, Sense.Plain);
        }

        Sense sense = part.Length >= 3 || isIdeographic || ShortParts.Contains(part) ? Vocabulary.Of(part) : Sense.None;
        return sense == Sense.None ? null : new Word(part, sense);
    }

    internal sealed record Word(string Text, Sense Sense);

    private sealed record Token(string Text, bool IsRemark);
}
