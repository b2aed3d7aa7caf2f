using System.CommandLine;
using System.Text.Json.Nodes;
using Tarry.Cli.Terminal;
using Tarry.Output;
using Tarry.Planning.Stored;
using Tarry.Server.Export;
using Tarry.Server.Journal;
using Tarry.Server.Settings;

namespace Tarry.Cli.Commands;

internal sealed class ExportCommand : ICommand
{
    private readonly Option<string> data = new("--data")
    {
        HelpName = "folder",
        Description = $"The service's data folder; \"{ServiceOptions.DefaultDataFolder}\" unless given.",
    };

    private readonly Option<string> postgres = new("--postgres")
    {
        HelpName = "connection",
        Description = "A cluster's database, in place of a data folder.",
    };
    private readonly Option<string> archive = new("--archive")
    {
        HelpName = "folder",
        Description = "The service's --archive, if it was given one.",
    };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "folder",
        Description = "Where to write orders.csv, offers.csv and sellers.csv.",
        Required = true,
    };

    private readonly Option<string[]> markets = new("--market") { HelpName = "name", Description = "Only this market. May be repeated." };
    private readonly Option<string> timeZone = new("--time-zone")
    {
        HelpName = "name",
        Description = "Write times as local there; a plan's own time zone, or UTC, unless given.",
    };

    private readonly Option<bool> json = new("--json")
    {
        Description = "Print the markets, and the counts of orders, sellerOrders, quotes, offers and quotesLeftOut, as JSON.",
    };

    public Command Build()
    {
        var command = new Command("export", "Writes live markets' orders and offers as CSV, for \"tarry plan\" and \"tarry fit\".")
        {
            data,
            postgres,
            archive,
            output,
            markets,
            timeZone,
            json,
        };
        command.SetAction(Run);
        return command;
    }

    // One left by an earlier export would be taken for this one's.
    private static void WriteServedPlan(Exporter exporter, string path)
    {
        if (exporter.ServedPlan is { } plan)
        {
            OutputFiles.Write((path, writer => PlanFile.Write(plan, writer)));
            return;
        }

        File.Delete(path);
        if (exporter.MixesPlanWithOthers)
        {
            Print.Warnings(["A plan's time zone and zones carry over only if its market is exported alone. Add --market."]);
        }
    }

    private void Run(ParseResult parsed)
    {
        using Exporter exporter = Exporter.Open(
            parsed.GetValue(data) ?? ServiceOptions.DefaultDataFolder,
            parsed.GetValue(postgres),
            parsed.GetValue(markets) ?? [],
            parsed.GetValue(timeZone),
            parsed.GetValue(archive));
        string PathOf(string name) => Path.Combine(parsed.GetRequiredValue(output), name);
        (string orders, string offers, string sellers) = (PathOf("orders.csv"), PathOf("offers.csv"), PathOf("sellers.csv"));
        OutputFiles.Write(
            (orders, writer => exporter.WriteOrders(writer, MarketSide.Buyer)),
            (offers, exporter.WriteOffers),
            (sellers, writer => exporter.WriteOrders(writer, MarketSide.Seller)));
        WriteServedPlan(exporter, PathOf(CarryOver.FileName));
        if (exporter.Currencies.Count > 1)
        {
            Print.Warnings([$"The files mix {string.Join(" and ", exporter.Currencies)}. Use --market to export one currency at a time."]);
        }

        if (parsed.GetValue(json))
        {
            Print.Json(new JsonObject
            {
                ["markets"] = JsonText.List(exporter.Markets),
                ["orders"] = exporter.Orders,
                ["sellerOrders"] = exporter.SellerOrders,
                ["quotes"] = exporter.Quotes,
                ["offers"] = exporter.Offers,
                ["quotesLeftOut"] = exporter.QuotesLeftOut,
            });
            return;
        }

        Console.Out.WriteLine($"{orders}: {Format.Number(exporter.Orders)} orders, for \"tarry plan\"");
        Console.Out.WriteLine(
            $"{offers}: {Format.Number(exporter.Offers)} options of {Format.Number(exporter.Quotes)} quotes, for \"tarry fit\"");
        Console.Out.WriteLine($"{sellers}: {Format.Number(exporter.SellerOrders)} sellers' orders");
        if (exporter.QuotesLeftOut > 0)
        {
            string count = Format.Number(exporter.QuotesLeftOut);
            Console.Out.WriteLine($"Left out of the offers: {count} quotes that were empty, for sellers, or answers to a bid or valuation.");
        }
    }
}
