using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http;
using Tarry.Server.Journal;

namespace Tarry.Server.Markets;

/// <summary>An HTTP status with its JSON: a result, or from 400 up a <see cref="Problem"/>.</summary>
[GenerateSerializer, Immutable, Alias("tarry.reply")]
internal sealed record Reply(int Status, byte[] Body) : IResult
{
    /// <summary>The market is solving; nothing has changed yet.</summary>
    public static Reply Pending { get; } = new(StatusCodes.Status202Accepted, []);

    public static Reply Done { get; } = new(StatusCodes.Status204NoContent, []);

    public bool Succeeded => Status < StatusCodes.Status400BadRequest;

    public bool IsPending => Status == StatusCodes.Status202Accepted;

    public static Reply Ok<T>(T value, JsonTypeInfo<T> type) =>
        new(StatusCodes.Status200OK, JsonSerializer.SerializeToUtf8Bytes(value, type));

    public static Reply Created<T>(T value, JsonTypeInfo<T> type) =>
        new(StatusCodes.Status201Created, JsonSerializer.SerializeToUtf8Bytes(value, type));

    public static implicit operator Reply(Problem problem) =>
        new(problem.Status, JsonSerializer.SerializeToUtf8Bytes(problem, ViewJson.Default.Problem));

    public bool Is(Problem problem) => !Succeeded && JournalJson.Read(Body, ViewJson.Default.Problem) == problem;

    public bool Is(string problemName) =>
        !Succeeded && JournalJson.Read(Body, ViewJson.Default.Problem).Type == Problem.TypePrefix + problemName;

    /// <exception cref="RefusalException">The reply is a problem.</exception>
    public T Read<T>(JsonTypeInfo<T> type) =>
        Succeeded ? JournalJson.Read(Body, type) : throw new RefusalException(JournalJson.Read(Body, ViewJson.Default.Problem));

    public Task ExecuteAsync(HttpContext httpContext)
    {
        HttpResponse response = httpContext.Response;
        response.StatusCode = Status;
        if (Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            response.Headers.RetryAfter = "1";
        }

        if (Body.Length == 0)
        {
            return Task.CompletedTask;
        }

        response.ContentType = Succeeded ? "application/json; charset=utf-8" : "application/problem+json";
        response.ContentLength = Body.Length;
        return response.Body.WriteAsync(Body).AsTask();
    }
}
