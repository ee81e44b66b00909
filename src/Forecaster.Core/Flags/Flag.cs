using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Flags;

/// <summary>An outlier: a count that is far from the forecast made from the counts before it. The thresholds are judgements.</summary>
/// <param name="IsNews">Whether the flag is published to subscribers. An old year of a backfill is reported only to its sender.</param>
internal sealed record Flag(Count Count, ForecastPoint Expected, Guid SubmissionKey, bool IsNews)
{
    // A count is an outlier when its error on the scale log(1 + count) exceeds this many half-widths of the 95% interval. The error must
    // also exceed this many of the count's own standard errors.
    private const double ThresholdMultiple = 3;

    // However narrow the interval, an error of less than this factor is not flagged: a census often moves a smooth series that far.
    private const double MinFactor = 1.1;

    // However wide the interval, an error of these factors is flagged. Cases must also be outside the interval, as outbreaks are real.
    private const double PeopleFactor = 3;
    private const double CasesFactor = 5;

    // An absolute error up to this is not flagged, because among a handful of people or cases a large factor means little.
    private const double MinDifference = 5;

    public string? Hint => EntryErrors.Hint(Count.Value, Expected);

    public static bool IsFar(Count count, ForecastPoint expected)
    {
        var isPeople = count.Indicator == Indicators.Population;
        var logError = LogDistance(count.Value, expected.Value);
        var halfWidth = LogDistance(count.Value > expected.Value ? expected.Upper95 : expected.Lower95, expected.Value);
        var maxThreshold = isPeople ? Math.Log(PeopleFactor) : Math.Max(Math.Log(CasesFactor), halfWidth);
        var difference = Math.Abs(count.Value - expected.Value);
        if (difference <= ThresholdMultiple * count.StandardError)
        {
            return false;
        }

        // A fraction of a person, where whole people are expected, is a count in other units however small the place.
        return (isPeople && count.Value is > 0 and < 0.5 && expected.Value > 0)
            || (difference > MinDifference
                && logError > Math.Max(Math.Min(ThresholdMultiple * halfWidth, maxThreshold), Math.Log(MinFactor)));
    }

    /// <summary>
    /// Whether two counts are so far apart that it is worth making a forecast to check the later one. An error of units, or a digit too
    /// many or too few in a population, is always that far.
    /// </summary>
    public static bool AreFarApart(Count count, double other) =>
        count.Indicator == Indicators.Population
            ? LogDistance(count.Value, other) > Math.Log(PeopleFactor)
            : LogDistance(count.Value, other) > Math.Log(CasesFactor) && Math.Max(count.Value, other) >= 1000;

    private static double LogDistance(double a, double b) => Math.Abs(Math.Log((1 + a) / (1 + b)));
}
