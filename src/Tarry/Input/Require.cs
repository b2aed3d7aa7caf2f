using System.Runtime.CompilerServices;
using Tarry.Output;

namespace Tarry.Input;

/// <summary>
/// Range checks for <c>init</c> accessors. Each refuses NaN, and names the key as a scenario file spells it.
/// Outside a property, pass the name.
/// </summary>
internal static class Require
{
    public static double Finite(double value, [CallerMemberName] string name = "") =>
        double.IsFinite(value) ? value : throw Refuse(value, "a finite number", name);

    public static double Positive(double value, [CallerMemberName] string name = "") =>
        double.IsFinite(value) && value > 0 ? value : throw Refuse(value, "a number above 0", name);

    public static double PositiveOrInfinite(double value, [CallerMemberName] string name = "") =>
        value > 0 ? value : throw Refuse(value, "a number above 0, or \"infinity\"", name);

    public static double NotNegative(double value, [CallerMemberName] string name = "") =>
        double.IsFinite(value) && value >= 0 ? value : throw Refuse(value, "a number from 0 up", name);

    /// <summary>Both ends are allowed.</summary>
    public static double Between(double value, double least, double most, [CallerMemberName] string name = "") =>
        value >= least && value <= most
            ? value
            : throw Refuse(value, $"a number from {Format.Exact(least)} to {Format.Exact(most)}", name);

    /// <summary>Neither end is allowed.</summary>
    public static double Inside(double value, double above, double below, [CallerMemberName] string name = "") =>
        value > above && value < below
            ? value
            : throw Refuse(value, $"a number above {Format.Exact(above)} and below {Format.Exact(below)}", name);

    public static int Count(int value, int least, int most, [CallerMemberName] string name = "") =>
        value >= least && value <= most
            ? value
            : throw Refuse(value, $"a whole number from {Format.Number(least)} to {Format.Number(most)}", name);

    public static T Given<T>(T? value, [CallerMemberName] string name = "")
        where T : class =>
        value ?? throw new BadInputException("It is missing.", "Give it a value.", Key(name));

    /// <summary>Shares that add up to 1, scaled from weights that need not.</summary>
    public static double[] Weights(IEnumerable<double> weights, [CallerMemberName] string name = "")
    {
        double[] given = [.. weights.Select(weight => NotNegative(weight, name))];
        double total = given.Sum();
        if (Math.Abs(total - 1) < 1e-14)
        {
            // Shares that were scaled before stay as they are, so that a value equals itself after a trip through JSON.
            return given;
        }

        return total > 0 && double.IsFinite(total)
            ? [.. given.Select(weight => weight / total)]
            : throw new BadInputException("The weights do not add up to a positive number.", "Give at least one above 0.", Key(name));
    }

    /// <summary>For rules that join several inputs.</summary>
    public static void That(bool holds, string key, string cause, string remedy)
    {
        if (!holds)
        {
            throw new BadInputException(cause, remedy, key);
        }
    }

    private static BadInputException Refuse(double value, string wanted, string name) =>
        new($"{Format.Exact(value)} is out of range.", $"Use {wanted}.", Key(name));

    private static string Key(string name) => name.Length == 0 ? name : char.ToLowerInvariant(name[0]) + name[1..];
}
