using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pooling;

/// <summary>
/// Forecasts the cases of a family's districts together. Each has a <see cref="PoissonBank"/>. They share the <see cref="FamilyIndex"/>,
/// and the <see cref="FamilyScores"/> that weight the bank's members. docs/method.md has the method.
/// </summary>
internal static class CasePool
{
    // A bank takes 1.5 kB. In a larger family each is run a second time, in place of being kept until the family's scores are known.
    private const int MostBanksKept = 10_000;

    /// <returns>The years of each sibling's forecast.</returns>
    public static IEnumerable<YearForecast[]> Forecast(IReadOnlyList<SeriesForecast> siblings, FamilyConstants constants)
    {
        var index = new FamilyIndex([.. siblings.Select(sibling => sibling.History)], constants.Auto);
        var scores = new FamilyScores(index.FirstYear, index.Length);
        var banks = siblings.Select(sibling => Bank(sibling, scores)).Select(bank => siblings.Count <= MostBanksKept ? bank : null)
            .ToList();
        var byLastCount = siblings.GroupBy(LastCounted).ToDictionary(same => same.Key, same => (
            Scores: scores.Until(same.Key, constants.EvidenceMemory),
            Index: index.Ahead(same.Key, same.Max(sibling => sibling.Forecast.LastYear) - same.Key)));
        return siblings.Select((sibling, i) =>
        {
            var (family, rates) = (byLastCount[LastCounted(sibling)], new LogPoint[sibling.Forecast.LastYear - LastCounted(sibling)]);
            (banks[i] ?? Bank(sibling, null)).Ahead(constants, family.Scores, family.Index, rates);

            // Where the last count is held, the first of these years come before the forecast's.
            return ToYears(sibling, rates.AsSpan()[^sibling.Forecast.Years.Length..], constants);
        });

        PoissonBank Bank(SeriesForecast sibling, FamilyScores? family) => new(sibling.History, index, constants.EvidenceMemory, family);

        static int LastCounted(SeriesForecast sibling) => sibling.History[^1].Year;
    }

    private static YearForecast[] ToYears(SeriesForecast sibling, ReadOnlySpan<LogPoint> rates, FamilyConstants constants)
    {
        var (years, shape) = (new YearForecast[rates.Length], new IntervalShape(constants.Width80, constants.Width95));
        var last = Math.Log(1 + sibling.History[^1].Value);
        for (var i = 0; i < years.Length; i++)
        {
            // The value is the rate and not the count's median, which for a rare disease is zero and would add up to nothing.
            var alone = sibling.Forecast.Years[i];
            var rate = Math.Min(Math.Exp(last + BankForecast.Saturate(rates[i].Median - last)), alone.Distribution.Ceiling);
            var count = PoissonNoise.Of(rate, rates[i].Deviation, shape) with { Ceiling = alone.Distribution.Ceiling };
            years[i] = alone.At(count.WithRoomForOneMore(), rate) with { Alone = alone.Whole };
        }

        return years;
    }
}
