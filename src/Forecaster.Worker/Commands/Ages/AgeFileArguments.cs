using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Files.Ages;
using Forecaster.Files.Cells;

namespace Forecaster.Worker.Commands.Ages;

/// <summary>The age table that a command reads, and the options that say how to read it.</summary>
internal sealed class AgeFileArguments
{
    private readonly Argument<string> file = new("FILE") { Description = "A table with a row for each age group, or - for standard input." };
    private readonly Option<string> sheet = new("--sheet") { Description = "Which sheet of a workbook, by name or number.", HelpName = "NAME" };
    private readonly Option<DecimalMark?> mark = new("--decimal") { Description = "The decimal mark.", HelpName = "point|comma" };

    public AgeFileArguments(Command command)
    {
        command.Add(file);
        command.Add(sheet);
        command.Add(mark);
    }

    public AgeFile Open(ParseResult parsed, Sex sex, Terminal terminal)
    {
        var options = new AgeFileOptions { Sex = sex, Sheet = parsed.GetValue(sheet), DecimalMark = parsed.GetValue(mark) };
        var opened = new AgeFile(parsed.GetRequiredValue(file), options);
        foreach (var note in opened.Notes)
        {
            terminal.Error.WriteLine($"note: {note}");
        }

        return opened;
    }
}
