using System.Runtime.CompilerServices;

namespace Tarry.Planning.Experiments.Counting;

/// <summary>Something for each of a log's numbered zones or customers, made when it is first asked for.</summary>
internal sealed class ByNumber<T>(Func<int, T> make)
    where T : class
{
    private T?[] made = [];

    public IEnumerable<T> All => made.OfType<T>();

    public T this[int number]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)number < (uint)made.Length && made[number] is { } known ? known : Make(number);
    }

    private T Make(int number)
    {
        if (number >= made.Length)
        {
            Array.Resize(ref made, 2 * (number + 1));
        }

        return made[number] = make(number);
    }
}
