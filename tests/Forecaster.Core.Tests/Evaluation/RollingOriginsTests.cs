using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Evaluation;
using Forecaster.Core.Models;
using Forecaster.Core.Tests.Models.Auto;
using static Forecaster.Core.Tests.Models.Auto.TestSeries;

namespace Forecaster.Core.Tests.Evaluation;

public class RollingOriginsTests
{
    [Fact]
    public void OneZeroAmongThousands_LeavesTheBaselinesScoresOfTheSizeOfTheCounts() => Assert.All(
        Baseline.All,
        baseline => Assert.InRange(Run(Yearly(Cases, 3000, 3100, 0, 2900, 3050, 3000, 3100, 2950), baseline).Overall.Wis ?? 0, 1, 10_000));

    [Fact]
    public void Score_WorkedByHand()
    {
        var score = new Score();
        score.Add(new ForecastPoint(2001, 100, 90, 110, 80, 120), count: 115, yearlyChange: 5);
        score.Add(new ForecastPoint(2002, 5, 0, 10, 0, 40), count: 0, yearlyChange: 0);

        Assert.Equal((2, 10, 3, 50, 100), (score.Forecasts, score.Mae, score.Mase, score.Cover80, score.Cover95));
        Assert.Equal(100 * 15.0 / 115, score.Mape ?? 0, 1e-12);
        Assert.Equal(Math.Sqrt((225 + 25) / 2.0), score.Rmse ?? 0, 1e-12);
        Assert.Equal(((7.5 + 2 + 5 + 1) + (2.5 + 1 + 1)) / 2.5 / 2, score.Wis ?? 0, 1e-12);
        Assert.Equal(50 * Math.Log(116.0 / 101 * 6), score.LogMae ?? 0, 1e-12);
    }

    [Fact]
    public void Score_OnlyZeros_HasNoRatios()
    {
        var score = Run(Yearly(Cases, 0, 0, 0, 0, 0), Baseline.LastCount).Overall;

        Assert.Equal((0, null, null), (score.Mae, score.Mape, score.Mase));
    }

    [Fact]
    public void Gaps_HorizonsAreYears()
    {
        Count[] counts = [.. Yearly(People, 100, 110, 120), new(People, FirstYear + 6, 200), new(People, FirstYear + 20, 9)];
        var score = Run(counts, Baseline.LastCount);

        Assert.Equal([0, 0, 0, 1], score.ByHorizon.Select(one => one.Forecasts));
        Assert.Equal((80, 8), (score.Overall.Mae, score.Overall.Mase));
    }

    [Fact]
    public void Drift_SpansGapsAndSkipsBreaks()
    {
        var counts = Growing(People, 12).Select((count, i) => i < 8 ? count : count with { Value = count.Value / 2 }).ToArray();
        counts[8] = counts[8] with { Status = MeasurementStatus.Break };

        var point = Baseline.Drift.For(People).PointsFrom([counts[0], counts[7], counts[8]])[2];

        Assert.Equal(counts[11].Value, point.Value, 1.0);
    }

    [Fact]
    public void Totals_FromGroupsAndWithoutWithdrawnCounts()
    {
        var women = Yearly(People, 50, 50, 50, 60, 70).Select(count => count with { Sex = Sex.Female });
        var men = Yearly(People, 40, 40, 40, 40, 40).Select(count => count with { Sex = Sex.Male }).ToArray();
        men[4] = men[4] with { Status = MeasurementStatus.Withdrawn };

        var score = Run([.. women, .. men], Baseline.LastCount).Overall;

        Assert.Equal((1, 10), (score.Forecasts, score.Mae));
    }

    [Fact]
    public void EveryModel_ScoresWhatItWouldHavePublished()
    {
        string[] indicators = [People, .. ModelCatalog.All.SelectMany(kind => kind.Forecasts).Where(name => name != People).Distinct()];
        Count[] counts =
        [
            .. Growing(People, 12),
            .. indicators.Skip(1).SelectMany(name => Yearly(name, 30, 34, 29, 41, 38, 44, 40, 47, 52, 45, 50, 58)),
        ];
        var origin = FirstYear + 7;
        var plan = new RollingOrigins(1) { Origins = new HashSet<int> { origin - 2, origin } };

        var scores = Backtest.ScoreRegion(plan, counts, [.. ModelCatalog.All.Select(kind => new ModelChoice(kind, []))])
            .Where(score => score.Failure is null && !Baseline.All.Any(baseline => baseline.Kind.Name == score.Model)).ToList();

        Assert.Contains(scores, score => score.Model == "tuberculosis");
        Assert.All(scores, score => Assert.Equal((Error(score, origin - 2) + Error(score, origin)) / 2, score.Overall.Mae));

        double Error(ModelScore score, int year)
        {
            var model = ModelCatalog.Parse(score.Model).For(score.Indicator);
            var point = model.Forecast(model.StateOf(counts.Where(count => count.Year <= year)), 1)[0].Points[0];
            return Math.Abs(counts.Single(count => count.Indicator == score.Indicator && count.Year == year + 1).Value - point.Value);
        }
    }

    [Fact]
    public void OtherIndicators_AreNeverSeenEarly()
    {
        var folds = new RollingOrigins(5).Folds([.. Growing(People, 20), .. Growing(Cases, 10)], Cases);

        Assert.Equal(7, folds.Count);
        Assert.All(folds, fold =>
        {
            Assert.Equal(2 * (fold.Origin - FirstYear + 1), fold.Past.Count(count => count.Year <= fold.Origin));
            Assert.DoesNotContain(fold.Past, count => count.Year > fold.Origin);
        });
    }

    [Fact]
    public void FailureAtSomeOrigins_CostsOnlyThose()
    {
        var late = new ModelChoice(new ModelKind("late", 1, "", (indicator, _) => new LateModel(indicator)), []);

        var scores = Backtest.ScoreRegion(new RollingOrigins(1), Growing(People, 10), [late]);

        Assert.Equal([("late", 4, 3), ("last-count", 7, 0), ("drift", 7, 0)], scores.Select(s => (s.Model, s.Overall.Forecasts, s.Failed)));
        Assert.Equal($"from {FirstYear + 2}: too early", scores[0].Failure);
    }

    // Ratios that have held for five years hold for five more, which is all that the method says.
    [Fact]
    public void HamiltonPerry_CarriesEachCohortOnByItsRatio()
    {
        Count[] counts = [.. Table(2000, _ => 1000), .. Table(2005, group => group == 4 ? 1500 : 1000)];
        var model = HamiltonPerry.Choice.For(People);

        var groups = model.Forecast(model.Advance(null, counts)!, 5)[0].Groups!.Select(group => (double)group.Points[4].Value).ToList();

        Assert.Equal([1.08, 1, 1, 1, 1.5, 1.5, 1], groups.Take(7).Select(value => Math.Round(value / groups[^1], 2)));

        static IEnumerable<Count> Table(int year, Func<int, double> people) =>
            from sex in Enum.GetValues<Sex>()
            from i in Enumerable.Range(0, 18)
            select new Count(People, year, people(i)) { Sex = sex, Age = new(5 * i, i == 17 ? null : (5 * i) + 4) };
    }

    private static ModelScore Run(Count[] counts, ModelChoice choice) => Backtest.ScoreRegion(new RollingOrigins(5), counts, [choice])[0];

    private sealed class LateModel(string indicator) : Model(indicator)
    {
        public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon) => state.Year < FirstYear + 5
            ? throw new InputException("too early")
            : [IndicatorForecast.FromPoints(Indicator, [new ForecastPoint(state.Year + 1, 1, 1, 1, 1, 1)])];

        protected override ModelState Correct(ModelState? state, YearCounts counts) => new(counts.Year, [], [], []);
    }
}
