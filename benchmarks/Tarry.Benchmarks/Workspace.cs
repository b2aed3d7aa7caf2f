using System.Diagnostics;

namespace Tarry.Benchmarks;

/// <summary>The folder artifacts/benchmarks, and the tool as a user would install it there.</summary>
internal static class Workspace
{
    private static readonly Lazy<string> Installed = new(Install);

    public static string Checkout { get; } = FindCheckout(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(string name) => Path.Combine(Directory.CreateDirectory(Path.Combine(Checkout, "artifacts", "benchmarks")).FullName, name);

    /// <summary>The path of a folder that does not exist, even if it did.</summary>
    public static string Cleared(string name)
    {
        if (Directory.Exists(PathOf(name)))
        {
            Directory.Delete(PathOf(name), recursive: true);
        }

        return PathOf(name);
    }

    public static string Script(string name) => Path.Combine(AppContext.BaseDirectory, "Peers", name);

    public static ProcessStartInfo Tool(params IEnumerable<string> arguments) => Child.Of(Installed.Value, arguments);

    /// <summary>As the systemd unit and the container image start it.</summary>
    public static ProcessStartInfo Service(params IEnumerable<string> arguments)
    {
        ProcessStartInfo start = Tool(arguments);
        start.Environment["DOTNET_TieredPGO"] = "1";
        return start;
    }

    private static string Install()
    {
        (string packages, string tool) = (Cleared("packages"), Cleared("tool"));
        Child.Run(Child.Of("dotnet", "pack", Path.Combine(Checkout, "src", "Tarry.Cli"), "-o", packages));
        Child.Run(Child.Of("dotnet", "tool", "install", "Tarry.Cli", "--source", packages, "--tool-path", tool));
        return Path.Combine(tool, "tarry");
    }

    private static string FindCheckout(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "Tarry.slnx"))
        ? folder.FullName
        : FindCheckout(folder.Parent ?? throw new InvalidOperationException("The benchmarks must run inside the checkout."));
}
