using Tarry.Server.Export;
using Tarry.Server.Journal;
using Tarry.Server.Storage;
using Tarry.Server.Workbench.Plans;

namespace Tarry.Server.Workbench.Experiments;

/// <summary>One market's export, in a folder that lasts for one analysis. The page so reads the very files that the tool would.</summary>
internal sealed class TemporaryExport(Store store, string archiveFolder, string market) : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("tarry-export-").FullName;

    public string Orders => Path.Combine(folder, "orders.csv");

    public string Offers => Path.Combine(folder, "offers.csv");

    /// <summary>Gives the number of orders.</summary>
    public long Write()
    {
        Exporter exporter = Exporter.Beside(store, archiveFolder, market);
        using (StreamWriter orders = File.CreateText(Orders))
        {
            exporter.WriteOrders(orders, MarketSide.Buyer);
        }

        using StreamWriter offers = File.CreateText(Offers);
        exporter.WriteOffers(offers);
        return exporter.Orders;
    }

    public string WithoutFolder(string text) => text.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    public void Dispose() => Draft.DeleteFolder(folder);
}
