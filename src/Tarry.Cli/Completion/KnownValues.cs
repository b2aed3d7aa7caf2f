using System.CommandLine;
using NodaTime;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Cli.Completion;

/// <summary>Values that are too many to list in a flag's help. They are looked up only when a shell asks.</summary>
internal static class KnownValues
{
    public static void AddTo(Command command)
    {
        foreach (Option flag in command.Options)
        {
            if (flag.Name.EndsWith("-time-zone", StringComparison.Ordinal))
            {
                flag.CompletionSources.Add(_ => DateTimeZoneProviders.Tzdb.Ids);
            }
            else if (flag.Name == "--family")
            {
                flag.CompletionSources.Add(_ => Family.All.Select(family => family.Name));
            }
        }
    }
}
