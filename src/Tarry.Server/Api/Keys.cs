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
    private readonly byte[]? full = options.ApiKey is { } key ? Hash(key) : null;
    private readonly byte[]? quoting = options.QuoteKey is { } key ? Hash(key) : null;

    public Right RightOf(string? authorization)
    {
        if (full is null && quoting is null)
        {
            return Right.Full;
        }

        if (authorization is null || !authorization.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return Right.None;
        }

        byte[] given = Hash(authorization[Scheme.Length..].Trim());
        bool isFull = CryptographicOperations.FixedTimeEquals(given, full), isQuoting = CryptographicOperations.FixedTimeEquals(given, quoting);
        return isFull ? Right.Full : isQuoting ? Right.Quote : Right.None;
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
