using System.Globalization;
using Tarry.Output;

namespace Tarry.Planning.Experiments.Schedules;

/// <summary>Writes schedule.csv. The rows for all zones come first, and a zone's own rows replace them.</summary>
internal static class ScheduleCsv
{
    public static void Write(Schedule schedule, TextWriter writer)
    {
        string[] header = ["zone", "start", "end", "price_multiplier", "wage_multiplier"];
        Csv.WriteRow(writer, schedule.NeedsCustomers ? [.. header, "customer_arm"] : header);
        foreach (string zone in schedule.OwnZones.Prepend(ZoneArms.AllZones))
        {
            WriteZone(schedule, zone, customerTreated: false, writer);
            if (schedule.NeedsCustomers)
            {
                WriteZone(schedule, zone, customerTreated: true, writer);
            }
        }
    }

    private static void WriteZone(Schedule schedule, string zone, bool customerTreated, TextWriter writer)
    {
        ArmMultipliers[]? planWeek = schedule.PlanWeek(zone);
        Plot?[] PlotsAt(DateTime time) =>
            [.. schedule.Factors.Select(factor => factor.ByCustomer ? null : factor.At(factor.RowOf(zone), time))];
        ArmMultipliers TermsAt(DateTime time) => schedule.Factors
            .Zip(PlotsAt(time), (factor, plot) => Schedule.Of(factor.Factor, plot?.Treated ?? customerTreated, planWeek, time))
            .Aggregate((all, one) => all.Times(one));

        for (DateTime start = schedule.Start; start < schedule.End;)
        {
            ArmMultipliers terms = TermsAt(start);
            Plot?[] plots = PlotsAt(start);
            DateTime end = start.AddHours(1);
            while (end < schedule.End && PlotsAt(end).SequenceEqual(plots) && TermsAt(end) == terms)
            {
                end = end.AddHours(1);
            }

            object[] row = [zone, Show(start), Show(end), Math.Round(terms.Price, 4), Math.Round(terms.Wage, 4)];
            Csv.WriteRow(writer, schedule.NeedsCustomers ? [.. row, customerTreated ? "high" : "low"] : row);
            start = end;
        }
    }

    private static string Show(DateTime local) => local.ToString("s", CultureInfo.InvariantCulture);
}
