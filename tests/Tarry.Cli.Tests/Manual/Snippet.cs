using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Tarry.Cli.Tests.Manual;

/// <summary>Compiles a block of C# as a new console project would, so that it sees only the libraries' public names.</summary>
internal static class Snippet
{
    private static readonly string[] Libraries = ["Tarry", "Tarry.Logs", "Tarry.Planning"];

    private static readonly string[] ImplicitUsings =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading", "System.Threading.Tasks",
    ];

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Where(file => file.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal))
            .Concat(Libraries.Select(name => Path.Combine(AppContext.BaseDirectory, $"{name}.dll")))
            .Select(file => MetadataReference.CreateFromFile(file)),
    ];

    /// <summary>Writes the program to <paramref name="file"/>, and gives the compiler's errors.</summary>
    public static string[] Compile(string code, string file)
    {
        string usings = string.Concat(ImplicitUsings.Select(name => $"global using {name};"));
        var compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(file),
            [CSharpSyntaxTree.ParseText(code), CSharpSyntaxTree.ParseText(usings)],
            References,
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));
        using FileStream program = File.Create(file);
        IEnumerable<Diagnostic> notes = compilation.Emit(program).Diagnostics;
        return [.. notes.Where(note => note.Severity == DiagnosticSeverity.Error).Select(note => $"{note}")];
    }
}
