using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Commands.Options;

/// <summary>Where forecasts are written, and in which format: <c>--output</c> and <c>--format</c>.</summary>
internal sealed class OutputOptions
{
    private readonly Terminal terminal;
    private readonly Option<string> output = new("--output") { Description = "Write to this file, and print nothing.", HelpName = "FILE" };
    private readonly Option<string> format = new("--format")
    {
        Description = "How to write the rows. The default is table, or what the name of --output ends in.",
        HelpName = "table|csv|json|sdmx-csv|xlsx|parquet",
    };

    public OutputOptions(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(format);
        command.Add(output);
    }

    public bool AreGiven(ParseResult parsed) => (parsed.GetValue(format) ?? parsed.GetValue(output)) is not null;

    /// <exception cref="InputException">There is no such format, or it cannot be printed on a screen.</exception>
    public ExportFormat Format(ParseResult parsed)
    {
        var extension = OutputFile.Kind(parsed.GetValue(output));
        var word = parsed.GetValue(format) ?? (extension is "csv" or "json" or "xlsx" or "parquet" ? extension : "table");
        var chosen = ExportFormat.Parse(format.Name, word);
        return chosen.IsBinary && extension is null && !(Console.IsOutputRedirected && terminal.Output is StreamWriter)
            ? throw new InputException($"{chosen.Name} cannot be printed: add --output forecasts.{chosen.Extension}")
            : chosen;
    }

    public Task WriteAsync(
        ParseResult parsed, IEnumerable<ForecastPublished> forecasts, IReadOnlyList<AgeGroup>? bands, CancellationToken cancellation) =>
        Format(parsed) is { IsBinary: true } chosen
            ? ToStreamAsync(parsed, stream => chosen.WriteAsync(forecasts, bands, stream, cancellation))
            : WriteAsync(parsed, Format(parsed).RowsOf(forecasts, bands), cancellation);

    public Task WriteAsync(ParseResult parsed, Rows rows, CancellationToken cancellation)
    {
        var chosen = Format(parsed);
        if (chosen.IsBinary || parsed.GetValue(output) is not null)
        {
            return ToStreamAsync(parsed, stream => chosen.WriteAsync(rows, stream, cancellation));
        }

        chosen.Write(rows, terminal.Output);
        return Task.CompletedTask;
    }

    private async Task ToStreamAsync(ParseResult parsed, Func<Stream, Task> write)
    {
        await using var file = parsed.GetValue(output) is { } path ? OutputFile.Create(path) : null;
        await write(file ?? ((StreamWriter)terminal.Output).BaseStream);
    }
}
