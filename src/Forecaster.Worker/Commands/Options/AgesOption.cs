using System.CommandLine;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;

namespace Forecaster.Worker.Commands.Options;

internal sealed class AgesOption : Option<string>
{
    public AgesOption()
        : base("--ages") =>
        (HelpName, Description) = ("BANDS", "Print these ages, such as 0-14,15-64,65+, in place of a forecast's own groups.");

    /// <exception cref="Core.InputException">The value is no list of ages.</exception>
    public IReadOnlyList<AgeGroup>? Bands(ParseResult parsed) => parsed.GetValue(this) is { } text ? AgeBands.Parse(text) : null;
}
