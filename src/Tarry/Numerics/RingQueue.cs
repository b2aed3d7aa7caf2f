using System.Collections;
using System.Runtime.CompilerServices;

namespace Tarry.Numerics;

/// <summary>First in, first out. Unlike <see cref="Queue{T}"/> it is small enough to be inlined into a simulation's loop.</summary>
internal sealed class RingQueue<T> : IEnumerable<T>
    where T : struct
{
    // The length is a power of two, so the counters may run on and wrap.
    private T[] items = new T[16];
    private int left, joined;

    public int Count => joined - left;

    /// <summary>Of a line that is not empty.</summary>
    public ref readonly T First => ref items[left & (items.Length - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == items.Length)
        {
            Grow();
        }

        items[joined++ & (items.Length - 1)] = item;
    }

    /// <summary>Takes the first of a line that is not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Take() => items[left++ & (items.Length - 1)];

    public void Clear() => left = joined;

    /// <summary>Takes out the first item that matches, at a cost that grows with its place, and says whether there was one.</summary>
    public bool Remove(Func<T, bool> matches)
    {
        for (int place = 0; place < Count; place++)
        {
            if (matches(At(place)))
            {
                for (; place > 0; place--)
                {
                    At(place) = At(place - 1);
                }

                left++;
                return true;
            }
        }

        return false;
    }

    public IEnumerator<T> GetEnumerator() => Enumerable.Range(0, Count).Select(place => At(place)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private ref T At(int place) => ref items[(left + place) & (items.Length - 1)];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        var larger = new T[2 * items.Length];
        for (int place = 0; place < Count; place++)
        {
            larger[place] = At(place);
        }

        (items, joined, left) = (larger, Count, 0);
    }
}
