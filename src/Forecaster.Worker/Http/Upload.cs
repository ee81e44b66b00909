using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files;
using Forecaster.Worker.Commands;
using Microsoft.AspNetCore.Http.Features;

namespace Forecaster.Worker.Http;

/// <summary>
/// A request's body as a file of counts. The query has the command line's options under the same names,
/// and the command line's own parser reads them, so that the two cannot drift apart.
/// </summary>
internal sealed class Upload : IDisposable
{
    public const string NameParameter = "name";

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
        name = $"{query[NameParameter]}" is { Length: > 0 and <= Limits.TextLength } given ? UserText.Printable(given) : "the file";
        var options = query.Where(pair => pair.Key != NameParameter).SelectMany(pair => Tokens(pair.Key, pair.Value));
        parsed = command.Parse([path, .. options], new() { ResponseFileTokenReplacer = null });
        parsed.InvocationConfiguration.Error = TextWriter.Null;
        file = parsed.Errors is [var error, ..] ? throw new InputException(error.Message) : files.Open(parsed, name)[0];
    }

    /// <summary>The options that a query may have.</summary>
    public static IList<Option> Options
    {
        get
        {
            using var blank = new Upload(QueryCollection.Empty);
            return blank.command.Options;
        }
    }

    /// <summary>Read afresh each time.</summary>
    public IEnumerable<Submission> Submissions() => model.Assign(parsed, file.Submissions());

    public FileSummary Summary() => file.Summary();

    /// <summary>A message with the file's name as its sender knows it. The system's own messages give the path.</summary>
    public string Named(string message) => message.Replace(path, name, StringComparison.Ordinal);

    /// <exception cref="BadHttpRequestException">The body is past the limit.</exception>
    public async Task ReceiveAsync(HttpContext context)
    {
        // The limit is kept here, so that the refusal names it.
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        await using var copy = new FileStream(path, options);
        var buffer = new byte[1 << 16];
        while (Math.Max(context.Request.ContentLength ?? 0, copy.Position) <= Limits.FileBytes)
        {
            var length = await context.Request.Body.ReadAsync(buffer, context.RequestAborted);
            if (length == 0)
            {
                return;
            }

            await copy.WriteAsync(buffer.AsMemory(0, length), context.RequestAborted);
        }

        throw new BadHttpRequestException($"{name}: the file is past the limit of 1 GB: split it", StatusCodes.Status413PayloadTooLarge);
    }

    public void Dispose() => File.Delete(path);

    private IEnumerable<string> Tokens(string option, IEnumerable<string?> values) => command.Options.Any(one => one.Name == $"--{option}")
        ? values.Select(value => string.IsNullOrEmpty(value) ? throw new InputException($"{option} needs a value") : $"--{option}={value}")
        : throw new InputException($"there is no option {UserText.Quote(option)}");
}
