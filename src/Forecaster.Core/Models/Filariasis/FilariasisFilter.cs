using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;
using static Forecaster.Core.Models.Filariasis.FilariasisStep;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>What is known of a region's filariasis: the state, and the noise of each kind of count.</summary>
internal sealed record FilariasisEstimate(Estimate Estimate, CountNoise CarrierNoise, CountNoise ChronicNoise);

/// <summary>
/// The extended Kalman filter over <see cref="FilariasisStep"/>: its prior, its noise, and its yearly prediction and correction. The noise
/// constants were tuned on simulations with known rates. The thresholds and limits are judgements.
/// </summary>
internal sealed class FilariasisFilter(FilariasisStep step, bool learnsBites, bool learnsMosquitoes)
{
    // Standard deviations of the prior. The first is for the log of the compartment that is not counted, around its equilibrium with the
    // one that is. The second is for the carriers' growth rate, around zero. The third is for the log of the mosquitoes per person, around
    // the thesis's value.
    private const double UnobservedPriorDeviation = 1.6;
    private const double GrowthPriorDeviation = 0.15;
    private const double MosquitoPriorDeviation = 0.7;

    // Yearly standard deviations of the process noise in transmission and in the carriers. They stand for what the equations leave out,
    // such as weather and campaigns.
    private const double GrowthNoise = 0.015;
    private const double CarrierProcessNoise = 0.1;

    // A compartment that is counted has further process noise, of this multiple of its estimated measurement variance.
    private const double ProcessVarianceRatio = 0.15;

    // An innovation beyond this many standard deviations is treated as a level shift.
    private const double JumpThreshold = 3;

    // The cap on the carriers' growth rate. It is a sevenfold rise in a year, which is beyond anything that the disease does.
    private const double MaxGrowthRate = 2;

    // An estimate is split into a Gaussian sum when the standard deviation of a log level exceeds this. Below it, one filter does as well.
    private const double SplitThreshold = 0.3;

    // The cap on each state's standard deviation, in the order of the indices in FilariasisStep.
    private static readonly double[] MaxDeviations = [2.5, 2.5, 1, 1, 0.5];

    // The directions in which the state moves when a level shifts.
    private static readonly Vector<double> JointShift = Vector<double>.Build.Dense([1, 1, 0, 0, 0]);
    private static readonly Vector<double> CarrierShift = Vector<double>.Build.Dense([1, 0, 0, 0, 0]);
    private static readonly Vector<double> ChronicShift = Vector<double>.Build.Dense([0, 1, 0, 0, 0]);

    /// <summary>
    /// The prior from the first counts, of which at least one must be given. It assumes that the disease is at equilibrium.
    /// </summary>
    public FilariasisEstimate Start(Count? carriers, Count? chronic, double people)
    {
        var chronicPerCarrier = step.Rates.Delta / step.Rates.MuH;
        var A = carriers is { } counted ? CountNoise.Level(counted) : CountNoise.Level(chronic.GetValueOrDefault()) / chronicPerCarrier;
        var K = chronic is { } chronicCount
            ? CountNoise.Level(chronicCount)
            : Math.Min(A * chronicPerCarrier, Math.Max((people - A) / 2, CountNoise.ZeroSubstitute));
        var (carrierNoise, carrierVariance) = InitialNoise(Carriers, carriers, CountNoise.OfCarriers);
        var (chronicNoise, chronicVariance) = InitialNoise(Chronic, chronic, CountNoise.OfChronic);
        var (mosquitoes, growth) = (learnsMosquitoes ? MosquitoPriorDeviation : 0, learnsBites ? GrowthPriorDeviation : 0);
        double[] variances = [carrierVariance, chronicVariance, 0, mosquitoes * mosquitoes, growth * growth];
        var x = Vector<double>.Build.Dense([Math.Log(A), Math.Log(K), 0, Math.Log(step.Rates.MosquitoesPerPerson), 0]);
        return new FilariasisEstimate(new Estimate(x, Matrix<double>.Build.DenseOfDiagonalArray(variances)), carrierNoise, chronicNoise);
    }

    /// <summary>
    /// Predicts one year ahead, while the population goes from <paramref name="people"/> to <paramref name="peopleAfter"/>.
    /// </summary>
    public FilariasisEstimate Predict(FilariasisEstimate current, double people, double peopleAfter)
    {
        var estimate = Constrain(current.Estimate);
        var next = step.From(estimate.States(), people, peopleAfter);

        // The terms in 1 / (A + 1) and 1 / (K + 1) are demographic stochasticity: people fall ill and die one at a time, which matters
        // where they are few.
        var (A, K) = (Math.Exp(next[Carriers].Value), Math.Exp(next[Chronic].Value));
        var Q = Matrix<double>.Build.Dense(Size, Size);
        Q[Carriers, Carriers] =
            (CarrierProcessNoise * CarrierProcessNoise)
            + (ProcessVarianceRatio * current.CarrierNoise.Learnt.Variance)
            + (2 * step.Rates.Delta / (A + 1));
        Q[Chronic, Chronic] = (ProcessVarianceRatio * current.ChronicNoise.Learnt.Variance) + (2 * step.Rates.MuH / (K + 1));
        Q[GrowthRate, GrowthRate] = learnsBites ? GrowthNoise * GrowthNoise : 0;
        return new(
            estimate.Predict(next, Q).CapDeviations(MaxDeviations), current.CarrierNoise.NextYear(), current.ChronicNoise.NextYear());
    }

    /// <summary>
    /// Predicts and corrects. Chronic cases grow with the number of carriers and not with its logarithm, and one linearisation cannot
    /// follow that while the number is known only within a factor of ten. So a wide estimate is split into a Gaussian sum, whose components
    /// are filtered separately and then merged.
    /// </summary>
    /// <param name="predict">Advances an estimate to the year of the counts.</param>
    public FilariasisEstimate Advance(
        FilariasisEstimate current, Func<FilariasisEstimate, FilariasisEstimate> predict, Count? carriers, Count? chronic)
    {
        var wider = current.Estimate.Variance(Carriers) >= current.Estimate.Variance(Chronic) ? Carriers : Chronic;
        var components = current.Estimate.Variance(wider) > SplitThreshold * SplitThreshold
            ? GaussianSum.Split(current.Estimate, wider)
            : [(1, current.Estimate)];
        var (carrierNoise, chronicNoise) = (current.CarrierNoise, current.ChronicNoise);
        for (var i = 0; i < components.Length; i++)
        {
            (components[i].Estimate, carrierNoise, chronicNoise) = predict(current with { Estimate = components[i].Estimate });
        }

        // A compartment that is never counted shifts together with the one that is, so that a level shift starts no trend.
        if (chronic is { } k)
        {
            chronicNoise = Correct(components, Chronic, k, chronicNoise, carrierNoise.IsCounted ? ChronicShift : JointShift);
        }

        if (carriers is { } a)
        {
            carrierNoise = Correct(components, Carriers, a, carrierNoise, chronicNoise.IsCounted ? CarrierShift : JointShift);
        }

        return new FilariasisEstimate(Constrain(GaussianSum.Merge(components)), carrierNoise, chronicNoise);
    }

    /// <summary>
    /// Scales the carriers and the chronic cases with the population after a boundary change. That they move in proportion is a guess, so
    /// their variance is inflated by the square of the log of the factor.
    /// </summary>
    public static FilariasisEstimate Rescale(FilariasisEstimate current, double factor)
    {
        var shift = Math.Log(factor);
        var moved = new Estimate(current.Estimate.Mean + (shift * JointShift), current.Estimate.Covariance);
        return current with { Estimate = moved.Inflate(JointShift, shift * shift) };
    }

    /// <summary>Corrects each component of the Gaussian sum in place, and multiplies its weight by the likelihood of the count.</summary>
    /// <returns>The measurement noise, updated with the weighted mean of the components' innovations.</returns>
    private static CountNoise Correct(
        (double Weight, Estimate Estimate)[] components, int level, Count count, CountNoise noise, Vector<double> direction)
    {
        var started = noise.Counted();
        var (normalizedSquare, excess, reliability) = (0.0, 0.0, 0.0);
        foreach (ref var component in components.AsSpan())
        {
            if (count.Status == MeasurementStatus.Break)
            {
                component.Estimate = LevelCorrection.Restart(component.Estimate, started.Measure(level, count, count.Value), direction);
                continue;
            }

            var measured = started.Measure(level, count, expected: Math.Exp(component.Estimate[level]));
            var correction = LevelCorrection.Of(component.Estimate, measured, direction, JumpThreshold);
            component = (component.Weight * correction.Likelihood, correction.Estimate);
            normalizedSquare += component.Weight * correction.NormalizedSquare;
            excess += component.Weight * correction.Excess;
            reliability += component.Weight * correction.Reliability;
        }

        var weight = components.Sum(component => component.Weight);
        return noise.IsCounted && count.Status != MeasurementStatus.Break
            ? started.After(normalizedSquare / weight, excess / weight, reliability / weight)
            : started with { Jumps = started.Jumps.Restarted() };
    }

    private static (CountNoise Noise, double Variance) InitialNoise(int level, Count? count, CountNoise noise) => count is { } counted
        ? (noise.Counted(),
            Math.Min(noise.Counted().Measure(level, counted, counted.Value).R, UnobservedPriorDeviation * UnobservedPriorDeviation))
        : (noise, UnobservedPriorDeviation * UnobservedPriorDeviation);

    /// <summary>Clamps each state to its valid range, which a linearised correction can overstep.</summary>
    private Estimate Constrain(Estimate estimate)
    {
        var x = estimate.Mean;
        var usual = Math.Log(step.Rates.MosquitoesPerPerson);
        x[Carriers] = Math.Clamp(x[Carriers], Math.Log(MinCompartment), Math.Log(Limits.Value));
        x[Chronic] = Math.Clamp(x[Chronic], Math.Log(MinCompartment), Math.Log(Limits.Value));
        x[Infected] = Math.Clamp(x[Infected], -1, 1);
        x[Mosquitoes] = Math.Clamp(
            x[Mosquitoes], usual - (3 * MosquitoPriorDeviation), usual + (3 * MosquitoPriorDeviation));
        x[GrowthRate] = Math.Min(x[GrowthRate], MaxGrowthRate);
        return new Estimate(x, estimate.Covariance).CapDeviations(MaxDeviations);
    }
}
