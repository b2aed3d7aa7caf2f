using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Tarry.Cli.Commands;

/// <summary>
/// .NET's profile-guided optimisation makes a short command a fifth slower and a busy service about an eighth faster,
/// and can be chosen only before the runtime starts. So the tool has it off, and a service on Linux starts again with it on.
/// The process keeps its id, arguments and streams. Setting DOTNET_TieredPGO, to 0 or 1, prevents the restart.
/// </summary>
internal static class ProfileGuidedRestart
{
    private const string Variable = "DOTNET_TieredPGO";
    private const string OwnCommandLine = "/proc/self/cmdline";

    /// <summary>Returns only if the process goes on as it is. Nothing may have been read or written yet.</summary>
    public static void Try()
    {
        bool isTheTool = Assembly.GetEntryAssembly() == typeof(ProfileGuidedRestart).Assembly && !Debugger.IsAttached;
        bool isChosen = Environment.GetEnvironmentVariable(Variable) is not null;
        bool isPossible = OperatingSystem.IsLinux() && File.Exists(OwnCommandLine);
        if (!isTheTool || isChosen || !isPossible || Environment.ProcessPath is not { } program)
        {
            return;
        }

        // Each argument ends in a null character, and the list in a null pointer.
        string[] arguments = File.ReadAllText(OwnCommandLine).Split('\0')[..^1];
        if (SetVariable(Variable, "1", overwrite: 1) == 0)
        {
            RemoveDiagnosticSocket();
            _ = ReplaceProcess(program, [.. arguments, null]);
        }
    }

    // The new runtime wants the same name for the socket that dotnet-counters and dotnet-dump call, and will not replace a file.
    private static void RemoveDiagnosticSocket()
    {
        const int StartTimeAfterName = 20;
        string status = File.ReadAllText("/proc/self/stat");
        string started = status[status.LastIndexOf(')')..].Split(' ')[StartTimeAfterName];
        string socket = Path.Combine(Path.GetTempPath(), $"dotnet-diagnostic-{Environment.ProcessId}-{started}-socket");
        if (File.Exists(socket))
        {
            File.Delete(socket);
        }
    }

    [DllImport("libc", EntryPoint = "setenv", BestFitMapping = false)]
    private static extern int SetVariable(
        [MarshalAs(UnmanagedType.LPStr)] string name, [MarshalAs(UnmanagedType.LPStr)] string value, int overwrite);

    [DllImport("libc", EntryPoint = "execv", BestFitMapping = false)]
    private static extern int ReplaceProcess([MarshalAs(UnmanagedType.LPStr)] string program, string?[] arguments);
}
