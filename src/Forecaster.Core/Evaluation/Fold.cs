using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Cohort.Filter;

namespace Forecaster.Core.Evaluation;

/// <summary>One origin of one series in a backtest.</summary>
/// <param name="Past">All that a model may see: the region's counts up to the origin, sorted.</param>
/// <param name="Outcomes">The series' totals in the years that the forecast covers.</param>
/// <param name="YearlyChange">The mean absolute change in a year up to the origin, declared breaks aside.</param>
internal readonly record struct Fold(int Origin, ArraySegment<Count> Past, ArraySegment<Count> Outcomes, double YearlyChange)
{
    /// <summary>All the region's counts after the origin, sorted.</summary>
    public ArraySegment<Count> Future { get; init; } = [];

    /// <summary>Adds the errors of the forecast from this origin to a score.</summary>
    public void Score(IndicatorForecast? forecast, ModelScore score)
    {
        var (points, groups) = (forecast?.Points ?? [], forecast?.Groups ?? []);
        foreach (var outcome in Outcomes)
        {
            if (points.FirstOrDefault(one => one.Year == outcome.Year) is { } point)
            {
                score.At(outcome.Year - Origin).Add(point, outcome.Value, YearlyChange);
                ScoreGroups(groups, outcome.Year, score);
            }
            else
            {
                score.Fail(1, $"from {Origin}: there is no forecast for {outcome.Year}");
            }
        }
    }

    /// <summary>Only a year that was counted in groups at least as fine as the forecast's is scored.</summary>
    private void ScoreGroups(IReadOnlyList<GroupForecast> groups, int year, ModelScore score)
    {
        PopulationCount? table;
        try
        {
            table = groups is [] ? null : PopulationCount.Of(new([.. Future.Where(count => count.Year == year)]));
        }
        catch (InputException)
        {
            // The model's failure at a later origin names the fault.
            return;
        }

        var counts = groups.Select(group => table?.Of(group.Sex, AgeBands.Parse(group.Age!)[0])).OfType<double>().ToList();
        if (counts.Count > 0 && counts.Count == groups.Count)
        {
            var points = groups.Select(group => group.Points.First(point => point.Year == year)).ToList();
            score.At(year - Origin).AddGroups(points, counts);
            foreach (var (group, point, count) in groups.Zip(points, counts))
            {
                score.Of(group.Sex, group.Age!).Add(point, count, yearlyChange: 0);
            }
        }
    }
}
