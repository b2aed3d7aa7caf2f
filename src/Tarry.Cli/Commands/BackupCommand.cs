using System.CommandLine;
using System.Text.Json.Nodes;
using Tarry.Cli.Terminal;
using Tarry.Output;
using Tarry.Server.Archives;
using Tarry.Server.Settings;

namespace Tarry.Cli.Commands;

internal sealed class BackupCommand : ICommand
{
    private readonly Option<string> data = new("--data")
    {
        HelpName = "folder",
        Description = $"The service's data folder; \"{ServiceOptions.DefaultDataFolder}\" unless given. For a cluster, use pg_dump.",
    };

    private readonly Option<string> archive = new("--archive")
    {
        HelpName = "folder",
        Description = "The service's --archive, if it was given one.",
    };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "folder",
        Description = "A new folder for the copy, which \"tarry serve --data\" can open.",
        Required = true,
    };

    private readonly Option<bool> json = new("--json") { Description = "Print what it holds as JSON." };

    public Command Build()
    {
        var command = new Command("backup", "Copies a data folder as it is at one moment, also beside a busy service.")
        {
            data, archive, output, json,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        string folder = parsed.GetValue(data) ?? ServiceOptions.DefaultDataFolder;
        string archives = parsed.GetValue(archive) ?? Path.Combine(folder, ServiceOptions.ArchiveFolderName);
        string target = parsed.GetRequiredValue(output);
        Backup made = Backup.Make(folder, archives, target).GetAwaiter().GetResult();
        if (parsed.GetValue(json))
        {
            Print.Json(new JsonObject
            {
                ["markets"] = JsonText.List(made.Heads, head => new JsonObject { ["name"] = head.Key, ["sequence"] = head.Value }),
                ["archiveFiles"] = made.ArchiveFiles,
            });
            return;
        }

        foreach ((string market, long head) in made.Heads)
        {
            Console.Out.WriteLine($"{market}: up to event {head}");
        }

        Console.Out.WriteLine($"The backup is in {target}. To restore it, give a copy of that folder to \"tarry serve --data\".");
    }
}
