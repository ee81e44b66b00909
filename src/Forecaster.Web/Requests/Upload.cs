using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files;
using Forecaster.Files.Options;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Forecaster.Web.Requests;

/// <summary>
/// A request's body as a file of counts. The query has the command line's options under the same names,
/// and the command line's own parser reads them, so that the two cannot drift apart.
/// </summary>
internal sealed class Upload : IDisposable
{
    private const string NameParameter = "name";

    private readonly Command command = new("upload");
    private readonly string path = Path.Combine(Path.GetTempPath(), $"forecaster-upload-{Guid.NewGuid():N}");
    private readonly string name;
    private readonly ModelArguments model;
    private readonly ParseResult parsed;
    private readonly CountFile file;

    /// <exception cref="InputException">An option is unknown, or its value is not valid.</exception>
    public Upload(IQueryCollection query)
    {
        var files = new FileArguments(command, ArgumentArity.ExactlyOne);
        model = new ModelArguments(command);
        name = $"{query[NameParameter]}" is { Length: > 0 and <= Limits.TextLength } given ? UserText.Printable(given) : "upload";
        var options = query.Where(pair => pair.Key != NameParameter).SelectMany(pair => Tokens(pair.Key, pair.Value));
        parsed = command.Parse([path, .. options], new() { ResponseFileTokenReplacer = null });
        parsed.InvocationConfiguration.Error = TextWriter.Null;
        file = parsed.Errors is [var error, ..] ? throw new InputException(error.Message) : files.Open(parsed, name)[0];
    }

    /// <summary>Lists the options that a query may have, for the OpenAPI document.</summary>
    public static Task Describe(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken _)
    {
        using var blank = new Upload(QueryCollection.Empty);
        operation.Parameters =
        [
            Query(NameParameter, typeof(string), "What messages call the file."),
            .. blank.command.Options.Select(option => Query(option.Name[2..], option.ValueType, option.Description)),
        ];
        return Task.CompletedTask;
    }

    /// <summary>Read afresh each time.</summary>
    public IEnumerable<Submission> Submissions() => model.Assign(parsed, file.Submissions());

    public FileSummary Summary() => file.Summary();

    /// <summary>A message with the file's name as its sender knows it. The system's own messages give the path.</summary>
    public string Named(string message) => message.Replace(path, name, StringComparison.Ordinal);

    /// <exception cref="BadHttpRequestException">The body is past the limit.</exception>
    public async Task ReceiveAsync(HttpContext context)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        await using var copy = new FileStream(path, options);
        if (!await Intake.TryCopyBodyAsync(context, copy, Limits.FileBytes))
        {
            throw new BadHttpRequestException(
                $"{name}: the file is past the limit of 1 GB: split it", StatusCodes.Status413PayloadTooLarge);
        }
    }

    public void Dispose() => File.Delete(path);

    private static OpenApiParameter Query(string name, Type type, string? description) => new()
    {
        Name = name,
        In = ParameterLocation.Query,
        Description = description,
        Schema = type.IsArray
            ? new OpenApiSchema { Type = JsonSchemaType.Array, Items = new OpenApiSchema { Type = JsonSchemaType.String } }
            : new OpenApiSchema { Type = type == typeof(bool) ? JsonSchemaType.Boolean : JsonSchemaType.String },
    };

    private IEnumerable<string> Tokens(string option, IEnumerable<string?> values) => command.Options.Any(one => one.Name == $"--{option}")
        ? values.Select(value => string.IsNullOrEmpty(value) ? throw new InputException($"{option} needs a value") : $"--{option}={value}")
        : throw new InputException($"there is no option {UserText.Quote(option)}");
}
