using MathNet.Numerics.RootFinding;
using static Forecaster.Core.Models.Cohort.CohortLayout;

namespace Forecaster.Core.Models.Cohort;

/// <summary>One year of a projection, before it is rounded.</summary>
/// <param name="Groups">In the order of <see cref="CohortMemory.Groups"/>.</param>
/// <param name="ExtraMigrationRate">The net migrants that were added to the filter's own, as a share of the population.</param>
internal sealed record ProjectedYear(
    (double Mean, double Variance) Total, List<(double Mean, double Variance)> Groups, double Births, double Deaths,
    double ExtraMigrationRate);

/// <summary>Projects a filter into the future. It changes the filter in place, so that filter cannot be used again.</summary>
internal sealed class Projection(CohortFilter filter)
{
    // The share of the weight of auto that is left after each year of the horizon. It is a judgement.
    private const double WeightDecay = 0.975;

    private readonly List<int[]> groups =
        [.. filter.Memory.Groups().Select(group => new CountedGroup(group.Sex, group.First, group.Last, 0, 0).Cells)];

    /// <summary>
    /// Projects with the total's growth shrunk toward that of <c>auto</c>, which forecasts the next few years better. The difference is
    /// counted as migrants. The weight decays, because the age structure says more about later years.
    /// </summary>
    /// <param name="medians">The medians of <c>auto</c>'s forecast, on the log scale.</param>
    /// <param name="weight">The weight of <c>auto</c> in the first year.</param>
    public List<ProjectedYear> Toward(IEnumerable<double> medians, double weight)
    {
        var (years, last) = (new List<ProjectedYear>(), Math.Log(1 + filter.Total));
        foreach (var median in medians)
        {
            var before = filter.Total;
            var step = filter.Predict();
            var growth = Math.Log((1 + filter.Total) / (1 + before));
            years.Add(WithExtraMigration(step, Math.Exp(weight * (median - last - growth)) - 1));
            (last, weight) = (median, weight * WeightDecay);
        }

        return years;
    }

    /// <summary>Projects with some rates fixed as assumed, and everything else as in the unconditional projection.</summary>
    /// <param name="lastTotal">The count that the first year's change starts from.</param>
    /// <param name="unconditional">The projection without assumptions.</param>
    public List<ProjectedYear> Under(AssumedRates assumed, List<ProjectedYear> unconditional, double lastTotal)
    {
        var years = new List<ProjectedYear>();
        foreach (var baseline in unconditional)
        {
            var (fertility, life, migrants) = assumed.In(filter.Year + 1);
            if (fertility is { } children)
            {
                filter.Fix(Fertility, Math.Log(Math.Max(children, 1e-9) / Math.Max(filter.Memory.Fertility.Sum(), 1e-9)));
            }

            if (life is { } span)
            {
                filter.Fix(Mortality, MortalityLevelFor(span));
            }

            for (var state = PersistentMigration; migrants is not null && state < Size; state++)
            {
                filter.Fix(state, filter.Mean[state]);
            }

            var step = filter.Predict();
            var total = lastTotal + step.Births - step.Deaths + migrants;
            years.Add(WithExtraMigration(
                step, total is null || filter.Total == 0 ? baseline.ExtraMigrationRate : (total.Value / filter.Total) - 1));
            lastTotal = years[^1].Total.Mean;
        }

        return years;
    }

    private double MortalityLevelFor(double lifeExpectancy)
    {
        // Far enough either way for any life expectancy that may be assumed, from any table that has deaths.
        const double SearchBound = 8;
        return Bisection.TryFindRoot(Excess, -SearchBound, SearchBound, 1e-6, 100, out var level)
            ? level
            : Math.Sign(Excess(0)) * SearchBound;

        double Excess(double tried) => filter.LifeExpectancy(MortalityShift.Of(filter.Mean) with { Level = tried }) - lifeExpectancy;
    }

    private ProjectedYear WithExtraMigration(CohortStep step, double extraMigrationRate)
    {
        AddMigrants(extraMigrationRate * filter.Total);
        return new ProjectedYear(
            filter.Expect(Everybody), groups.ConvertAll(filter.Expect), step.Births, step.Deaths, extraMigrationRate);
    }

    /// <summary>Adds people at the ages that move most. A loss that those ages cannot bear is shared by all.</summary>
    private void AddMigrants(double migrants)
    {
        var target = Math.Max(filter.Total + migrants, 0);
        var weights = Array.ConvertAll(Everybody, cell => filter.Mean[cell] * AgePatterns.Mobility(cell % Ages));
        var sum = weights.Sum();
        if (migrants != 0 && sum > 0)
        {
            Array.ForEach(Everybody, cell => filter.Mean[cell] = Math.Max(filter.Mean[cell] + (migrants * weights[cell] / sum), 0));
            var factor = filter.Total > 0 ? target / filter.Total : 0;
            Array.ForEach(Everybody, cell => filter.Mean[cell] *= factor);
        }
    }
}
