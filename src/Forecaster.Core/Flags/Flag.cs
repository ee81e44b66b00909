using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Flags;

/// <summary>A count far from the forecast that the counts before it gave.</summary>
/// <param name="IsNews">Whether subscribers are told. An old year of a backfill is only named to its sender.</param>
internal sealed record Flag(Count Count, ForecastPoint Expected, Guid SubmissionKey, bool IsNews)
{
    // On the scale log(1 + count), a count is far off when it lies this many times as far out as the end of the 95% interval.
    private const double Reach = 3;

    // However sure the model is, a miss by less than this factor is no surprise: a census often moves a smooth series that far.
    private const double LeastFactor = 1.1;

    // However unsure the model is, a miss by these factors is one. Cases must be outside the interval too, as outbreaks are real.
    private const double PeopleFactor = 3;
    private const double CasesFactor = 5;

    // Among a handful of people or cases, a large factor is a small thing.
    private const double LeastDifference = 5;

    public string? Hint => Slips.Hint(Count.Value, Expected);

    public static bool IsFar(Count count, ForecastPoint expected)
    {
        var isPeople = count.Indicator == Indicators.Population;
        var miss = Distance(count.Value, expected.Value);
        var toEnd = Distance(count.Value > expected.Value ? expected.Upper95 : expected.Lower95, expected.Value);
        var most = isPeople ? Math.Log(PeopleFactor) : Math.Max(Math.Log(CasesFactor), toEnd);
        var difference = Math.Abs(count.Value - expected.Value);
        if (difference <= Reach * count.StandardError)
        {
            return false;
        }

        // A fraction of a person, where whole people are expected, is a count in other units however small the place.
        return (isPeople && count.Value is > 0 and < 0.5 && expected.Value > 0)
            || (difference > LeastDifference && miss > Math.Max(Math.Min(Reach * toEnd, most), Math.Log(LeastFactor)));
    }

    /// <summary>Whether two counts are so far apart that a forecast is worth its cost. Slips of units or length always are.</summary>
    public static bool AreFarApart(Count count, double other) =>
        count.Indicator == Indicators.Population
            ? Distance(count.Value, other) > Math.Log(PeopleFactor)
            : Distance(count.Value, other) > Math.Log(CasesFactor) && Math.Max(count.Value, other) >= 1000;

    private static double Distance(double a, double b) => Math.Abs(Math.Log((1 + a) / (1 + b)));
}
