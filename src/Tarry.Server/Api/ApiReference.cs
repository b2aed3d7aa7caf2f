using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Tarry.Input;
using Tarry.Server.Markets;

namespace Tarry.Server.Api;

/// <summary>What the OpenAPI document says of routes, whose bodies are read by hand and so cannot be found by reflection.</summary>
internal static class ApiReference
{
    private const string KeyScheme = "key";

    /// <summary>The request for the document. IHttpContextAccessor would make every other request pay for this.</summary>
    private static readonly AsyncLocal<HttpRequest> Caller = new();

    public static void AddApiReference(this IServiceCollection services)
    {
        // Otherwise every number is described as "number or string".
        services.ConfigureHttpJsonOptions(json => json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict);
        services.AddOpenApi(openApi =>
        {
            openApi.ShouldInclude = route => route.ActionDescriptor.EndpointMetadata.OfType<Described>().Any();
            openApi.AddDocumentTransformer(Introduce).AddSchemaTransformer(RequireWhatIsAlwaysSent);
        });
    }

    public static IEndpointConventionBuilder MapApiDocument(this IEndpointRouteBuilder routes)
    {
        IEndpointConventionBuilder route = routes.MapOpenApi();
        route.Finally(endpoint =>
        {
            RequestDelegate? write = endpoint.RequestDelegate;
            endpoint.RequestDelegate = async context =>
            {
                Caller.Value = context.Request;
                await (write?.Invoke(context) ?? Task.CompletedTask);
            };
        });
        return route;
    }

    /// <summary>Only routes that are described are in the document.</summary>
    public static RouteHandlerBuilder Describe(
        this RouteHandlerBuilder route, string group, string name, string summary, string description) =>
        route.WithMetadata(new Described()).WithTags(group).WithName(name).WithSummary(summary).WithDescription(description)
            .AddOpenApiOperationTransformer(async (operation, context, cancellation) =>
            {
                Right needed = context.Description.ActionDescriptor.EndpointMetadata.OfType<RouteRules.NeededRight>()
                    .LastOrDefault()?.Right ?? Right.Full;
                operation.Description += needed == Right.Quote ? " The quoting key is enough." : "";
                operation.Security = needed == Right.None ? [] : null;
                context.Document?.AddComponent(
                    nameof(Problem), await context.GetOrCreateSchemaAsync(typeof(Problem), cancellationToken: cancellation));
                (operation.Responses ??= [])["default"] = new OpenApiResponse
                {
                    Description = "Problem details",
                    Content = Content("application/problem+json", new OpenApiSchemaReference(nameof(Problem), context.Document)),
                };
            });

    public static RouteHandlerBuilder WithBody(this RouteHandlerBuilder route, IReadOnlyList<Field> fields) => route.Change(operation =>
    {
        OpenApiSchema schema = ObjectOf(fields);
        bool required = fields.Any(field => !field.Optional);
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = required,
            Content = Content("application/json", schema, required ? null : new JsonObject()),
        };
    });

    /// <summary>A body that is a whole file, with a format of its own.</summary>
    public static RouteHandlerBuilder WithDocument(this RouteHandlerBuilder route, Func<JsonObject?> example) => route.Change(operation =>
        operation.RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = Content(
                "application/json",
                new OpenApiSchema { Type = JsonSchemaType.Object, AdditionalProperties = new OpenApiSchema() },
                example()),
        });

    public static RouteHandlerBuilder WithQuery(
        this RouteHandlerBuilder route, params (string Name, string Type, string Description)[] parameters) =>
        route.Change(operation => operation.Parameters =
        [
            .. operation.Parameters ?? [],
            .. parameters.Select(parameter => Parameter(ParameterLocation.Query, parameter.Name, parameter.Type, parameter.Description)),
        ]);

    public static RouteHandlerBuilder WithKey(this RouteHandlerBuilder route, bool required) => route.Change(operation =>
    {
        OpenApiParameter key = Parameter(
            ParameterLocation.Header,
            Bodies.KeyHeader,
            "string",
            "A new UUID for each request. A retry with the same key gets the same reply.");
        key.Required = required;
        (operation.Parameters ??= []).Add(key);
    });

    private static OpenApiSchema ObjectOf(IReadOnlyList<Field> fields) => new()
    {
        Type = JsonSchemaType.Object,
        AdditionalPropertiesAllowed = false,
        Required = fields.Where(field => !field.Optional).Select(field => field.Name).ToHashSet(),
        Properties = fields.ToDictionary(field => field.Name, IOpenApiSchema (field) => SchemaOf(field)),
    };

    private static OpenApiSchema SchemaOf(Field field)
    {
        var number = new OpenApiSchema { Type = JsonSchemaType.Number };
        OpenApiSchema schema = field.Kind switch
        {
            FieldKind.Number => number,
            FieldKind.Flag => new() { Type = JsonSchemaType.Boolean },
            FieldKind.Names => new() { Type = JsonSchemaType.Object, AdditionalProperties = number },
            FieldKind.Group => ObjectOf(field.Fields),
            _ => new() { Type = JsonSchemaType.String },
        };
        schema.Description = field.Description;
        schema.Enum = field.Choices.Count > 0 ? [.. field.Choices.Select(choice => (JsonNode)choice)] : null;
        return schema;
    }

    private static OpenApiParameter Parameter(ParameterLocation place, string name, string type, string description) => new()
    {
        In = place,
        Name = name,
        Description = description,
        Schema = new OpenApiSchema { Type = Enum.Parse<JsonSchemaType>(type, ignoreCase: true) },
    };

    private static Dictionary<string, OpenApiMediaType> Content(string type, IOpenApiSchema schema, JsonNode? example = null) =>
        new() { [type] = new OpenApiMediaType { Schema = schema, Example = example } };

    private static RouteHandlerBuilder Change(this RouteHandlerBuilder route, Action<OpenApiOperation> change) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            change(operation);
            return Task.CompletedTask;
        });

    // A reply leaves out what is null, and nothing else.
    private static Task RequireWhatIsAlwaysSent(
        OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        if (context.JsonTypeInfo.Kind == JsonTypeInfoKind.Object)
        {
            schema.Required = context.JsonTypeInfo.Properties.Where(property => !property.IsGetNullable)
                .Select(property => property.Name).ToHashSet();
        }

        return Task.CompletedTask;
    }

    private static Task Introduce(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new OpenApiInfo
        {
            Title = "Tarry",
            Version = "1",
            Description =
                "Live markets: ask for a quote, accept one of its options, post free providers, and read from the events whom to serve. "
                + "Every reply is sent only after what it reports is on disk.",
        };
        if (Caller.Value is { } call)
        {
            document.Servers = [new OpenApiServer { Url = context.ApplicationServices.GetRequiredService<PublicAddress>().Root(call) }];
        }

        document.AddComponent(KeyScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "TARRY_API_KEY, or TARRY_QUOTE_KEY where that is enough. No key is needed while none is set.",
        });
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(KeyScheme, document)] = [] }];
        return Task.CompletedTask;
    }

    private sealed class Described;
}
