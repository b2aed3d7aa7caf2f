using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Tarry.Server.Settings;

namespace Tarry.Server.Api;

/// <summary>What a caller may do. Each includes those before it.</summary>
internal enum Right
{
    /// <summary>Pages and scripts that hold no data.</summary>
    None,

    /// <summary>Quote, order, read an order, cancel.</summary>
    Quote,
    Full,
}

/// <summary>What a route asks of its callers. A route that says nothing needs full rights, and takes only a small body.</summary>
internal static class RouteRules
{
    public static T Needs<T>(this T route, Right right)
        where T : IEndpointConventionBuilder => route.WithMetadata(new NeededRight(right));

    public static T TakesUpTo<T>(this T route, long bytes)
        where T : IEndpointConventionBuilder => route.WithMetadata(new BodyLimit(bytes));

    internal sealed record NeededRight(Right Right);

    internal sealed record BodyLimit(long Bytes);
}

/// <summary>The service's keys. Their hashes are compared, in constant time, so that not even a key's length shows.</summary>
internal sealed class Keys(ServiceOptions options)
{
    private const string Scheme = "Bearer ";
    private readonly byte[][] hashes = [.. options.ApiKeys.Concat(options.QuoteKeys).Select(Hash)];

    public int Count => hashes.Length;

    /// <summary>A caller's right, and the number of their key: from 1, and 0 for those without one.</summary>
    public (Right Right, int Key) Identify(string? authorization)
    {
        if (hashes.Length == 0)
        {
            return (Right.Full, 0);
        }

        if (authorization is null || !authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return (Right.None, 0);
        }

        byte[] given = Hash(authorization[Scheme.Length..].Trim());
        int index = Array.FindIndex(hashes, hash => CryptographicOperations.FixedTimeEquals(given, hash));
        if (index < 0)
        {
            return (Right.None, 0);
        }

        return (index < options.ApiKeys.Count ? Right.Full : Right.Quote, index + 1);
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
