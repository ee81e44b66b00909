using System.CommandLine;
using System.Globalization;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Evaluation;

namespace Forecaster.Worker.Commands.Backtest;

/// <summary><c>--origins</c> and <c>--min-counts</c>, which say where a backtest forecasts from.</summary>
internal sealed class OriginArguments
{
    private const int LastYear = 9999;

    private readonly Option<string[]> origins = new("--origins")
    {
        Description = "The years to forecast from, such as 2005,2010 or 2005-2010. The default is every year.",
        HelpName = "Y,Y",
    };

    private readonly Option<string> minCounts = new("--min-counts")
    {
        Description = $"How many counts a series needs by an origin. The default is {RollingOrigins.DefaultMinCounts}.",
        HelpName = "N",
    };

    public OriginArguments(Command command)
    {
        command.Add(origins);
        command.Add(minCounts);
    }

    /// <exception cref="InputException">A year or the number of counts is not one.</exception>
    public RollingOrigins Plan(ParseResult parsed, Horizon horizon) => new(horizon)
    {
        Origins = parsed.GetValue(origins) is [_, ..] lists
            ? lists.SelectMany(list => list.Split(',')).SelectMany(Years).ToHashSet()
            : null,
        MinCounts = parsed.GetValue(minCounts) switch
        {
            null => RollingOrigins.DefaultMinCounts,
            var text when Whole(text) is { } count and > 0 => count,
            var text => throw new InputException($"--min-counts must be a whole number from 1 up, not {UserText.Quote(text)}"),
        },
    };

    private static IEnumerable<int> Years(string text)
    {
        var ends = text.Split('-', 2);
        return (Whole(ends[0]), Whole(ends[^1])) is ( >= Limits.FirstYear and var first, <= LastYear and var last) && first <= last
            ? Enumerable.Range(first, last - first + 1)
            : throw new InputException(
                $"--origins takes years from {Limits.FirstYear} on, such as 2005,2010 or 2005-2010, not {UserText.Quote(text)}");
    }

    private static int? Whole(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
}
