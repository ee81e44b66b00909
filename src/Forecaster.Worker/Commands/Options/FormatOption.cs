using System.CommandLine;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Options;

internal sealed class FormatOption : Option<RowFormat>
{
    public FormatOption()
        : base("--format")
    {
        Description = "How to print rows. The default is table; csv and json are the same in every locale.";
        HelpName = "table|csv|json";
        CustomParser = result =>
        {
            var word = result.Tokens[0].Value;
            if (!word.All(char.IsAsciiLetter) || !Enum.TryParse<RowFormat>(word, ignoreCase: true, out var format))
            {
                result.AddError($"--format must be table, csv or json, not '{word}'");
                return default;
            }

            return format;
        };
    }

    /// <summary>Null where the user has named none.</summary>
    public RowFormat? Named(ParseResult parsed) => parsed.GetResult(this) is { Implicit: false } ? parsed.GetValue(this) : null;
}
