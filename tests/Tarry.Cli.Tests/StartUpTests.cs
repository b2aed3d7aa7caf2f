using System.Diagnostics;
using System.Text;
using Tarry.Scenarios;

namespace Tarry.Cli.Tests;

public sealed class StartUpTests
{
    [Fact]
    public void OtherCommands_LoadNothingOfTheServer()
    {
        using var folder = new TemporaryFolder();
        ProcessStartInfo start = Tool.StartInfo("solve", folder.Write("city.json", Examples.Text("workforce")));

        // The runtime's own trace of its loader.
        (start.Environment["DOTNET_EnableEventPipe"], start.Environment["DOTNET_EventPipeOutputPath"]) = ("1", folder.PathOf("trace"));
        start.Environment["DOTNET_EventPipeConfig"] = "Microsoft-Windows-DotNETRuntime:8:4";

        Assert.Equal(0, Tool.Run(start).ExitCode);
        byte[] trace = File.ReadAllBytes(folder.PathOf("trace"));
        string[] names = ["System.CommandLine.dll", "Tarry.Server.dll", "Orleans.", "Microsoft.AspNetCore.Http", "Microsoft.Extensions.", "Sqlite", "Npgsql"];
        Assert.Equal(names[..1], names.Where(name => trace.AsSpan().IndexOf(Encoding.Unicode.GetBytes(name)) >= 0));
    }
}
