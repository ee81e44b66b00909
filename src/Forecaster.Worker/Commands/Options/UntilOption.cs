using System.CommandLine;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Options;

namespace Forecaster.Worker.Commands.Options;

internal sealed class UntilOption : Option<string>
{
    public UntilOption()
        : base("--until") =>
        (HelpName, Description) = ("YEAR", "Forecast up to this year, whatever each series' origin or own horizon.");

    /// <exception cref="InputException">It is not a year, or is given beside a horizon.</exception>
    public int? Year(ParseResult parsed, HorizonOption horizon) => parsed.GetValue(this) switch
    {
        null => null,
        _ when parsed.GetValue(horizon) is not null => throw new InputException($"give either {horizon.Name} or {Name}, not both"),
        var text when int.TryParse(text, out var year) => Horizon.CheckedUntil(Name, year),
        var text => throw TextOptions.Invalid(this, text, "a year, such as 2040"),
    };
}
