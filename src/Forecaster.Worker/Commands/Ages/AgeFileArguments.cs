using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Files.Ages;
using Forecaster.Files.Options;
using Forecaster.Worker.Commands.Printing;

namespace Forecaster.Worker.Commands.Ages;

/// <summary>The age table that a command reads, and the options that say how to read it.</summary>
internal sealed class AgeFileArguments
{
    private readonly Argument<string> file = new("FILE") { Description = "A table with a row for each age group. - is standard input." };
    private readonly Option<string> sheet = new("--sheet") { Description = "The sheet to read, by name or number.", HelpName = "NAME" };
    private readonly TextOptions spelling = new();

    public AgeFileArguments(Command command)
    {
        command.Add(file);
        command.Add(sheet);
        spelling.All.ToList().ForEach(command.Add);
    }

    /// <summary>Reads the file, and says on standard error what was assumed.</summary>
    public AgeFile Open(ParseResult parsed, Sex sex, Terminal terminal)
    {
        var options = spelling.Read(parsed) with { Sheets = parsed.GetValue(sheet) is { } name ? [name] : [] };
        var opened = new AgeFile(parsed.GetRequiredValue(file), options, sex);
        foreach (var note in opened.Notes)
        {
            terminal.Error.WriteLine($"note: {note}");
        }

        return opened;
    }
}
