using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Cohort;

namespace Forecaster.Core.Evaluation;

/// <summary>
/// A backtest. At each origin a model has seen only the counts up to that year, of any indicator,
/// and its forecast, rounded as it would have been published, is scored against the totals that followed.
/// </summary>
internal sealed record RollingOrigins(int Horizon)
{
    /// <summary>The fewest counts from which both baselines have intervals.</summary>
    public const int DefaultMinCounts = 3;

    /// <summary>The years to forecast from, where a series has a count in them. Null for every year.</summary>
    public IReadOnlySet<int>? Origins { get; init; }

    /// <summary>How many counts a series must have by an origin.</summary>
    public int MinCounts { get; init; } = DefaultMinCounts;

    /// <summary>Scores each series of a region under those of the models that suit it, and beside them the baselines.</summary>
    /// <param name="counts">The region's counts of any indicators, in any order.</param>
    /// <param name="known">Scores that stand in for the model's own, as from <see cref="PublishedBacktest"/>.</param>
    /// <returns>By indicator, then in the order of the models. A series with nothing to score is left out.</returns>
    public IReadOnlyList<ModelScore> Run(IEnumerable<Count> counts, IReadOnlyList<ModelChoice> models, params IEnumerable<ModelScore> known)
    {
        var sorted = Sorted(counts);
        var scores = new List<ModelScore>();
        foreach (var indicator in sorted.Select(count => count.Indicator).Distinct().Order(StringComparer.Ordinal))
        {
            var suited = models.Where(choice => choice.Kind.Suits(indicator)).ToList();
            if (suited.Count > 0 && Trials(sorted, indicator) is { Count: > 0 } trials)
            {
                foreach (var choice in suited.UnionBy(Baseline.For(suited), choice => choice.Kind.Name))
                {
                    scores.Add(known.FirstOrDefault(score => (score.Indicator, score.Model) == (indicator, choice.Kind.Name))
                        ?? Score(trials, choice.For(indicator), new ModelScore(indicator, choice.Kind.Name)));
                }
            }
        }

        return scores;
    }

    /// <summary>The origins of one series that have a later count within the horizon, earliest first.</summary>
    public IReadOnlyList<Trial> Trials(IEnumerable<Count> counts, string indicator) => Trials(Sorted(counts), indicator);

    /// <summary>Adds a model's errors in one series' trials to a score. A failure costs only the forecasts of that origin.</summary>
    public static ModelScore Score(IReadOnlyList<Trial> trials, Model model, ModelScore score)
    {
        ModelState? state = null;
        var seen = 0;
        foreach (var trial in trials)
        {
            try
            {
                state = model.Advance(state, trial.Past[seen..])
                    ?? throw new InputException($"the model took no count of {model.Indicator}");
                seen = trial.Past.Count;
                Score(trial, model.Forecast(state, trial.Outcomes[^1].Year - state.Year)[0], score);
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                score.Fail(trial.Outcomes.Count, $"from {trial.Origin}: {exception.Message}");
            }
        }

        return score;
    }

    /// <summary>Adds the errors of one trial's forecast to a score.</summary>
    public static void Score(Trial trial, IndicatorForecast? forecast, ModelScore score)
    {
        foreach (var outcome in trial.Outcomes)
        {
            if (forecast?.Points.FirstOrDefault(one => one.Year == outcome.Year) is { } point)
            {
                score.At(outcome.Year - trial.Origin).Add(point, outcome.Value, trial.YearlyChange);
                ScoreGroups(trial, forecast.Groups ?? [], outcome.Year, score);
            }
            else
            {
                score.Fail(1, $"from {trial.Origin}: there is no forecast for {outcome.Year}");
            }
        }
    }

    /// <summary>Only a year that was counted in groups at least as fine as the forecast's is scored.</summary>
    private static void ScoreGroups(Trial trial, IReadOnlyList<GroupForecast> groups, int year, ModelScore score)
    {
        PopulationCount? table;
        try
        {
            table = groups is [] ? null : PopulationCount.Of(new([.. trial.Future.Where(count => count.Year == year)]));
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
            score.At(year - trial.Origin).AddGroups(points, counts);
            foreach (var (group, point, count) in groups.Zip(points, counts))
            {
                score.Of(group.Sex, group.Age!).Add(point, count, yearlyChange: 0);
            }
        }
    }

    private static Count[] Sorted(IEnumerable<Count> counts)
    {
        Count[] sorted = [.. counts.Where(count => !count.IsWithdrawn)];
        Array.Sort(sorted, Count.CompareCells);
        return sorted;
    }

    private List<Trial> Trials(Count[] sorted, string indicator)
    {
        var (totals, ends) = Totals(sorted, indicator);
        var trials = new List<Trial>();
        var (change, years) = (0.0, 0);
        for (var i = 0; i < totals.Length; i++)
        {
            var origin = totals[i].Year;
            if (i > 0 && totals[i].Status != MeasurementStatus.Break)
            {
                change += Math.Abs(totals[i].Value - totals[i - 1].Value);
                years += origin - totals[i - 1].Year;
            }

            var outcomes = totals.Skip(i + 1).TakeWhile(total => total.Year <= origin + Horizon).Count();
            if (outcomes > 0 && i + 1 >= MinCounts && Origins?.Contains(origin) != false)
            {
                trials.Add(new Trial(origin, new(sorted, 0, ends[i]), new(totals, i + 1, outcomes), years > 0 ? change / years : 0)
                {
                    Future = new(sorted, ends[i], sorted.Length - ends[i]),
                });
            }
        }

        return trials;
    }

    /// <returns>Each year's total, and where that year ends among the counts.</returns>
    private static (Count[] Totals, List<int> Ends) Totals(Count[] sorted, string indicator)
    {
        var (totals, ends, end) = (new List<Count>(), new List<int>(), 0);
        foreach (var year in new Years(sorted))
        {
            end += year.All.Length;
            if (year.Total(indicator) is { } total)
            {
                totals.Add(total);
                ends.Add(end);
            }
        }

        return ([.. totals], ends);
    }
}
