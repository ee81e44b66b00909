namespace Forecaster.Core.Regions;

/// <summary>For each indicator, the year that its series' counts have reached, by which one that has stopped is known.</summary>
internal sealed record UsualOrigins(IReadOnlyDictionary<string, int> ByIndicator)
{
    // How many years behind others a series must be to be stale. They are judgements: a sum waits one year for a late child,
    // separate families may report on different timetables, and unrelated regions even more so.
    public const int BehindSiblings = 2;
    public const int BehindOtherFamilies = 3;
    public const int BehindStrangers = 5;

    public static UsualOrigins None { get; } = new(new Dictionary<string, int>());

    /// <summary>The latest year that a quarter of the series have reached, so that one early or mistyped count sets no pace.</summary>
    /// <param name="lastYears">How many series end in each year.</param>
    public static UsualOrigins Of(IEnumerable<(string Indicator, int Year, long Series)> lastYears) => new(lastYears
        .GroupBy(one => one.Indicator)
        .ToDictionary(years => years.Key, years =>
        {
            var (all, reached) = (years.Sum(one => one.Series), 0L);
            return years.OrderByDescending(one => one.Year).First(one => 4 * (reached += one.Series) >= all).Year;
        }));

    public bool IsStale(string indicator, int origin, int behind) => ByIndicator.GetValueOrDefault(indicator) - origin >= behind;
}
