using System.Text;
using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Cli.Terminal;

/// <summary>Results go to standard output, and warnings to standard error.</summary>
internal static class Print
{
    public static void Json(JsonNode result)
    {
        // As bytes, which spares a short run the setting up of a terminal.
        byte[] text = Encoding.UTF8.GetBytes(JsonText.Write(result) + "\n");
        using Stream output = Console.OpenStandardOutput();
        output.Write(text);
    }

    public static void Copy(string path)
    {
        using Stream file = File.OpenRead(path), output = Console.OpenStandardOutput();
        file.CopyTo(output);
    }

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
