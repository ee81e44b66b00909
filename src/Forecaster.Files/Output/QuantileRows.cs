using System.Globalization;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Distributions;

namespace Forecaster.Files.Output;

/// <summary>Forecasts as rows of quantiles: one for each year of the total, and each probability.</summary>
internal static class QuantileRows
{
    private const int MostQuantiles = 999;

    private static readonly string[] Columns =
        ["region", "indicator", "model", "origin", "year", "quantile", "value", "warnings", "scenario"];

    /// <summary>Reads a list such as <c>0.05,0.5,0.95</c>.</summary>
    /// <returns>Null where there is no text.</returns>
    /// <exception cref="InputException">It is no such list.</exception>
    public static IReadOnlyList<double>? Parse(string option, string? text) => text?.Split(',') switch
    {
        null => null,
        { Length: > MostQuantiles } => throw new InputException($"{option} has more than the limit of {MostQuantiles} quantiles"),
        var words => Array.ConvertAll(words, word =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var probability) && probability is > 0 and < 1
                ? probability
                : throw new InputException($"{option} takes numbers between 0 and 1, such as 0.05,0.5,0.95, not {UserText.Quote(word)}")),
    };

    /// <exception cref="InputException">Both are asked for.</exception>
    public static void CheckNoAges(IReadOnlyList<double>? quantiles, IReadOnlyList<AgeGroup>? bands)
    {
        if (quantiles is not null && bands is not null)
        {
            throw new InputException("quantiles are given for totals only, so ask for either quantiles or ages");
        }
    }

    public static Rows Of(IEnumerable<PublishedDistribution> forecasts, IReadOnlyList<double> probabilities) => new(
        Columns,
        from published in forecasts
        let forecast = published.Forecast
        from year in published.Years.Index()
        from probability in probabilities
        select new object?[]
        {
            forecast.Region, forecast.Indicator, forecast.Model, forecast.Origin, forecast.Origin + 1 + year.Index, probability,
            year.Item.Quantile(probability), forecast.Warnings.Kinds(), forecast.Scenario ?? Scenarios.Main,
        });
}
