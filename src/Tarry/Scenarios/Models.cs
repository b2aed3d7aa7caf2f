namespace Tarry.Scenarios;

/// <summary>The register of models.</summary>
internal static class Models
{
    public static IReadOnlyList<IModel> All { get; } =
    [
        .. typeof(Models).Assembly.GetTypes().Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(IModel)))
            .Select(type => (IModel)Activator.CreateInstance(type)!),
    ];
}
