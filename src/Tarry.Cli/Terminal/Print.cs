using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Cli.Terminal;

/// <summary>Results go to standard output, and warnings to standard error.</summary>
internal static class Print
{
    public static void Json(JsonNode result) => Console.Out.WriteLine(JsonText.Write(result));

    public static void Warnings(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Console.Error.WriteLine($"warning: {Format.Printable(warning)}");
        }
    }
}
