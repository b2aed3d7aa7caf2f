using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Cli.Terminal;

/// <summary>Results go to standard output, and warnings to standard error.</summary>
internal static class Print
{
    public static void Json(JsonNode result) => Console.Out.WriteLine(JsonText.Write(result));

    public static void Tables(string heading, IEnumerable<DisplayTable> tables, string footnote)
    {
        using var text = new StringWriter();
        text.WriteLine(string.Join(Environment.NewLine, heading.Split('\n').Select(Format.Printable)));
        foreach (DisplayTable table in tables)
        {
            text.WriteLine();
            TextTable.Write(text, table);
        }

        text.WriteLine();
        text.WriteLine(Format.Printable(footnote));
        Console.Out.Write(text);
    }

    public static void Warnings(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Console.Error.WriteLine($"warning: {Format.Printable(warning)}");
        }
    }
}
