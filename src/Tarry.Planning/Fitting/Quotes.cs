using Tarry.Logs.Offers;

namespace Tarry.Planning.Fitting;

internal static class Quotes
{
    /// <summary>The place of the option taken, or −1 where all were declined.</summary>
    public static int ChosenOf(ReadOnlySpan<Offer> options)
    {
        int place = options.Length - 1;
        while (place >= 0 && !options[place].Accepted)
        {
            place--;
        }

        return place;
    }

    /// <summary>The log's quotes, customer by customer.</summary>
    public static RowGroups ByCustomer(OfferLog log) => new(log.Quotes, quote => log.OptionsOf(quote)[0].Customer);
}
