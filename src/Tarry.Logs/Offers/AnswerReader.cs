using Tarry.Logs.Tables;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>Reads one file's answers, in all their spellings, and keeps count of those that it cannot.</summary>
internal sealed class AnswerReader(OfferFile file, OfferLogOptions options)
{
    // A word that stands in this many rows is an answer of some kind, and leaving those rows out would tilt the rest.
    private const double MostUnknownShare = 0.02;
    private const int FewRows = 3;

    private static readonly string[] YesWords =
        ["accept", "booked", "bought", "purchased", "chosen", "selected", "converted", "taken", "ordered", "j"];
    private static readonly string[] NoWords =
        ["decline", "reject", "refused", "not accepted", "not booked", "not chosen", "expired", "abandoned"];
    private static readonly string[] DeclineOptions =
    [
        "none", "decline", "declined", "nothing", "nopurchase", "nochoice", "optout", "outside", "outsideoption", "noneofthese", "neither",
    ];

    private long unknown;
    private BadInputException? firstUnknown;

    public static bool IsDeclineOption(string name) => DeclineOptions.Contains(ColumnNames.Fold(name));

    public bool YesOrNo(TableBatch batch, int column, int row, out OfferDrop fault)
    {
        bool? answer = batch.YesNo(column, row);
        fault = OfferDrop.None;
        if (answer is not null && options.Answers.IsEmpty)
        {
            return answer.Value;
        }

        string word = batch.Written(column, row).Trim().ToLowerInvariant();
        if (options.Answers.TryGetValue(word, out bool? meaning))
        {
            answer = meaning;
        }
        else if (batch.IsUnreadable(column, row))
        {
            if (!YesWords.Contains(word) && !NoWords.Contains(word))
            {
                const string Remedy =
                    "Say what a word means with --answer WORD=yes, no or skip, or name another column with --column accepted=NAME. "
                    + "If it counts acceptances, name the count of offers with --column count=NAME.";
                fault = Unknown(batch, column, row, "is neither yes nor no", Remedy);
            }

            return YesWords.Contains(word);
        }

        fault = answer is null ? OfferDrop.NoAnswer : OfferDrop.None;
        return answer ?? false;
    }

    /// <summary>The place of the option that was taken, or −1.</summary>
    public int OptionTaken(TableBatch batch, int column, int row, out OfferDrop fault)
    {
        string written = batch.Text(column, row) ?? batch.Written(column, row).Trim();
        fault = OfferDrop.None;
        if (options.Answers.TryGetValue(written.ToLowerInvariant(), out bool? meaning) && meaning != true)
        {
            fault = meaning is null ? OfferDrop.NoAnswer : OfferDrop.None;
        }
        else if (file.Layout.Choices.TryGetValue(ColumnNames.Fold(written), out int option))
        {
            return option;
        }
        else if (!IsDeclineOption(written))
        {
            // A survey writes 0 for no answer, and a shop for no purchase.
            const string Remedy = "If it means that nothing was bought, give --answer WORD=no; --answer WORD=skip leaves its rows out.";
            fault = batch.Text(column, row) is null ? OfferDrop.NoAnswer : Unknown(batch, column, row, "is none of the options", Remedy);
        }

        return -1;
    }

    /// <exception cref="BadInputException">Too many of the rows had an answer that could not be read.</exception>
    public void RequireFewUnknown(long rows)
    {
        if (firstUnknown is not null && unknown > Math.Max(MostUnknownShare * rows, Math.Min(FewRows, rows / 4)))
        {
            throw firstUnknown;
        }
    }

    private OfferDrop Unknown(TableBatch batch, int column, int row, string cause, string remedy)
    {
        string written = batch.Written(column, row).Trim();
        unknown++;
        firstUnknown ??= new BadInputException(
            $"{(written.Length == 0 ? "The value" : Format.Quoted(written))} {cause}, and too many rows are like it to leave them out.",
            remedy,
            file.Table.Place(batch.Line(row), batch.Columns[column].Reader.Column.Index),
            file.Table.Path);
        return OfferDrop.UnreadableAnswer;
    }
}
