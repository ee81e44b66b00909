using MathNet.Numerics.RootFinding;
using static Forecaster.Core.Models.Cohort.CohortLayout;

namespace Forecaster.Core.Models.Cohort;

/// <summary>One year ahead, before it is rounded.</summary>
/// <param name="Groups">In the order of <see cref="CohortMemory.Groups"/>.</param>
/// <param name="Pull">The migrants that were added to the filter's own, over the population.</param>
internal sealed record ProjectedYear(
    (double Mean, double Variance) Total, List<(double Mean, double Variance)> Groups, double Births, double Deaths, double Pull);

/// <summary>Carries a filter forward, and uses it up.</summary>
internal sealed class Projection(CohortFilter filter)
{
    private const double WeightKept = 0.975;

    private readonly List<int[]> groups =
        [.. filter.Memory.Groups().Select(group => new CountedGroup(group.Sex, group.First, group.Last, 0, 0).Cells)];

    /// <summary>
    /// With the total's growth drawn toward that of <c>auto</c>, which does better on the ups and downs of the next few years.
    /// The difference is taken to be migrants. Further ahead the ages know more.
    /// </summary>
    /// <param name="medians">Those of <c>auto</c>, on the log scale.</param>
    /// <param name="weight">Of <c>auto</c> in the first year.</param>
    public List<ProjectedYear> Toward(IEnumerable<double> medians, double weight)
    {
        var (years, last) = (new List<ProjectedYear>(), Math.Log(1 + filter.Total));
        foreach (var median in medians)
        {
            var before = filter.Total;
            var step = filter.Predict();
            var growth = Math.Log((1 + filter.Total) / (1 + before));
            years.Add(Pulled(step, Math.Exp(weight * (median - last - growth)) - 1));
            (last, weight) = (median, weight * WeightKept);
        }

        return years;
    }

    /// <summary>With some rates as assumed, and all else as in the forecast without them.</summary>
    /// <param name="lastTotal">The count that the first year's change starts from.</param>
    public List<ProjectedYear> Under(AssumedRates assumed, List<ProjectedYear> plain, double lastTotal)
    {
        var years = new List<ProjectedYear>();
        foreach (var usual in plain)
        {
            var (fertility, life, migrants) = assumed.In(filter.Year + 1);
            if (fertility is { } children)
            {
                filter.Fix(Fertility, Math.Log(Math.Max(children, 1e-9) / Math.Max(filter.Memory.Fertility.Sum(), 1e-9)));
            }

            if (life is { } span)
            {
                filter.Fix(Mortality, LevelFor(span));
            }

            for (var state = LastingMigration; migrants is not null && state < Size; state++)
            {
                filter.Fix(state, filter.Mean[state]);
            }

            var step = filter.Predict();
            var total = lastTotal + step.Births - step.Deaths + migrants;
            years.Add(Pulled(step, total is null || filter.Total == 0 ? usual.Pull : (total.Value / filter.Total) - 1));
            lastTotal = years[^1].Total.Mean;
        }

        return years;
    }

    private double LevelFor(double lifeExpectancy)
    {
        // Far enough either way for any life expectancy that may be assumed, from any table that has deaths.
        const double Furthest = 8;
        return Bisection.TryFindRoot(Excess, -Furthest, Furthest, 1e-6, 100, out var level) ? level : Math.Sign(Excess(0)) * Furthest;

        double Excess(double tried) => filter.LifeExpectancy(MortalityShift.Of(filter.Mean) with { Level = tried }) - lifeExpectancy;
    }

    private ProjectedYear Pulled(CohortStep step, double pull)
    {
        AddMigrants(pull * filter.Total);
        return new ProjectedYear(filter.Expect(Everybody), groups.ConvertAll(filter.Expect), step.Births, step.Deaths, pull);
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
