using System.Reflection;
using System.Runtime.CompilerServices;
using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Cleaning;
using Tarry.Logs.Trips.Columns;
using Tarry.Logs.Trips.Window;
using Tarry.Output;

namespace Tarry.Logs.Trips;

/// <summary>
/// A new process spends its first third of a second loading and compiling on one core. This has a second core do the part that
/// comes later, in the order in which it will be needed. No result depends on it. On two cores it takes 11% off <c>inspect</c>
/// for 6 million rows of Parquet, and 21% for 72,000 (the best of 15 runs each, compiled ahead of time).
/// </summary>
internal static class BackgroundWarmUp
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(TryToPrepare) { Name = "Warm-up", IsBackground = true }.Start();
        }
    }

    internal static void Prepare()
    {
        FieldNames.IsKnown("time");
        LocalClock.Of("America/New_York");
        const BindingFlags Own =
            BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
        Type[] hot = [typeof(TextMap), typeof(OrdinaryRows), typeof(RefundMatcher), typeof(WindowFinder), typeof(RowTally)];
        foreach (Type type in hot)
        {
            foreach (MethodInfo method in type.GetMethods(Own))
            {
                if (method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization))
                {
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
                }
            }
        }

        // The summary of a log without rows goes through the same code as any other.
        DayCount[] days = [.. Enumerable.Range(TimeWindow.FirstDay, 3).Select(day => new DayCount(day, [.. Enumerable.Repeat(1L, 24)]))];
        _ = BusyDays.Days(days).Count();
        var options = new TripLogOptions();
        var zones = new NameRegistry("1", "2");
        var pass = new LogPass([], options, null, zones);
        JsonText.Write(new Summariser([], options, null, null).Summarise(new RowTally(), pass, zones, days).ToJson());
    }

    private static void TryToPrepare()
    {
        try
        {
            Prepare();
        }
        catch (Exception)
        {
            // Whatever is really wrong, such as a missing assembly, the main thread meets too and reports.
        }
    }
}
