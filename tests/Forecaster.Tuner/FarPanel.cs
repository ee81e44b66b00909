using System.Collections.Concurrent;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Pipeline;
using Forecaster.Core.Regions;

namespace Forecaster.Tuner;

/// <summary>
/// A panel of people taken as one family, and scored ten years ahead and more: as it is, and with only every fifth year's counts.
/// </summary>
internal sealed class FarPanel
{
    private const string Parent = "(parent)";
    private const int Nearest = 10, Horizon = 25, CensusGap = 5, ShortestRecord = 9, MostOrigins = 4;

    // The weight in the loss of the censuses, beside the weight of 1 of the panel as it is.
    private const double CensusWeight = 0.5;

    private static readonly Report Report = new(Guid.Empty, DateTime.UnixEpoch);

    private readonly List<List<Count>> series;
    private readonly List<int> origins;
    private readonly ConcurrentDictionary<FamilyConstants, double> losses = [];

    public FarPanel(Panel panel)
    {
        Name = panel.Name;
        series = [.. panel.Regions.Select(counts => Years.Totals(counts, Indicators.Population)).Where(counts => counts is not [])];
        var years = series.SelectMany(counts => counts).Select(count => count.Year).Distinct().Order().ToList();
        var possible = years.FindAll(year => year >= years[0] + ShortestRecord && year <= years[^1] - Nearest);
        origins = [.. possible.Where((_, i) => i % (1 + ((possible.Count - 1) / MostOrigins)) == 0)];
    }

    public string Name { get; }

    public bool IsLongEnough => origins is not [];

    public double Loss(FamilyConstants constants) =>
        losses.GetOrAdd(constants, _ => Score(constants, gap: 1).Loss + (CensusWeight * Score(constants, CensusGap).Loss));

    /// <param name="gap">Only the counts of every so many years before the origin are used.</param>
    public Tally Score(FamilyConstants constants, int gap)
    {
        var settings = new PipelineSettings(Horizon, UsualOrigins.None) { Constants = _ => constants };
        var choice = new ModelChoice(AutoModel.Kind with { Create = (indicator, _) => new AutoModel(indicator, constants.Auto) }, []);
        var tally = new Tally();
        foreach (var origin in origins)
        {
            var present = series.FindAll(counts => counts.Exists(count => count.Year == origin));
            var regions = present.Select((counts, i) =>
            {
                var region = new RegionRecord($"{i}", new RegionDetails($"{i}") { Parent = Parent });
                region.Add(new Series(Indicators.Population, choice));
                counts.FindAll(count => count.Year <= origin && (origin - count.Year) % gap == 0)
                    .ForEach(count => region.Record(count, Report, renews: false));
                return region;
            }).Append(new RegionRecord(RegionKey.Of(Parent), Parent) { MayHaveChildren = true });
            var own = BaseForecasts.Of(regions, settings).Select(region => region.Map(one => one with { IsUnderAuto = true })).ToList();
            foreach (var forecast in ForecastPipeline.FromBaseForecasts([own], settings).SelectMany(one => one.Forecasts))
            {
                var points = forecast.Forecast.Points;
                var outcomes = forecast.IsSum ? [] : present[int.Parse(forecast.Region.Key, provider: null)];
                outcomes.FindAll(count => count.Year - origin is >= Nearest and <= Horizon)
                    .ForEach(count => tally.Add(points[count.Year - origin - 1], count.Value));
            }
        }

        return tally;
    }
}
