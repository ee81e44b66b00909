using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Cohort;

namespace Forecaster.Core.Evaluation;

/// <summary>
/// What a model has to beat: a random walk in log(1 + count), without or with a constant drift.
/// On a series without gaps these are <c>naive</c> and <c>rwf(drift = TRUE)</c> of R's <c>forecast</c> package, up to a ceiling.
/// </summary>
internal sealed class Baseline(string indicator, bool drifts) : Model(indicator)
{
    // One zero among thousands is a step of e⁸ each way, and the walk would allow for counts of 10¹⁵.
    private const double MostTimesLargest = 10;

    public static ModelChoice LastCount { get; } = Choice("last-count", "Repeats the last count.", drifts: false);

    public static ModelChoice Drift { get; } = Choice("drift", "Carries on the mean growth so far.", drifts: true);

    public static IReadOnlyList<ModelChoice> All { get; } = [LastCount, Drift];

    /// <summary>Those to score beside some models.</summary>
    public static IEnumerable<ModelChoice> For(IEnumerable<ModelChoice> models) =>
        models.Any(choice => choice.Kind == CohortModel.Kind) ? [.. All, HamiltonPerry.Choice] : All;

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var walk = Walk.From(state) ?? throw NoTotal();
        var (drift, freedom) = drifts && walk.Steps > 0 ? (walk.Change / walk.Years, walk.Steps - 1) : (0, walk.Steps);
        var variance = freedom > 0 ? Math.Max(walk.Squares - (drift * walk.Change), 0) / freedom : 0;
        var driftVariance = drifts && freedom > 0 ? variance / walk.Years : 0;
        var ceiling = MostTimesLargest * (1 + walk.Largest);
        var years = new Distribution[horizon];
        for (var i = 0; i < horizon; i++)
        {
            var h = state.Year + 1 + i - walk.Year;
            var deviation = Math.Sqrt((h * variance) + (h * h * driftVariance));
            years[i] = IntervalShape.Gaussian.OnLogScale(walk.Level + (h * drift), deviation, ceiling);
        }

        return [new IndicatorForecast(Indicator, state.Year + 1, years)];
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts)
    {
        var walk = Walk.From(state);
        if (counts.Total(Indicator) is { } count)
        {
            walk = (walk ?? default).To(count, isStep: walk is not null && count.Status != MeasurementStatus.Break);
        }

        return new ModelState(
            counts.Year, [], [], walk is { } w ? [w.Year, w.Level, w.Steps, w.Years, w.Change, w.Squares, w.Largest] : []);
    }

    private static ModelChoice Choice(string name, string summary, bool drifts) =>
        new(new ModelKind(name, Version: 1, summary, (indicator, _) => new Baseline(indicator, drifts)), []);

    /// <summary>The last count's year and level, and sums over the steps between counts.</summary>
    /// <param name="Squares">Of each step's change squared over its years, since a walk's variance grows with time.</param>
    private readonly record struct Walk(
        double Year, double Level, double Steps, double Years, double Change, double Squares, double Largest)
    {
        public static Walk? From(ModelState? state) =>
            state?.Learnt is [var year, var level, var steps, var years, var change, var squares, var largest]
                ? new Walk(year, level, steps, years, change, squares, largest)
                : null;

        public Walk To(Count count, bool isStep)
        {
            var level = Math.Log(1 + count.Value);
            var (years, change, largest) = (count.Year - Year, level - Level, Math.Max(Largest, count.Value));
            return isStep
                ? new Walk(count.Year, level, Steps + 1, Years + years, Change + change, Squares + (change * change / years), largest)
                : this with { Year = count.Year, Level = level, Largest = largest };
        }
    }
}
