using System.Reflection;
using System.Text.RegularExpressions;

namespace Tarry.Cli.Tests.Manual;

/// <summary>Whatever is public is kept for good, so nothing is public that a reader of the manual would not meet.</summary>
public partial class PublicTypesTests
{
    private static readonly Type[] PublicTypes =
    [
        .. Directory.EnumerateDirectories(Repository.PathOf("src"))
            .SelectMany(project => Assembly.Load(Path.GetFileName(project)).GetExportedTypes()),
    ];

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word { get; }

    [Fact]
    public void EveryPublicType_IsNamedInTheManualOrReachedFromOneThatIs()
    {
        IEnumerable<string> code = ManualPage.Names.SelectMany(name => new ManualPage(Repository.PathOf(name)).Code);
        string[] hidden = NotReachedFrom([.. code.SelectMany(text => Word.Matches(text)).Select(word => word.Value)]);
        Assert.True(hidden.Length == 0, $"Show these in the manual, or make them internal:\n{string.Join('\n', hidden)}");
    }

    [Fact]
    public void OneName_ReachesTheTypesOfItsMembersAndNoOthers()
    {
        string[] hidden = NotReachedFrom(["Plan"]);
        Assert.DoesNotContain("Tarry.Planning.CellTerms", hidden);
        Assert.Contains("Tarry.Planning.Planner", hidden);
    }

    private static string[] NotReachedFrom(HashSet<string> names)
    {
        HashSet<Type> hidden = [.. PublicTypes];
        var reached = new Queue<Type>(PublicTypes.Where(type => names.Contains(type.Name.Split('`')[0])));
        while (reached.TryDequeue(out Type type))
        {
            if (hidden.Remove(type))
            {
                Signatures(type).SelectMany(Parts).ToList().ForEach(reached.Enqueue);
            }
        }

        return [.. hidden.Select(type => type.FullName).Order()];
    }

    private static IEnumerable<Type> Signatures(Type type) =>
    [
        type.BaseType,
        .. type.GetInterfaces(),
        .. type.GetFields().Select(field => field.FieldType),
        .. type.GetMethods().Select(method => method.ReturnType),
        .. type.GetMembers().OfType<MethodBase>().SelectMany(method => method.GetParameters()).Select(parameter => parameter.ParameterType),
    ];

    private static IEnumerable<Type> Parts(Type type) => type switch
    {
        null => [],
        { HasElementType: true } => Parts(type.GetElementType()),
        { IsConstructedGenericType: true } => type.GenericTypeArguments.SelectMany(Parts).Append(type.GetGenericTypeDefinition()),
        _ => [type],
    };
}
