using System.CommandLine;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Ages;
using Forecaster.Files.Cells;

namespace Forecaster.Worker.Commands.Ages;

/// <summary>The age table that a command reads, and the options that say how to read it.</summary>
internal sealed class AgeFileArguments
{
    private readonly Argument<string> file = new("FILE") { Description = "A table with a row for each age group. - is standard input." };
    private readonly Option<string> sheet = new("--sheet") { Description = "The sheet to read, by name or number.", HelpName = "NAME" };
    private readonly Option<string> mark = new("--decimal") { Description = "The decimal mark.", HelpName = "point|comma" };
    private readonly Option<string> encoding = new("--encoding") { Description = "The code page of a text file.", HelpName = "NAME" };
    private readonly Option<string> separator = new("--separator") { Description = "What parts the cells.", HelpName = "CHARACTER|tab" };

    public AgeFileArguments(Command command)
    {
        command.Add(file);
        command.Add(sheet);
        command.Add(mark.AcceptOnlyFromAmong("point", "comma"));
        command.Add(encoding);
        command.Add(separator);
    }

    /// <summary>Reads the file, and says on standard error what was assumed.</summary>
    public AgeFile Open(ParseResult parsed, Sex sex, Terminal terminal)
    {
        var options = new AgeFileOptions
        {
            Sex = sex,
            Sheet = parsed.GetValue(sheet),
            DecimalMark = parsed.GetValue(mark) is { } word ? Enum.Parse<DecimalMark>(word, ignoreCase: true) : null,
            Encoding = parsed.GetValue(encoding) is { } name
                ? TextEncodings.Named(name) ?? throw new InputException($"--encoding must be such as utf-8, not {UserText.Quote(name)}")
                : null,
            Separator = parsed.GetValue(separator) switch
            {
                null => null,
                "tab" => '\t',
                [var character] when Separators.IsAllowed(character) => character,
                var text => throw new InputException($"--separator must be tab or one character, not {UserText.Quote(text)}"),
            },
        };
        var opened = new AgeFile(parsed.GetRequiredValue(file), options);
        foreach (var note in opened.Notes)
        {
            terminal.Error.WriteLine($"note: {note}");
        }

        return opened;
    }
}
