using Forecaster.Core.Counts;
using Forecaster.Core.Evaluation;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Editions;

/// <summary>How an edition's method did on the office's own past, without any assumption.</summary>
internal static class OwnBacktest
{
    // Each base year is a whole run of the family. These give every horizon that is shown at least one. Judgements.
    private static readonly int[] YearsBack = [1, 3, 5, 10];

    /// <param name="family">The whole family, with all its counts.</param>
    /// <param name="regions">Those of the edition.</param>
    public static IEnumerable<PastAccuracy> Of(
        IReadOnlyList<RegionRecord> family, IReadOnlyList<EditionRegion> regions, string indicator, bool isHolding)
    {
        var byKey = regions.ToDictionary(one => RegionKey.Of(one.Region));
        var series = family.Where(one => byKey.ContainsKey(one.Key)).Select(one => one.Find(indicator))
            .Where(one => one?.Counted is not null).ToList();
        if (series is [])
        {
            return [];
        }

        var choice = series.GroupBy(one => (one!.Choice.Kind.Name, one.Choice.Settings)).MaxBy(same => same.Count())!.First()!.Choice;
        var (first, last) = (series.Min(one => one!.Counted!.Value.First), series.Max(one => one!.Counted!.Value.Last));
        var origins =
            YearsBack.Select(back => last - back).Where(year => year >= first + RollingOrigins.DefaultMinCounts - 1).Order().ToList();
        var plan = new RollingOrigins(YearsBack[^1]) { Origins = origins.ToHashSet() };
        var scores = new Backtest(plan, family, [choice.WithHorizon(null)]) { IsHolding = isHolding }.Run(() => { })
            .SelectMany(one => one.Scores, (one, score) => (Region: byKey.GetValueOrDefault(one.Region.Key), Score: score))
            .Where(one => one.Region is { Depth: 0 } or { IsDistrict: true } && one.Score.Indicator == indicator)
            .ToLookup(one => (one.Region!.IsDistrict, one.Score.Model.Replace(PastRuns.SumSuffix, "")), one => one.Score);
        return
            from isOfDistricts in (bool[])[false, true]
            from ahead in YearsBack
            let own = Score.Sum(scores[(isOfDistricts, choice.Kind.Name)].Select(one => one.At(ahead)))
            let baseline = Score.Sum(scores[(isOfDistricts, Baseline.Drift.Kind.Name)].Select(one => one.At(ahead)))
            where own.Forecasts > 0
            select new PastAccuracy(indicator, choice.Kind.Name, isOfDistricts, ahead, own.Forecasts, own.Mape, baseline.Mape)
            {
                BaseYears = origins,
                Cover80 = own.Cover80,
                Cover95 = own.Cover95,
            };
    }
}
