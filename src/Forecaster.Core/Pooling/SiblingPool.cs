using System.Runtime.InteropServices;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Pooling;

/// <summary>
/// Lets the forecasts of one indicator, in the children of one parent, draw on one another. It replays their years once,
/// and each takes what the family knew in the year of its own last count. docs/models.md has the method.
/// </summary>
internal sealed class SiblingPool
{
    /// <summary>Fewer series than this say too little of one another, and are left as they are.</summary>
    public const int FewestSiblings = 5;

    private readonly CommonTrend? trend;
    private readonly IntervalCalibration calibration;

    private SiblingPool(bool isPeople) =>
        (trend, calibration) = isPeople ? (null, IntervalCalibration.ForPeople()) : (new CommonTrend(), IntervalCalibration.ForCases());

    /// <param name="forecasts">Each with its track, in any order.</param>
    /// <returns>The same in that order, without their tracks.</returns>
    public static IEnumerable<SeriesForecast> Forecast(IReadOnlyList<SeriesForecast> forecasts)
    {
        // In the order of their keys, so that sums have the same bits whatever the order of arrival.
        var ordered = forecasts.OrderBy(forecast => forecast.Region.Key, StringComparer.Ordinal).ToList();
        var points = ordered.Count < FewestSiblings
            ? []
            : new SiblingPool(ordered[0].Forecast.Indicator == Indicators.Population).Replay(ordered);
        return forecasts.Select(own => own with
        {
            Track = null,
            Forecast = points.TryGetValue(own.Track!, out var pooled) ? Replace(own, pooled) : own.Forecast,
        });
    }

    // The years of held counts are at the start of the pooled points, and are passed over.
    private static IndicatorForecast Replace(SeriesForecast own, ForecastPoint[] pooled)
    {
        var (alone, points) = (own.Forecast.Points, pooled[^own.Forecast.Points.Count..]);
        var hasMoved = points.Where((point, i) => point.Value != alone[i].Value).Any();
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = points[i] with { Alone = hasMoved ? alone[i].Value : null, Population = alone[i].Population };
        }

        return own.Forecast with { Points = points };
    }

    private Dictionary<AutoTrack, ForecastPoint[]> Replay(List<SeriesForecast> forecasts)
    {
        var byYear = new Dictionary<int, List<Sibling>>();
        foreach (var forecast in forecasts)
        {
            var sibling = new Sibling(forecast.Track!) { Share = trend is null ? null : new SmoothedShare() };
            foreach (var counted in sibling.Track.Years)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(byYear, counted.Year, out _) ??= []).Add(sibling);
            }
        }

        var points = new Dictionary<AutoTrack, ForecastPoint[]>(ReferenceEqualityComparer.Instance);
        foreach (var (year, counted) in byYear.OrderBy(year => year.Key))
        {
            counted.ForEach(sibling => sibling.Step());
            var ending = counted.FindAll(sibling => sibling.Track.Year == year);
            var horizon = ending.Select(sibling => sibling.Track.Ahead.Length).DefaultIfEmpty(1).Max();
            trend?.Update(year, counted, horizon);
            calibration.Update(counted);
            counted.ForEach(one => one.Expected = Mixed(one, 0, new LogPoint(one.Now.NextMedian, one.Now.NextDeviation)));
            double[] scaleFactors = [.. Enumerable.Range(0, horizon).Select(calibration.ScaleFactor)];
            ending.ForEach(sibling => points[sibling.Track] = Points(sibling, scaleFactors));
        }

        return points;
    }

    private LogPoint Mixed(Sibling sibling, int step, LogPoint own) =>
        new(trend?.Median(sibling, step, own.Median) ?? own.Median, own.Deviation * sibling.NoiseFactor);

    private ForecastPoint[] Points(Sibling sibling, double[] scaleFactors)
    {
        var (track, points, deviation) = (sibling.Track, new ForecastPoint[sibling.Track.Ahead.Length], 0.0);
        for (var i = 0; i < points.Length; i++)
        {
            // No year is surer than the one before it.
            var mixed = Mixed(sibling, i, track.Ahead[i]);
            var log = mixed with { Deviation = deviation = Math.Max(deviation, mixed.Deviation * scaleFactors[i]) };
            points[i] = trend is null
                ? BankForecast.Point(AutoConstants.People, track.Year + 1 + i, log, track.Ceiling)
                : CaseIntervals.Point(track.Year + 1 + i, log, track.Ceiling);
        }

        return points;
    }
}
