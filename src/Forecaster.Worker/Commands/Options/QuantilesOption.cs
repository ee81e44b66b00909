using System.CommandLine;
using Forecaster.Core;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Options;

internal sealed class QuantilesOption : Option<string>
{
    public QuantilesOption()
        : base("--quantiles") =>
        (HelpName, Description) = ("P,P", "Print these quantiles of each year, such as 0.05,0.5,0.95, in place of the usual rows.");

    /// <exception cref="InputException">It is no list of probabilities.</exception>
    public IReadOnlyList<double>? Probabilities(ParseResult parsed) => QuantileRows.Parse(Name, parsed.GetValue(this));
}
