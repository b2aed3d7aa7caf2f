using System.Text.Json.Nodes;
using Tarry.Logs.Trips;
using Tarry.Output;

namespace Tarry.Logs.Offers;

/// <summary>Why a row of offers is left out. A row is counted under the first reason that applies.</summary>
internal enum OfferDrop : byte
{
    None,
    CutOff,
    ExtraCells,
    MissingCells,
    NotChosen,
    NotAvailable,
    NoAnswer,
    UnreadableAnswer,
    NoPrice,
    UnreadableNumber,
    NegativePrice,
    NoExtra,
    NoCount,
    NotPositive,
    NoWait,
    ImpossiblePrice,
    ImpossibleWait,
    Duplicate,
    IncompleteQuote,
    SeveralChosen,
    DeclinedFree,
    AcceptedUnpaid,
    Contradictory,
}

/// <summary>The rows left out for one reason, and where the first of them is.</summary>
internal sealed record DroppedOffers(OfferDrop Reason, long Rows, string FirstFile, string FirstPlace)
{
    public string Explanation => Reason switch
    {
        OfferDrop.CutOff => "The file ends in the middle of the row",
        OfferDrop.ExtraCells => "More cells than the header has",
        OfferDrop.MissingCells => "Fewer cells than the header has",
        OfferDrop.NotChosen => "Not picked by --where",
        OfferDrop.NotAvailable => "An option that was not available",
        OfferDrop.NoAnswer => "No answer",
        OfferDrop.UnreadableAnswer => "An answer that is neither yes, no, nor an option on offer",
        OfferDrop.NoPrice => "No price",
        OfferDrop.UnreadableNumber => "A number that cannot be read",
        OfferDrop.NegativePrice => "A negative price",
        OfferDrop.NoExtra => "An extra column or an instrument is empty",
        OfferDrop.NoCount => "A count that is missing, 0 or not whole, or more acceptances than offers",
        OfferDrop.NotPositive => "A price or quantity that is missing or not above 0, and so has no logarithm",
        OfferDrop.NoWait => "No wait that can be read",
        OfferDrop.ImpossiblePrice => "A price far above all usual ones",
        OfferDrop.ImpossibleWait => "A wait that is negative, or far above all usual ones",
        OfferDrop.Duplicate => "A copy of another row of its quote",
        OfferDrop.IncompleteQuote => "Another row of its quote cannot be used",
        OfferDrop.SeveralChosen => "More than one option of its quote is chosen",
        OfferDrop.DeclinedFree => "Declined at no price and no wait",
        OfferDrop.AcceptedUnpaid => "Accepted for no pay",
        OfferDrop.Contradictory => "The customer's answers fit no single value",
        _ => throw new InvalidOperationException("A row that is used has no reason."),
    };

    /// <summary>The user did not mean these rows to be left out.</summary>
    public bool IsFault => Reason is not (OfferDrop.NotAvailable or OfferDrop.NotChosen);

    public static JsonObject ToJson(IEnumerable<DroppedOffers> dropped) =>
        new(dropped.Select(entry => KeyValuePair.Create(entry.Reason.Key(), (JsonNode?)entry.Rows)));

    public static BadInputException NothingLeft(IEnumerable<DroppedOffers> dropped, string name) =>
        dropped.MaxBy(entry => entry.Rows) switch
        {
            null => new BadInputException("It has no rows.", "Give a log with a row for each offer.", file: name),
            { Reason: OfferDrop.NotChosen } =>
                new BadInputException("No usable row is picked by --where.", "Check its value's spelling.", file: name),
            var commonest => new BadInputException(
                $"No row can be used. The commonest reason: {commonest.Explanation}.",
                "Mend the rows, or name other columns with --column FIELD=NAME.",
                commonest.FirstPlace,
                commonest.FirstFile),
        };

    public string Warning(long allRows) =>
        $"{FirstFile}: {FirstPlace}: {Explanation}. Rows left out for this: {Format.Number(Rows)} of {Format.Number(allRows)}.";
}
