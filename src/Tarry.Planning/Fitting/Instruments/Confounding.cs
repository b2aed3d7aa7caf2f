using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Wording;

namespace Tarry.Planning.Fitting.Instruments;

/// <summary>Says, in whole sentences, why the variation in a log's prices cannot be taken for chance. Null is no such finding.</summary>
internal static class Confounding
{
    public static string? OfPrices(OfferLog log, PriceResponse? response)
    {
        // In a survey, prices follow earlier answers, or both price and time follow the trip that is asked about.
        bool isSurvey = log.Repeats == Repeats.Bound || (log.HasMenus && log.Offers[0].Time == 0);
        if (response is null || isSurvey)
        {
            return null;
        }

        bool followsWaits = response.RisesWithWaits();
        if (!followsWaits && !response.RisesWithRequests())
        {
            return null;
        }

        if (log.Side == OfferSide.Provider)
        {
            return "Pay follows demand, as under surge: within a zone and hour it is higher when many jobs are offered. "
                + $"Providers are choosier then, so supply would look less sensitive than it is. {Remedy(log)}";
        }

        return "Prices follow demand, as under surge: within a zone and hour they are higher when "
            + $"{(followsWaits ? "waits are long" : "many ask")}. "
            + $"Customers are keener then, so demand would look less sensitive than it is. {Remedy(log)}";
    }

    public static string? OfInstruments(OfferLog log, PriceResponse? response)
    {
        string names = Words.List([.. log.InstrumentNames.Select(Format.Quoted)]);
        if (response is null or { FirstStage.Strength: 0 })
        {
            return $"Within a zone and hour, {names} or the price never varies. Name a column that was drawn at random for like offers.";
        }

        if (response.FirstStage.Strength < FirstStage.LeastStrength)
        {
            return Weakness(log.InstrumentNames, response.FirstStage.Strength, response.AndersonRubin());
        }

        return response.RisesWithWaits()
            ? $"As an instrument, {names} follows demand: it raises prices just when waits are long. "
                + "Name a column that was drawn at random."
            : null;
    }

    public static string Weakness(IReadOnlyList<string> instruments, double strength, SlopeSet set) =>
        $"As an instrument, {Words.List([.. instruments.Select(Format.Quoted)])} is too weak for an estimate: the first stage's F is "
        + $"{Format.Number(strength, 3)}, and {FirstStage.LeastStrength} is needed. "
        + $"The 95% Anderson–Rubin set for the elasticity is {set}. "
        + "Gather more rows, or use an instrument that moves prices more.";

    public static string Remedy(OfferLog log)
    {
        const int MostShown = 5;
        string[] unread = [.. log.Files.SelectMany(file => file.UnusedColumns).Distinct().Take(MostShown).Select(Format.Quoted)];
        return "Vary prices at random, and name the column of the multiplier with --instrument"
            + (unread.Length == 0 ? "." : $"; not read: {Words.List(unread)}.");
    }
}
