using System.Collections.Concurrent;
using Forecaster.Core.Counts;
using Forecaster.Core.Evaluation;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Pipeline;
using Forecaster.Core.Regions;

namespace Forecaster.Tuner;

/// <summary>A panel taken as one family under a parent without counts, and cut off at its origins.</summary>
internal sealed class FamilyPanel
{
    private const string Parent = "(parent)";
    private const int Horizon = 5, MinCounts = 8, MostOrigins = 12;

    // The weights in the loss of the total, and of the series by themselves, beside the districts' weight of 1.
    private const double TotalWeight = 0.5, AloneWeight = 0.5;

    private static readonly Report Report = new(Guid.Empty, DateTime.UnixEpoch);

    private readonly List<Cut> districts;
    private readonly List<Cut> totals;
    private readonly ConcurrentDictionary<FamilyConstants, double> losses = [];
    private readonly ConcurrentDictionary<AutoConstants, double> lossesAlone = [];

    public FamilyPanel(Panel panel)
    {
        Panel = panel;
        var series = panel.Regions.Select(counts => Years.Totals(counts, panel.Indicator)).Where(counts => counts is not []).ToList();
        var years = series.SelectMany(counts => counts).Select(count => count.Year).Distinct().Order().ToList();
        var origins = years[(MinCounts - 1)..^1];
        origins = [.. origins.Where((_, i) => (origins.Count - 1 - i) % (1 + ((origins.Count - 1) / MostOrigins)) == 0)];

        // A total is known only where its districts have every year.
        var complete = series.FindAll(counts => counts.Count == years.Count);
        districts = origins.ConvertAll(origin => CutAt(origin, series));
        totals = complete.Count == series.Count ? districts : complete is [] ? [] : origins.ConvertAll(origin => CutAt(origin, complete));
    }

    public Panel Panel { get; }

    public double Loss(FamilyConstants constants) => losses.GetOrAdd(constants, _ =>
    {
        var (district, total) = Score(constants);

        // A series by itself keeps its median correction, which is a judgement.
        var ownAuto = constants.Auto with { MedianCorrection = AutoConstants.Cases.MedianCorrection };
        var alone = Panel.IsPeople ? 0 : lossesAlone.GetOrAdd(ownAuto, auto => Panel.Loss(auto, bounded: false));
        return district.Loss + (total.Forecasts > 0 ? TotalWeight * total.Loss : 0) + (AloneWeight * alone);
    });

    public (Tally Districts, Tally Total) Score(FamilyConstants constants)
    {
        var (district, total) = (new Tally(), new Tally());
        var settings = new PipelineSettings(Horizon, UsualOrigins.None) { Constants = _ => constants };
        foreach (var cut in districts.Union(totals))
        {
            foreach (var forecast in ForecastPipeline.FromBaseForecasts([cut.BaseForecasts], settings).SelectMany(one => one.Forecasts))
            {
                var (tally, points) = (forecast.IsSum ? total : district, forecast.Forecast.Points);
                foreach (var outcome in (forecast.IsSum ? totals : districts).Contains(cut) ? cut.Outcomes[forecast.Region.Key] : [])
                {
                    tally.Add(points[outcome.Year - forecast.Origin - 1], outcome.Value);
                }
            }
        }

        return (district, total);
    }

    private Cut CutAt(int origin, List<List<Count>> series)
    {
        var regions = series.Select((counts, i) =>
        {
            var region = new RegionRecord($"{i}", new RegionDetails($"{i}") { Parent = Parent });
            counts.FindAll(count => count.Year <= origin).ForEach(count => region.Record(count, Report, renews: false));
            return region;
        }).Append(new RegionRecord(RegionKey.Of(Parent), Parent) { MayHaveChildren = true }).ToList();
        var plan = new RollingOrigins(Horizon) { MinCounts = MinCounts, Origins = new HashSet<int> { origin } };
        var outcomes = regions.Zip(series.Append(SummedHistory.Of(series)))
            .SelectMany(
                one => plan.Folds(one.Second, Panel.Indicator).SelectMany(fold => fold.Outcomes), (one, count) => (one.First.Key, count));
        return new(BaseForecasts.Of(regions, new(Horizon, UsualOrigins.None)), outcomes.ToLookup(one => one.Key, one => one.count));
    }

    private sealed record Cut(IReadOnlyList<RegionForecasts> BaseForecasts, ILookup<string, Count> Outcomes);
}
