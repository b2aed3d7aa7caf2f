namespace Tarry.Logs.Offers;

/// <summary>Why a row of offers is left out. A row is counted under the first reason that applies.</summary>
internal enum OfferDrop : byte
{
    None,
    CutOff,
    ExtraCells,
    MissingCells,
    NotAvailable,
    NoAnswer,
    UnreadableAnswer,
    NoPrice,
    UnreadableNumber,
    NegativePrice,
    NoExtra,
    NoWait,
    ImpossiblePrice,
    ImpossibleWait,
    Duplicate,
    IncompleteQuote,
    SeveralChosen,
    DeclinedFree,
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
        OfferDrop.NotAvailable => "An option that was not available",
        OfferDrop.NoAnswer => "No answer",
        OfferDrop.UnreadableAnswer => "An answer that is neither yes nor no",
        OfferDrop.NoPrice => "No price",
        OfferDrop.UnreadableNumber => "A number that cannot be read",
        OfferDrop.NegativePrice => "A negative price",
        OfferDrop.NoExtra => "An extra column or an instrument is empty",
        OfferDrop.NoWait => "No wait that can be read",
        OfferDrop.ImpossiblePrice => "A price far above all usual ones",
        OfferDrop.ImpossibleWait => "A wait that is negative, or far above all usual ones",
        OfferDrop.Duplicate => "A copy of another row of its quote",
        OfferDrop.IncompleteQuote => "Another row of its quote cannot be used",
        OfferDrop.SeveralChosen => "More than one option of its quote is chosen",
        OfferDrop.DeclinedFree => "Declined at no price and no wait",
        OfferDrop.Contradictory => "The customer's answers fit no single value",
        _ => throw new InvalidOperationException("A row that is used has no reason."),
    };
}
