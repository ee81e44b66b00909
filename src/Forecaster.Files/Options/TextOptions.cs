using System.CommandLine;
using Forecaster.Core;
using Forecaster.Files.Cells;

namespace Forecaster.Files.Options;

/// <summary>The options that say how a file's text is spelt. They are the same for counts and for age tables.</summary>
internal sealed class TextOptions
{
    private readonly Option<string> decimalMark =
        new("--decimal") { HelpName = "point|comma", Description = "The decimal mark: point reads 1,234.5 and comma 1.234,5." };

    private readonly Option<string> encoding =
        new("--encoding") { HelpName = "NAME", Description = "The code page of a text file, such as windows-1250." };

    private readonly Option<string> separator =
        new("--separator") { HelpName = "CHARACTER|tab", Description = "What parts the cells of a text file." };

    public IEnumerable<Option> All => [decimalMark, encoding, separator];

    public static InputException Invalid(Option option, string value, string expected) =>
        new($"{option.Name} must be {expected}, not {UserText.Quote(value)}");

    /// <exception cref="InputException">A value is not valid.</exception>
    public ReadOptions Read(ParseResult parsed) => new(TimeProvider.System.GetUtcNow().Year + 1)
    {
        DecimalMark = parsed.GetValue(decimalMark)?.ToLowerInvariant() switch
        {
            null => null,
            "point" or "." => DecimalMark.Point,
            "comma" or "," => DecimalMark.Comma,
            var text => throw Invalid(decimalMark, text, "point or comma"),
        },
        Encoding = parsed.GetValue(encoding) is { } name
            ? TextEncodings.Named(name) ?? throw Invalid(encoding, name, "a name such as utf-8 or windows-1250")
            : null,
        Separator = parsed.GetValue(separator) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            [var character] when Separators.IsAllowed(character) => character,
            var text => throw Invalid(separator, text, "tab or one character, such as ; or |"),
        },
    };
}
