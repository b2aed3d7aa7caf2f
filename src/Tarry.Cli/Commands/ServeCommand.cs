using System.CommandLine;
using System.Net;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging;
using Tarry.Cli.Terminal;
using Tarry.Input;
using Tarry.Logs;
using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Server;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;
using Command = System.CommandLine.Command;

namespace Tarry.Cli.Commands;

/// <summary>
/// Building the command uses only the server's constants, which the compiler copies, so other commands load none of its assemblies.
/// </summary>
internal sealed class ServeCommand : ICommand
{
    private const int SecondsInAYear = 31_536_000;

    private readonly Argument<string?> file = new("plan")
    {
        Description = "A plan.json or a scenario file to serve.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string> market = new("--market")
    {
        HelpName = "name",
        Description = "The name of its market: \"plan\" for a plan, the model's name for a scenario.",
    };

    private readonly Option<string> timeZone = new("--time-zone")
    {
        HelpName = "name",
        Description = "Where the plan's hours are local to, if the plan does not say.",
    };

    private readonly Option<string> data = new("--data")
    {
        HelpName = "folder",
        Description = $"Where the journal is kept; \"{ServiceOptions.DefaultDataFolder}\" unless given.",
    };

    private readonly Option<string> urls = new("--urls")
    {
        HelpName = "url",
        Description = "Where to listen; several are separated by semicolons. Any address but loopback needs TARRY_API_KEY. "
            + "Port 0 takes a free port, which the first line of output names.",
        DefaultValueFactory = _ => ServiceOptions.DefaultUrl,
    };

    private readonly Option<string[]> hosts = new("--allow-host")
    {
        HelpName = "name",
        Description = "A host name under which callers reach the service. May be repeated. Localhost and loopback addresses always pass; "
            + "listening beyond loopback adds IP addresses and the machine's name.",
    };

    private readonly Option<bool> confirm = new("--confirm")
    {
        Description = "Publish the file even if it moves prices far, or is unchanged since the last start.",
    };

    private readonly Option<bool?> livePrices =
        new("--live-prices") { Description = "Let the plan's prices and pay follow a shortage of providers." };
    private readonly Option<int?> release = new("--release-seconds")
    {
        HelpName = "n",
        Description = "How long the market's orders may wait; a day for a plan unless given, and 0 for no limit.",
    };

    private readonly Option<string> publicUrl = new("--public-url")
    {
        HelpName = "url",
        Description = "Where callers reach the service through a proxy, for Location headers and OpenAPI. "
            + "Otherwise X-Forwarded-Proto, -Host and -Prefix are used.",
    };
    private readonly Option<int?> retention = new("--retain-days")
    {
        HelpName = "n",
        Description = "Archive older events and orders to files, and forget older idempotency keys. All is kept unless given.",
    };

    private readonly Option<string> archive = new("--archive")
    {
        HelpName = "folder",
        Description = $"Where old events go; \"{ServiceOptions.ArchiveFolderName}\" in the data folder unless given. Nodes share it.",
    };

    private readonly Option<bool> demo =
        new("--demo") { Description = "Feed the workbench with simulated customers, in a temporary data folder." };
    private readonly Option<string> postgres = new("--postgres")
    {
        HelpName = "connection",
        Description = "Join the cluster whose journal is in this PostgreSQL database. The password may be in PGPASSWORD.",
    };

    private readonly Option<string> nodeAddress = new("--node-address")
    {
        HelpName = "ip:port",
        Description = "Where other nodes reach this one, on a private network; a free port on 127.0.0.1 unless given.",
    };

    private readonly Option<int> failover =
        Number(
            "--failover-seconds", "How long a node may be silent before others take its markets.", ServiceOptions.DefaultFailoverSeconds);
    private readonly Option<int> quoteLife = Number("--quote-seconds", "How long a quote holds.", ServiceOptions.DefaultQuoteSeconds);
    private readonly Option<int> rate = Number("--max-rate", "Requests a second, for each key.", ServiceLimits.DefaultRate);
    private readonly Option<int> markets = Number("--max-markets", "Open markets.", ServiceLimits.DefaultMarkets);
    private readonly Option<int> solveTime = Number("--max-solve-seconds", "Time to solve one market.", ServiceLimits.DefaultSolveSeconds);
    private readonly Option<string> logLevel = new("--log-level")
    {
        Description = "With debug, every request is logged.",
        DefaultValueFactory = _ => "information",
    };

    public Command Build()
    {
        logLevel.AcceptOnlyFromAmong("debug", "information", "warning", "error");
        var command = new Command("serve", "Runs live markets over HTTP, and the workbench.")
        {
            file, market, timeZone, confirm, livePrices, release, data, retention, archive, urls, hosts, publicUrl, demo,
            postgres, nodeAddress, failover, quoteLife, rate, markets, solveTime, logLevel,
        };
        command.SetAction(Run);
        return command;
    }

    private static Option<int> Number(string name, string description, int usual) =>
        new(name) { HelpName = "n", Description = description, DefaultValueFactory = _ => usual };

    private static int Within(ParseResult parsed, Option<int> option, int most) =>
        Require.Count(parsed.GetValue(option), 1, most, option.Name);

    private static Uri PublicUrl(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url is { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" }
            ? url
            : throw new BadInputException(
                $"{Format.Quoted(text)} is not a web address.", "Write one such as https://api.example.com/pricing.", "--public-url");

    private static IPEndPoint NodeAddress(string text) =>
        IPEndPoint.TryParse(text, out IPEndPoint? address)
            && !address.Address.Equals(IPAddress.Any)
            && !address.Address.Equals(IPAddress.IPv6Any)
            ? address
            : throw new BadInputException(
                $"{Format.Quoted(text)} is not an address that other nodes could call.",
                "Write one such as 10.0.0.5:11111.",
                "--node-address");

    private void Run(ParseResult parsed)
    {
        ServiceOptions options = Options(parsed);
        using var stop = new CancellationTokenSource();
        using var signals = new StopSignals(stop);
        Service service;
        try
        {
            service = Service.Start(options, stop.Token).GetAwaiter().GetResult();
        }
        catch (RefusalException refusal)
        {
            throw refusal.Problem.Status < 500
                ? new BadInputException(refusal.Message, "Nothing was changed.", file: parsed.GetValue(file), inner: refusal)
                : new IOException(refusal.Message, refusal);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            return;
        }

        Print.Warnings(service.Warnings);
        Console.Out.WriteLine($"Listening on {string.Join(" and ", service.Urls)}");
        if (options.Publish is { } published)
        {
            Console.Out.WriteLine($"Quotes: POST {service.Urls[0]}/v1/markets/{published.Market}/quotes");
        }

        Console.Out.WriteLine("The workbench is at /, and the API's reference at /docs. Ctrl+C stops.");
        stop.Token.WaitHandle.WaitOne();
        service.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private ServiceOptions Options(ParseResult parsed)
    {
        bool Given(Option option) => parsed.GetResult(option) is { Implicit: false };
        Require.That(
            !Given(demo) || !(Given(data) || Given(postgres)),
            demo.Name,
            "Simulated orders must not mix with real ones.",
            "Leave out --data and --postgres.");
        Require.That(
            Given(postgres) || !Given(nodeAddress),
            nodeAddress.Name,
            "Only the nodes of a cluster call each other.",
            "Add --postgres, or leave it out.");
        foreach (Option option in new Option[] { market, confirm, livePrices, release })
        {
            Require.That(
                parsed.GetValue(file) is not null || !Given(option),
                option.Name,
                "It is about the file to serve, and there is none.",
                "Give a plan or a scenario.");
        }

        Require.That(
            !(Given(postgres) && Given(retention)) || Given(archive),
            retention.Name,
            "A cluster has no data folder to archive to.",
            "Add --archive with a folder that all nodes share.");
        ServeKeys keys = ServeKeys.Read();
        return new ServiceOptions
        {
            Urls = parsed.GetRequiredValue(urls).Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            DataFolder = parsed.GetValue(data) ?? ServiceOptions.DefaultDataFolder,
            AllowedHosts = parsed.GetValue(hosts) ?? [],
            Demo = parsed.GetValue(demo),
            Postgres = parsed.GetValue(postgres),
            NodeAddress = NodeAddress(parsed.GetValue(nodeAddress) ?? "127.0.0.1:0"),
            Failover = TimeSpan.FromSeconds(Within(parsed, failover, 600)),
            QuoteLife = TimeSpan.FromSeconds(Within(parsed, quoteLife, SecondsInAYear)),
            ApiKeys = keys.Full,
            QuoteKeys = keys.Quoting,
            PublicUrl = parsed.GetValue(publicUrl) is { } url ? PublicUrl(url) : null,
            Retention = parsed.GetValue(retention) is { } days ? TimeSpan.FromDays(Require.Count(days, 1, 36_500, retention.Name)) : null,
            ArchiveFolder = parsed.GetValue(archive),
            LogLevel = Enum.Parse<LogLevel>(parsed.GetRequiredValue(logLevel), ignoreCase: true),
            Limits = new ServiceLimits
            {
                Rate = Within(parsed, rate, 100_000_000),
                Markets = Within(parsed, markets, 100_000),
                SolveTime = TimeSpan.FromSeconds(Within(parsed, solveTime, 86_400)),
            },
            Publish = parsed.GetValue(file) is { } path ? ToPublish(path, parsed) : null,
        };
    }

    private Publication ToPublish(string path, ParseResult parsed)
    {
        int? seconds = parsed.GetValue(release) is { } given ? Require.Count(given, 0, int.MaxValue, release.Name) : null;
        return Scenario.InFile(path, () => Read(path, parsed.GetValue(market), parsed.GetValue(timeZone))) with
        {
            Confirmed = parsed.GetValue(confirm),
            Rules = new MarketRules(ReleaseAfterSeconds: seconds, LivePrices: parsed.GetValue(livePrices)),
        };
    }

    private static Publication Read(string path, string? name, string? zone)
    {
        string text = TextFile.Read(Directory.Exists(path) ? Path.Combine(path, "plan.json") : path, ServiceLimits.PlanBytes);
        JsonObject members = JsonInput.ParseObject(text);
        Definition definition = Definitions.Of(members, text, zone);
        return new Publication(name ?? (string?)members["model"] ?? "plan", definition);
    }

    /// <summary>
    /// The first Ctrl+C or SIGTERM lets requests finish; a second one ends the process at once, which loses nothing either.
    /// </summary>
    private sealed class StopSignals(CancellationTokenSource stop) : IDisposable
    {
        /// <summary>SIGXFSZ. Ignored, a limit on file size fails a write as a full disk does.</summary>
        private const PosixSignal FileTooLarge = (PosixSignal)25;

        private readonly PosixSignalRegistration?[] registrations =
        [
            .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM }.Select(signal => PosixSignalRegistration.Create(signal, context =>
            {
                context.Cancel = !stop.IsCancellationRequested;
                stop.Cancel();
            })),
            OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true),
        ];

        public void Dispose() => Array.ForEach(registrations, registration => registration?.Dispose());
    }
}
