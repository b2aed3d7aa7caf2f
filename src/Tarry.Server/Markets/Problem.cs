using System.ComponentModel;
using Tarry.Output;

namespace Tarry.Server.Markets;

/// <summary>A refusal, as RFC 9457 problem details.</summary>
internal sealed record Problem(
    [property: Description(Problem.Names)] string Type,
    string Title,
    int Status,
    [property: Description("The cause and the remedy.")] string Detail,
    [property: Description("The key or line at fault.")] string? Place = null)
{
    public const string TypePrefix = "urn:tarry:problem:";
    public const string OfferGoneName = "offer-gone";
    public const string UnknownProviderName = "unknown-provider";

    private const string Names = """
        urn:tarry:problem: and a fixed name. By status:

        - 400: bad-json, bad-key, bad-query, bad-request
        - 401: no-key
        - 403: quoting-key, foreign-host, cross-site
        - 404: unknown-market, unknown-quote, unknown-order, unknown-provider, unknown-version, unknown-route, not-a-plan, no-experiment
        - 405: wrong-method
        - 409: offer-gone, quote-taken, already-served, orders-waiting, order-held, order-ended, not-assignable, not-served,
          already-completed, refund-too-large, needs-confirming, no-earlier-version, market-changed, not-a-plan, other-history,
          experiment-running, and binding-order, for a market that will not let a waiting order go (every present model does let it go)
        - 410: quote-expired, archived
        - 413: too-large
        - 422: bad-input, bad-name, unknown-option, key-reused, not-converged, solve-too-long, too-many-markets,
          experiment-does-not-fit, experiment-over
        - 429: too-fast, market-busy, market-full, solver-busy, too-many-streams
        - 500: fault
        - 503: unavailable
        """;

    public static Problem Fault { get; } = Of(500, "fault", "Tarry failed; this is a fault of its own, and its log has the details.");

    public static Problem StoreDown { get; } = Unavailable("The journal cannot be reached or has no room.");

    public static Problem NotReady { get; } = Unavailable("The market is moving to another node, or is being solved after a restart.");

    public static Problem KeyReused { get; } =
        Of(422, "key-reused", "This Idempotency-Key was used for another request. Give each new request a new key.");

    /// <summary>The name is part of the API; the title follows from it.</summary>
    public static Problem Of(int status, string name, string detail) =>
        new(TypePrefix + name, Format.Label(name.Replace('-', ' ')), status, detail);

    public static Problem Of(BadInputException fault) => Of(422, "bad-input", fault.Message) with { Place = fault.Place };

    /// <summary>The problem that an exception means for a caller; null for a fault of the service's own.</summary>
    public static Problem? From(Exception fault) => fault switch
    {
        RefusalException refusal => refusal.Problem,
        BadInputException bad => Of(bad),
        NotConvergedException => Of(422, "not-converged", fault.Message),
        _ => null,
    };

    public static Problem UnknownMarket(string name) =>
        Of(404, "unknown-market", $"There is no open market {Format.Quoted(name)}. GET /v1/markets lists them, and PUT creates one.");

    public static Problem UnknownQuote(string id) =>
        Of(404, "unknown-quote", $"There is no quote {Format.Quoted(id)}. Send the \"id\" of a quote as it was given.");

    public static Problem UnknownOrder(string id) => Of(404, "unknown-order", $"There is no order {Format.Quoted(id)}.");

    public static Problem Archived(string what) => Of(410, "archived", $"{what} have been archived. \"tarry export\" still reads them.");

    public static Problem Unavailable(string cause) =>
        Of(503, "unavailable", $"{cause} Try again; with the same Idempotency-Key, nothing happens twice.");
}

/// <summary>Ends a request with a problem.</summary>
internal sealed class RefusalException(Problem problem) : Exception(problem.Detail)
{
    public Problem Problem { get; } = problem;
}
