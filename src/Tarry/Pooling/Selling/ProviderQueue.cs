using System.Text.Json.Nodes;
using Tarry.Output;

namespace Tarry.Pooling.Selling;

/// <summary>Free providers, longest waiting first. Announcing one twice changes nothing.</summary>
internal sealed class ProviderQueue
{
    private readonly HashSet<long> present = [];
    private Queue<long> order = [];

    public int Count => order.Count;

    public void Add(long provider)
    {
        if (present.Add(provider))
        {
            order.Enqueue(provider);
        }
    }

    public void Remove(long provider)
    {
        if (present.Remove(provider))
        {
            order = new Queue<long>(order.Where(other => other != provider));
        }
    }

    /// <summary>The first provider, or 0 if there is none.</summary>
    public long Take() => order.TryDequeue(out long provider) && present.Remove(provider) ? provider : 0;

    public JsonArray Save() => JsonText.List(order, provider => provider);

    public void Restore(JsonNode? saved)
    {
        foreach (JsonNode? provider in SavedState.List(saved))
        {
            Add(SavedState.Whole(provider));
        }
    }
}
