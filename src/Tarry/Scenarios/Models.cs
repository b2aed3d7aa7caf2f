using System.Reflection;

namespace Tarry.Scenarios;

/// <summary>The register of models. Each enters itself with <see cref="RegisterModelAttribute"/>, so nothing here depends on one.</summary>
internal static class Models
{
    public static IReadOnlyList<IModel> All { get; } = Registered();

    private static IModel[] Registered()
    {
        RegisterModelAttribute[] entries = [.. typeof(Models).Assembly.GetCustomAttributes<RegisterModelAttribute>()];
        Array.Sort(entries, (first, second) => first.Place - second.Place);
        return Array.ConvertAll(entries, entry => (IModel)Activator.CreateInstance(entry.Model)!);
    }
}

/// <summary>Enters an <see cref="IModel"/> in the register, at this place in every list of models.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class RegisterModelAttribute(Type model, int place) : Attribute
{
    public Type Model => model;

    public int Place => place;
}
