using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Cohort;

/// <summary>
/// Corrects the cohort filter with a year's registered births and deaths, as two more measurements of its state. They are what tells
/// fewer births from emigration, and fewer deaths from immigration.
/// </summary>
internal static class EventCorrection
{
    // A count further than this many standard deviations from its prediction gets the variance that would put it there. So a slip hardly
    // moves the rates, and a level that was guessed badly is still learnt in a few years. A judgement.
    private const double OutlierThreshold = 4;

    /// <param name="step">Gives the step that starts from the filter's state as it stands.</param>
    /// <param name="before">For counts in the middle of the year: the step that led up to the state, which has half of the events.</param>
    /// <returns>Those of the counts that were no outliers.</returns>
    public static RegisteredEvents Apply(
        SparseFilter filter, CohortMemory memory, Func<CohortStep> step, (Count? Births, Count? Deaths) counts, CohortStep? before)
    {
        return new(
            Correct(counts.Births, CohortNoise.BirthsScatter, one => one.Births, linear => linear.BirthsGradient),
            Correct(counts.Deaths, CohortNoise.DeathsScatter, one => one.Deaths, linear => linear.DeathsGradient));

        double? Correct(Count? given, double scatter, Func<CohortStep, double> events, Func<LinearizedStep, ReadOnlySpan<double>> gradient)
        {
            if (given is not { } count)
            {
                return null;
            }

            var next = step();
            var H = gradient(new LinearizedStep(next, memory));
            var expected = (events(next) + events(before ?? next)) / 2;
            var (innovation, variance) = (count.Value - expected, filter.Variance(H));
            var R = CohortNoise.EventVariance(expected, scatter) + (count.StandardError * count.StandardError);
            var robustR = Math.Max(R, Math.Pow(innovation / OutlierThreshold, 2) - variance);
            filter.Correct(H, innovation, robustR);
            return robustR == R && count.StandardError == 0 ? count.Value : null;
        }
    }
}
