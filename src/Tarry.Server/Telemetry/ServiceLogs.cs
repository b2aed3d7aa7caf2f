using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using Tarry.Server.Settings;

namespace Tarry.Server.Telemetry;

/// <summary>Logs go to standard error: plain lines on a terminal, and otherwise one JSON object a line.</summary>
internal static class ServiceLogs
{
    public static ILoggerFactory Create(ServiceOptions options) => LoggerFactory.Create(logging =>
    {
        LogLevel Quietest(LogLevel level) => options.LogLevel > level ? options.LogLevel : level;
        logging.SetMinimumLevel(Quietest(LogLevel.Warning)).AddFilter("Tarry", options.LogLevel);

        // With this category on, ASP.NET traces every request. The host's own failures are reported by whoever started it.
        logging.AddFilter("Microsoft.AspNetCore.Hosting", LogLevel.None).AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

        // These two warn at every start, of the garbage collector's mode and of a check that has not yet run.
        logging.AddFilter("Orleans.Runtime.Silo", Quietest(LogLevel.Error)).AddFilter("Orleans.Runtime.Watchdog", Quietest(LogLevel.Error));
        if (Console.IsErrorRedirected)
        {
            logging.AddJsonConsole(json => (json.UseUtcTimestamp, json.TimestampFormat) = (true, "yyyy-MM-dd'T'HH:mm:ss.fff'Z'"));
        }
        else
        {
            logging.AddSimpleConsole(plain => (plain.SingleLine, plain.TimestampFormat) = (true, "HH:mm:ss "));
        }

        // A log that nobody reads must not stop the markets.
        logging.AddConsole(console =>
        {
            console.LogToStandardErrorThreshold = LogLevel.Trace;
            console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
        });
    });
}
