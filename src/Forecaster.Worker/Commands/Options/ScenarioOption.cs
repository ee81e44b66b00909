using System.CommandLine;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Worker.Commands.Options;

internal sealed class ScenarioOption : Option<string>
{
    public ScenarioOption()
        : base("--scenario") =>
        (HelpName, Description) = ("NAME", "Give this scenario's numbers, and their differences from the main forecast.");

    /// <returns>Null for the main forecast.</returns>
    /// <exception cref="InputException">It is no scenario's name.</exception>
    public string? Chosen(ParseResult parsed) => Scenarios.Parse(parsed.GetValue(this));
}
