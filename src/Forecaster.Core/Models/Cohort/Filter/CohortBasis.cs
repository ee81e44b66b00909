using Forecaster.Core.Models.Auto;

using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// What a region's projection starts from: its people and rates at the origin. The means are cheap to project, so a family does that again
/// under each of its constraints. The covariance is costly, and is projected once for each set of rates that is taken as known.
/// </summary>
internal sealed class CohortBasis : ProjectionBasis
{
    // After so many yearly counts the total's growth is wholly that of auto. A judgement.
    private const double YearsToTrustAuto = 12;

    // The share of the weight of auto that is left after each year of the horizon. A judgement.
    private const double WeightDecay = 0.975;

    // However fast a place has filled, it stops at this many times its last count. A judgement.
    private const double MostGrowth = 1000;

    private readonly ModelState state;
    private readonly Dictionary<KnownRates, YearErrors[]> errors = [];

    /// <exception cref="InputException">There has been no table by sex and age.</exception>
    public CohortBasis(CohortSettings settings, ModelState state, int horizon)
    {
        var start = new CohortState(settings, state);
        var filter = start.Filter
            ?? throw new InputException($"cohort needs population by sex and age, for {state.Year} or an earlier year");
        (this.state, Settings, Memory, LastTotal, Groups) = (state, settings, filter.Memory, start.LastTotal, filter.Memory.Groups());
        (Auto, AutoWeight) = (CohortState.TotalModel.Ahead(start.Totals!, horizon), Math.Min(start.YearlyCounts / YearsToTrustAuto, 1));
        Totals = ProjectTowardAuto();
        errors[KnownRates.None] = YearErrors.Project(filter, KnownRates.None, horizon);
    }

    public int Origin => state.Year;

    public CohortSettings Settings { get; }

    public CohortMemory Memory { get; }

    public IReadOnlyList<CellRange> Groups { get; }

    /// <summary>The count that the first year's change starts from.</summary>
    public double LastTotal { get; }

    /// <summary>The forecast of the total by <c>auto</c>.</summary>
    public IReadOnlyList<LogPoint> Auto { get; }

    /// <summary>The weight of <see cref="Auto"/> in the first year. It needs yearly counts.</summary>
    public double AutoWeight { get; }

    /// <summary>The total in each year of the horizon, where no rate is set or assumed.</summary>
    public IReadOnlyList<double> Totals { get; }

    /// <summary>The year after the origin.</summary>
    public CohortStep FirstStep(CohortSettings settings)
    {
        double[] mean = [.. state.Mean];
        foreach (var rate in RateProcess.All(settings, Memory, LastTotal).Where(rate => rate.IsFixed))
        {
            mean[rate.State] = rate.LongRunMean;
        }

        return new(mean, Memory, settings, Memory.NextEvents);
    }

    /// <summary>A year's errors. Past the horizon they are the last year's.</summary>
    public YearErrors ErrorsIn(int year, KnownRates known)
    {
        if (!errors.TryGetValue(known, out var years))
        {
            errors[known] = years = YearErrors.Project(new CohortState(Settings, state).Filter!, known, Totals.Count);
        }

        return years[Math.Min(year - Origin, years.Length) - 1];
    }

    /// <summary>
    /// The total's growth is shrunk toward that of <c>auto</c>, which forecasts the next few years better, and the difference is counted as
    /// migrants. The weight decays, because the age structure says more about later years.
    /// </summary>
    private double[] ProjectTowardAuto()
    {
        var (totals, weight, step) = (new double[Auto.Count], AutoWeight, FirstStep(Settings.WithoutRates));
        var before = state.Mean.Take(People).Sum();
        var lastMedian = Math.Log(1 + before);
        for (var i = 0; i < totals.Length; i++)
        {
            step = i == 0 ? step : new(step.Next, Memory, Settings.WithoutRates);
            var growth = Math.Log((1 + step.Total) / (1 + before));
            step.AddMigrants(step.Total * (Math.Exp(weight * (Auto[i].Median - lastMedian - growth)) - 1));
            step.AddMigrants(Math.Min((MostGrowth * (1 + LastTotal)) - step.Total, 0));
            (totals[i], before, lastMedian, weight) = (step.Total, step.Total, Auto[i].Median, weight * WeightDecay);
        }

        return totals;
    }
}
