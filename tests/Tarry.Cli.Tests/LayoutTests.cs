using System.Reflection;
using System.Reflection.Emit;
using System.Text.RegularExpressions;

namespace Tarry.Cli.Tests;

/// <summary>Keeps the source easy to find one's way in. A project's own files count as one more folder.</summary>
public partial class LayoutTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
    private static readonly string[] Names = ["Tarry", "Tarry.Logs", "Tarry.Planning", "Tarry.Reports", "Tarry.Server", "Tarry.Cli"];

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

    public static TheoryData<string> Projects => [.. Names];

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*?(?:class|struct|record|interface|enum) (?!struct |class )(\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration { get; }

    [Theory]
    [MemberData(nameof(Projects))]
    public void TopFolders_FormNoCycle(string project)
    {
        Assembly assembly = Assembly.Load(project);
        Dictionary<string, string> folders = TypesOf(project).DistinctBy(type => type.Name).ToDictionary(type => type.Name, type => type.Folder);
        string FolderOf(Type type) => type.Assembly == assembly ? folders.GetValueOrDefault(NameOf(type)) : null;
        var uses = (
            from type in assembly.GetTypes()
            from used in UsedBy(type).SelectMany(Parts)
            where FolderOf(type) is not null && FolderOf(used) is not null && FolderOf(type) != FolderOf(used)
            select (From: FolderOf(type), To: FolderOf(used), By: $"{NameOf(type)} uses {NameOf(used)}")).DistinctBy(use => (use.From, use.To)).ToList();
        Assert.NotEmpty(uses);

        // Whatever is left once all dead ends are cut off lies on a cycle.
        while (uses.RemoveAll(use => !uses.Exists(next => next.From == use.To) || !uses.Exists(last => last.To == use.From)) > 0)
        {
        }

        Assert.True(uses.Count == 0, string.Join('\n', uses.Select(use => $"{use.From} → {use.To}: {use.By}")));
    }

    [Fact]
    public void Types_HaveNamesOfTheirOwn()
    {
        string[] shared =
        [
            .. Names.SelectMany(project => TypesOf(project).Select(type => (type.Name, Place: $"{project}/{type.Directory}"))).Distinct()
                .GroupBy(type => type.Name, type => type.Place)
                .Where(alike => alike.Count() > 1)
                .Select(alike => $"{alike.Key}: {string.Join(", ", alike)}"),
        ];
        Assert.True(shared.Length == 0, string.Join('\n', shared));
    }

    private static IEnumerable<(string Name, string Folder, string Directory)> TypesOf(string project)
    {
        string root = Repository.PathOf($"src/{project}");
        return from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
               let directory = Path.GetRelativePath(root, Path.GetDirectoryName(file))
               from match in Declaration.Matches(File.ReadAllText(file))
               select (match.Groups[1].Value, directory.Split(Path.DirectorySeparatorChar)[0], directory);
    }

    private static string NameOf(Type type) => type.DeclaringType is { } outer ? NameOf(outer) : type.Name.Split('`')[0];

    private static IEnumerable<Type> Parts(Type type) => type switch
    {
        null or { IsGenericParameter: true } => [],
        { HasElementType: true } => Parts(type.GetElementType()),
        _ => type.GenericTypeArguments.SelectMany(Parts).Append(type),
    };

    private static IEnumerable<Type> UsedBy(Type type)
    {
        MethodBase[] methods = [.. type.GetMethods(Declared), .. type.GetConstructors(Declared)];
        return
        [
            type.BaseType,
            .. type.GetInterfaces(),
            .. type.GetFields(Declared).Select(field => field.FieldType),
            .. methods.OfType<MethodInfo>().Select(method => method.ReturnType),
            .. methods.SelectMany(method => method.GetParameters()).Select(parameter => parameter.ParameterType),
            .. methods.SelectMany(NamedIn).Select(member => member as Type ?? member.DeclaringType),
        ];
    }

    // The types, methods and fields that a method's instructions name.
    private static IEnumerable<MemberInfo> NamedIn(MethodBase method)
    {
        byte[] body = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < body.Length;)
        {
            OpCode code = Codes[body[at] == 0xFE ? (short)(0xFE00 | body[at + 1]) : body[at]];
            at += code.Size;
            if (code.OperandType is OperandType.InlineField or OperandType.InlineMethod or OperandType.InlineTok or OperandType.InlineType)
            {
                Type[] own = method.IsGenericMethod ? method.GetGenericArguments() : null;
                yield return method.Module.ResolveMember(BitConverter.ToInt32(body, at), method.DeclaringType.GetGenericArguments(), own);
            }

            at += code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(body, at)),
                _ => 4,
            };
        }
    }
}
