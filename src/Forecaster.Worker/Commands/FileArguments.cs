using System.CommandLine;
using Forecaster.Files;

namespace Forecaster.Worker.Commands;

/// <summary>The files that a command reads, and the options that say how to read them.</summary>
internal sealed class FileArguments
{
    private readonly Argument<string[]> files = new("FILE") { Description = "A file of yearly counts." };
    private readonly Option<string> indicator = new("--indicator") { Description = "What the file counts, if it does not say.", HelpName = "NAME" };
    private readonly Option<string> region = new("--region") { Description = "The file's region, if it does not say.", HelpName = "NAME" };

    public FileArguments(Command command, ArgumentArity arity)
    {
        files.Arity = arity;
        files.Validators.Add(result =>
        {
            // The parser would take a misspelt option for the name of a file.
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } option)
            {
                result.AddError($"there is no option {option.Value}");
            }
        });
        command.Add(files);
        command.Add(indicator);
        command.Add(region);
    }

    public IReadOnlyList<CountFile> Open(ParseResult parsed)
    {
        var options = new ReadOptions(TimeProvider.System.GetUtcNow().Year + 1)
        {
            Indicator = parsed.GetValue(indicator),
            Region = parsed.GetValue(region),
        };
        return [.. (parsed.GetValue(files) ?? []).Select(path => new CountFile(path, options))];
    }
}
