using System.Globalization;
using Forecaster.Files.Options;
using Forecaster.Web.Security;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Forecaster.Web;

/// <summary>What the OpenAPI document cannot learn from the routes' signatures.</summary>
internal static class ApiDescription
{
    private const string Scheme = "apiKey";
    private const string AsyncApi = "asyncapi.json";

    private static readonly (string Name, Type Type, string Description)[] ProblemFields =
    [
        ("traceId", typeof(string), "Finds the request in the service's traces."),
        ("eventId", typeof(Guid), "Of the receipt for a refused submission."),
        ("submissionId", typeof(string), "Of a refused submission."),
        ("error", typeof(string), "Why a submission was refused, as in its receipt."),
        ("choices", typeof(ReadingChoice[]), "The ways to settle a file that could be read in several."),
    ];

    public static void Configure(OpenApiOptions options) => options
        .AddSchemaTransformer(LetNullsBeAbsent)
        .AddSchemaTransformer(AddProblemFields)
        .AddOperationTransformer(AddAccess)
        .AddOperationTransformer(DescribeParameters)
        .AddDocumentTransformer(Complete);

    /// <summary>The AsyncAPI document. It is written by hand, so that a change to a contract cannot change it unseen.</summary>
    public static void MapMessageDescription(this WebApplication app) => app
        .MapGet("/asyncapi/v1.json", () => Results.Stream(typeof(Role).Assembly.GetManifestResourceStream(AsyncApi)!, "application/json"))
        .WithMetadata(new Requires(null))
        .ExcludeFromDescription();

    // The generator calls every parameter of a record required, but a null is never written.
    private static Task LetNullsBeAbsent(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        schema.Required?.ExceptWith(context.JsonTypeInfo.Properties.Where(p => p.IsGetNullable).Select(p => p.Name));
        return Task.CompletedTask;
    }

    private static async Task AddProblemFields(
        OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        if (context.JsonTypeInfo.Type != typeof(ProblemDetails))
        {
            return;
        }

        foreach (var (name, type, description) in ProblemFields)
        {
            var field = await context.GetOrCreateSchemaAsync(type, cancellationToken: cancellation);
            field.Description = description;
            schema.Properties![name] = field;
        }
    }

    private static Task AddAccess(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken _)
    {
        var requires = context.Description.ActionDescriptor.EndpointMetadata.OfType<Requires>().LastOrDefault();
        Restrict(operation, requires ?? new Requires(Role.Admin), context.Document);
        operation.Responses!.TryAdd("503", Problem("The database is not available.", context.Document));

        // The default tag is the name of a class in this program.
        var tag = context.Description.RelativePath!.Split('/')[1];
        operation.Tags = new HashSet<OpenApiTagReference> { new(tag, context.Document) };
        operation.OperationId = OperationId(context.Description.HttpMethod!, context.Description.RelativePath);
        return Task.CompletedTask;
    }

    private static Task DescribeParameters(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken _)
    {
        foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>().Where(one => one.Description is null) ?? [])
        {
            parameter.Description = ParameterDescriptions.Of(parameter.Name!, context.Description.RelativePath);
            if (parameter.Schema?.Type == JsonSchemaType.Array)
            {
                // The generator calls every list required, though only a total cannot do without.
                parameter.Description += " It may be given more than once.";
                parameter.Required = context.Description.RelativePath == "v1/total";
            }
        }

        return Task.CompletedTask;
    }

    // Generated clients name their methods by it: GET v1/series/history is getSeriesHistory.
    private static string OperationId(string method, string path) => method.ToLowerInvariant() + string.Concat(
        from word in path.Split('/', StringSplitOptions.RemoveEmptyEntries)
        where word != "v1"
        select word.StartsWith('{') ? "ById" : CultureInfo.InvariantCulture.TextInfo.ToTitleCase(word));

    private static void Restrict(OpenApiOperation operation, Requires requires, OpenApiDocument? document)
    {
        if (requires.Role is not { } role)
        {
            return;
        }

        var regions = requires.AllRegions ? ", for all regions" : "";
        operation.Description = $"Where the service has API keys, this needs the {role.ToString().ToLowerInvariant()} role{regions}.";
        operation.Security = [new() { [new OpenApiSecuritySchemeReference(Scheme, document)] = [] }];
        operation.Responses!.TryAdd("401", Problem("The key is missing or unknown.", document));
        operation.Responses.TryAdd("403", Problem("The key's role or regions do not allow it.", document));
    }

    private static Task Complete(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken _)
    {
        document.Info = new() { Title = "Forecaster", Version = "1", Description = "Yearly counts in, forecasts out." };
        document.Tags = null;

        // The address that a request came to is not the caller's, behind a proxy.
        document.Servers = [new() { Url = ".." }];
        document.AddComponent<IOpenApiSecurityScheme>(
            Scheme,
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "From Forecaster:ApiKeys." });

        // These are middleware, which the generator does not see.
        AddText(document, "/health/live", "Answers while the process runs.", new Requires(null));
        AddText(document, "/health/ready", "Answers 200 while the store, the broker and the schedule all work.", new Requires(null))
            .Responses!["503"] = Problem("A part is not ready.", document);
        AddText(document, "/metrics", "Metrics in Prometheus' text format.", new Requires(Role.Read, AllRegions: true));
        return Task.CompletedTask;
    }

    private static OpenApiOperation AddText(OpenApiDocument document, string path, string summary, Requires requires)
    {
        var operation = new OpenApiOperation
        {
            OperationId = OperationId("get", path),
            Summary = summary,
            Tags = new HashSet<OpenApiTagReference> { new("operations", document) },
            Responses = new() { ["200"] = Response("OK", "text/plain", new OpenApiSchema { Type = JsonSchemaType.String }) },
        };
        Restrict(operation, requires, document);
        document.Paths[path] = new OpenApiPathItem { Operations = new() { [HttpMethod.Get] = operation } };
        return operation;
    }

    private static OpenApiResponse Problem(string description, OpenApiDocument? document) =>
        Response(description, "application/problem+json", new OpenApiSchemaReference("ProblemDetails", document));

    private static OpenApiResponse Response(string description, string mediaType, IOpenApiSchema schema) => new()
    {
        Description = description,
        Content = new Dictionary<string, OpenApiMediaType> { [mediaType] = new() { Schema = schema } },
    };
}
