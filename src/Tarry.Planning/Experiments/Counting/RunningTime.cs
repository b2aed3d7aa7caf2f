using System.Globalization;
using Tarry.Output;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>When a test really ran, in local time, if it was started late or stopped early. The default sets no bounds.</summary>
internal readonly record struct RunningTime(DateTime? Started = null, DateTime? Stopped = null)
{
    private static readonly string[] Forms = ["yyyy-M-d", "yyyy-M-d'T'H:mm", "yyyy-M-d'T'H:mm:ss.FFFFFFF"];

    public static DateTime Parse(string text, string flag) =>
        DateTime.TryParseExact(text.Trim().Replace(' ', 'T'), Forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time)
            ? time
            : throw new BadInputException(
                $"{Format.Quoted(text)} is not a local time.", "Write it as in 2025-09-12T14:30, without Z or an offset.", flag);

    public bool Holds(DateTime time) => !(time < Started || time >= Stopped);
}
