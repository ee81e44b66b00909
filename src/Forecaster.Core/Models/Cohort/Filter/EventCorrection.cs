using Forecaster.Core.Counts;
using Forecaster.Core.Demography;

namespace Forecaster.Core.Models.Cohort.Filter;

/// <summary>
/// Corrects the cohort filter with a year's registered births and deaths, as two more measurements of its state. They are what tells
/// fewer births from emigration, and fewer deaths from immigration.
/// </summary>
internal sealed class EventCorrection(SparseFilter filter, CohortMemory memory, CohortSettings settings)
{
    // A count further than this many standard deviations from its prediction is an outlier. A judgement.
    private const double OutlierThreshold = 4;

    // Up to this share from its prediction, and chance besides, a count may be true. Any other is more likely a slip. A judgement.
    private const double PlausibleShare = 0.5;

    /// <summary>Those of a year's events that the next step may be made to give: the plausible ones that are exact.</summary>
    public RegisteredEvents ForNextStep(CohortYear counts)
    {
        var step = NextStep();
        return new(Exact(counts.Births, step.Births), Exact(counts.Deaths, step.Deaths));

        static double? Exact(Count? given, double expected) =>
            given is { StandardError: 0 } count && IsPlausible(count.Value, expected) ? count.Value : null;
    }

    /// <summary>Call it when the filter has had that year's count of people.</summary>
    public void Apply(CohortYear counts)
    {
        if (counts.Births is { } births)
        {
            Correct(births, CohortNoise.BirthsScatter, step => step.Births, linear => linear.BirthsGradient);
        }

        if (counts.Deaths is { } deaths)
        {
            Correct(deaths, CohortNoise.DeathsScatter, step => step.Deaths, linear => linear.DeathsGradient);
        }
    }

    private static bool IsPlausible(double count, double expected) =>
        Math.Abs(count - expected) <= (PlausibleShare * expected) + (OutlierThreshold * Math.Sqrt(expected));

    private CohortStep NextStep() => new(filter.Mean, memory, settings);

    private void Correct(Count count, double scatter, Func<CohortStep, double> events, Func<LinearizedStep, ReadOnlySpan<double>> gradient)
    {
        // The state gives the events of the year that follows it. Those of an earlier one are taken back from there, by their yearly
        // growth.
        var step = NextStep();
        var (next, afterNext) = (events(step), events(new CohortStep(step.Next, memory, settings)));
        var yearsBack = settings.CountedAt switch { CountDate.YearEnd => 1, CountDate.MidYear => 0.5, _ => 0 };
        var expected = next > 0 && afterNext > 0 ? next * Math.Pow(next / afterNext, yearsBack) : next;

        var H = gradient(new LinearizedStep(step, memory));
        var (innovation, R) =
            (count.Value - expected, CohortNoise.EventVariance(expected, scatter) + (count.StandardError * count.StandardError));
        var excess = Math.Max(Math.Pow(innovation / OutlierThreshold, 2) - filter.Variance(H) - R, 0);

        // Births that are far off but plausible mean a new level of fertility, as when a census finds more women. Deaths come back after an
        // epidemic, so theirs get the variance that leaves them at the threshold, and hardly move the rates. So do slips.
        if (excess > 0 && count.Indicator == Indicators.Births && expected > 0 && IsPlausible(count.Value, expected))
        {
            filter.Inflate(CohortLayout.Fertility, Math.Pow(innovation / expected, 2));
            excess = 0;
        }

        filter.Correct(H, innovation, R + excess);
    }
}
