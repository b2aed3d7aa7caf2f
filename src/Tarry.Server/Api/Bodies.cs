using System.Buffers;
using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Tarry.Input;
using Tarry.Output;
using Tarry.Server.Journal;
using Tarry.Server.Markets;
using Tarry.Server.Settings;

namespace Tarry.Server.Api;

/// <summary>What requests may say. Bodies are read as JSON whatever their content type, and an empty one is {}.</summary>
internal static class Bodies
{
    public const string KeyHeader = "Idempotency-Key";
    private const int LongestText = 200;
    private const double LargestNumber = 1e12;
    private static readonly string[] TimeForms = ["yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static IReadOnlyList<Field> QuoteFields { get; } =
    [
        Optional("zone", FieldKind.Text, "A plan's zone. Other markets only note it, for the export."),
        PositionField("pickup", "In place of zone: where the trip starts, for a plan whose zones have shapes."),
        PositionField("dropoff", "In place of destination: where it ends. Give distance too, since no route is worked out."),
        Optional("distance", FieldKind.Number, "The trip's length, in the plan's unit; the average trip if absent."),
        Optional("units", FieldKind.Number, "The size of a workforce job. It is another name for distance."),
        Optional(
            "time",
            FieldKind.Text,
            "For a plan: price for this local time, such as 2026-03-14T08:30, or for an instant with Z or an offset. Now if absent."),
        Optional("destination", FieldKind.Text, "The zone where the trip ends. A plan then adds its shared rides, where it has any."),
        Optional(
            "waitAndSave",
            FieldKind.Flag,
            "For a plan: offer the cell's rush and wait-and-save tiers in place of its one price, where it has them."),
        Optional("minutes", FieldKind.Number, "How long the trip is expected to take. With a distance, a plan's fare counts it."),
        Optional("customer", FieldKind.Text, "Your own id for the customer. It sets the arm of an experiment by customer."),
        Optional("side", FieldKind.Text, "Sellers are quoted a bid in a matching market. A buyer if absent.") with
        {
            Choices = ["buyer", "seller"],
        },
        Optional("valuation", FieldKind.Number, "A stated value, answered with the one option meant for it."),
        Optional("bid", FieldKind.Number, "A price that the buyer names, in a stock market."),
        Optional("demand", FieldKind.Number, "This period's demand in a timing market, where the caller knows it."),
    ];

    public static IReadOnlyList<Field> OrderFields { get; } =
    [
        new("quote", FieldKind.Text, "Quote", "The id of a quote."),
        new("option", FieldKind.Text, "Option", "The id of one of its options."),
    ];

    public static IReadOnlyList<Field> ProviderFields { get; } =
    [
        Optional("id", FieldKind.Text, "Your own name for the provider. One is made up if absent."),
        Optional("zone", FieldKind.Text, "For a plan: where the provider is."),
        PositionField("location", "In place of zone, for a plan whose zones have shapes."),
    ];

    /// <summary>The whole body, within the route's limit.</summary>
    public static async ValueTask<string> Text(HttpRequest request)
    {
        PipeReader reader = request.BodyReader;
        if (request.ContentLength is null or > ServiceLimits.RequestBytes)
        {
            using var whole = new MemoryStream();
            await reader.CopyToAsync(whole);
            return Decode(new(whole.GetBuffer(), 0, (int)whole.Length));
        }

        ReadResult read = await reader.ReadAtLeastAsync((int)request.ContentLength);
        try
        {
            return Decode(read.Buffer);
        }
        finally
        {
            reader.AdvanceTo(read.Buffer.End);
        }
    }

    /// <exception cref="RefusalException">400, if it is not a JSON object.</exception>
    public static JsonObject Json(string text)
    {
        try
        {
            return string.IsNullOrWhiteSpace(text) ? [] : JsonInput.ParseObject(text);
        }
        catch (BadInputException fault)
        {
            throw new RefusalException(Problem.Of(400, "bad-json", $"The body: {fault.Message}") with { Place = fault.Place });
        }
    }

    public static QuoteRequest Quote(string text)
    {
        if (text is "" or "{}")
        {
            return QuoteRequest.Plain;
        }

        var input = new InputObject(Json(text), QuoteFields);
        var request = new QuoteRequest(
            input.OptionalText("side") == "seller" ? MarketSide.Seller : null,
            Distance(input),
            Amount(input, "valuation"),
            Amount(input, "bid"),
            Amount(input, "demand"),
            Name(input, "zone"),
            input.OptionalText("time") is { } time ? Time(time) : null,
            Amount(input, "minutes"),
            Name(input, "destination"),
            input.OptionalFlag("waitAndSave"),
            Name(input, "customer"));
        return input.Has("pickup") || input.Has("dropoff")
            ? request with { Pickup = PositionOf(input, "pickup", "zone"), Dropoff = PositionOf(input, "dropoff", "destination") }
            : request;
    }

    public static (string Quote, string Option) Order(string text)
    {
        var input = new InputObject(Json(text), OrderFields);
        return (Short(input.Text("quote"), "quote"), Short(input.Text("option"), "option"));
    }

    public static (string? Id, string? Zone, Position? Location) Provider(string text)
    {
        var input = new InputObject(Json(text), ProviderFields);
        string? id = Name(input, "id");
        bool fitsInRoute = id is null || !(id.Contains('/') || id is "." or "..");
        Require.That(fitsInRoute, "id", "It could not stand in the route for leaving.", "Use an id without a slash.");
        return (id, Name(input, "zone"), PositionOf(input, "location", "zone"));
    }

    /// <summary>Null if the header is absent.</summary>
    public static string? Key(HttpRequest request) => request.Headers[KeyHeader] switch
    {
        [] => null,
        [{ Length: > 0 and <= 255 } key] when !key.AsSpan().ContainsAnyExceptInRange(' ', '~') => key,
        _ => throw new RefusalException(Problem.Of(
            400, "bad-key", $"Send one {KeyHeader} of 1 to 255 printable ASCII characters, such as a UUID.")),
    };

    public static string RequiredKey(HttpRequest request, string action) => Key(request) ?? throw new RefusalException(
        Problem.Of(
            400, "bad-key", $"Each {action} needs an {KeyHeader} header. Send a new UUID with each, and the same one when you retry."));

    /// <summary>A whole number from the query or a header; null if absent.</summary>
    public static long? Whole(string? text, string name, long least, long most = long.MaxValue - 1)
    {
        if (text is null)
        {
            return null;
        }

        string range = most < int.MaxValue ? $"from {least} to {most}" : $"from {least} up";
        return long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number) && number >= least && number <= most
            ? number
            : throw BadQuery(name, $"{Format.Quoted(text)} is not a whole number {range}.");
    }

    /// <summary>A switch in the query; false if absent.</summary>
    public static bool Switch(HttpRequest request, string name) => (string?)request.Query[name] switch
    {
        null or "false" => false,
        "" or "true" => true,
        var other => throw BadQuery(name, $"{Format.Quoted(other)} is neither true nor false."),
    };

    public static RefusalException BadQuery(string name, string detail) =>
        new(Problem.Of(400, "bad-query", $"{name}: {detail}") with { Place = name });

    public static Field Optional(string name, FieldKind kind, string description) =>
        new(name, kind, Format.Label(name), description) { Optional = true };

    private static Field PositionField(string name, string description) => Optional(name, FieldKind.Group, description) with
    {
        Fields = [Field.Number("latitude", "Latitude", "Degrees north."), Field.Number("longitude", "Longitude", "Degrees east.")],
    };

    private static Position? PositionOf(InputObject input, string name, string alternative)
    {
        if (!input.Has(name))
        {
            return null;
        }

        if (input.Has(alternative))
        {
            throw new BadInputException($"It says the same as {alternative}.", "Give one of the two.", name);
        }

        return input.Group(name, point => new Position(
            Require.Between(point.Number("latitude"), -90, 90, "latitude"),
            Require.Between(point.Number("longitude"), -180, 180, "longitude")));
    }

    private static string Decode(ReadOnlySequence<byte> bytes)
    {
        try
        {
            return StrictUtf8.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            throw new RefusalException(Problem.Of(400, "bad-json", "The body is not UTF-8. Send JSON in UTF-8, uncompressed."));
        }
    }

    public static double? Amount(InputObject input, string name) =>
        input.OptionalNumber(name) is { } number ? Require.Between(number, 0, LargestNumber, name) : null;

    public static double? Distance(InputObject input)
    {
        Require.That(!(input.Has("units") && input.Has("distance")), "units", "It means the same as distance.", "Give one of the two.");
        return Amount(input, "distance") ?? Amount(input, "units");
    }

    // Zones and drivers are often numbered.
    public static string? Name(InputObject input, string name) => input.Has(name) ? Short(TextOrNumber(input, name), name) : null;

    private static string TextOrNumber(InputObject input, string name) =>
        input.HasText(name) ? input.Text(name) : Format.Exact(input.WholeNumber(name));

    private static string Short(string text, string name) => text.Length is > 0 and <= LongestText && !text.Any(char.IsControl)
        ? text
        : throw new BadInputException(
            "It is empty, too long or has control characters.", $"Use 1 to {LongestText} printable characters.", name);

    /// <summary>A local time is of unspecified kind, and an instant is UTC.</summary>
    private static DateTime Time(string text) =>
        DateTime.TryParseExact(
            text.Replace(' ', 'T'), TimeForms, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime time)
        && time.Year is >= 1900 and <= 2999
            ? time
            : throw new BadInputException(
                $"{Format.Quoted(text)} is not a time.", "Write a local time such as 2026-03-14T08:30, or add Z or an offset.", "time");
}
