using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Filtering;
using MathNet.Numerics.LinearAlgebra;
using static Forecaster.Core.Models.Filariasis.FilariasisStep;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>What is known of a region's filariasis: the state, and the noise of each kind of count.</summary>
internal sealed record FilariasisEstimate(Estimate Estimate, CountNoise CarrierNoise, CountNoise ChronicNoise);

/// <summary>The extended Kalman filter over <see cref="FilariasisStep"/>: its first guess, its noise, and how it takes in a year.</summary>
internal sealed class FilariasisFilter(FilariasisStep step, bool learnsBites, bool learnsMosquitoes)
{
    // First deviations: of the compartment that is not counted, around its equilibrium with the one that is;
    // of the carriers' growth, around none; and of the mosquitoes to a person, around the thesis's.
    private const double FirstHidden = 1.6;
    private const double FirstSpread = 0.15;
    private const double FirstMosquitoes = 0.7;

    // Yearly deviations that the equations leave out, such as weather and campaigns: of transmission, and of the carriers.
    private const double SpreadDrift = 0.015;
    private const double CarrierDrift = 0.1;

    // A level that is counted also drifts, by this share of its counts' learnt variance.
    private const double DriftShare = 0.15;

    private const double Jump = 3;

    // Carriers that grow sevenfold in a year are past anything that the disease does.
    private const double MostSpread = 2;

    // Under this deviation of a logarithm, one filter does as well as a sum of them.
    private const double Narrow = 0.3;

    private static readonly double[] MostDeviations = [2.5, 2.5, 1, 1, 0.5];
    private static readonly Vector<double> Both = Vector<double>.Build.Dense([1, 1, 0, 0, 0]);
    private static readonly Vector<double> CarriersAlone = Vector<double>.Build.Dense([1, 0, 0, 0, 0]);
    private static readonly Vector<double> ChronicAlone = Vector<double>.Build.Dense([0, 1, 0, 0, 0]);

    /// <summary>Starts from a disease that is at rest, whatever the thesis's district does. At least one count is given.</summary>
    public FilariasisEstimate Start(Count? carriers, Count? chronic, double people)
    {
        var chronicPerCarrier = step.Rates.Delta / step.Rates.MuH;
        var A = carriers is { } counted ? CountNoise.Level(counted) : CountNoise.Level(chronic.GetValueOrDefault()) / chronicPerCarrier;
        var K = chronic is { } known
            ? CountNoise.Level(known)
            : Math.Min(A * chronicPerCarrier, Math.Max((people - A) / 2, CountNoise.None));
        var (carrierNoise, ofCarriers) = First(Carriers, carriers, CountNoise.OfCarriers);
        var (chronicNoise, ofChronic) = First(Chronic, chronic, CountNoise.OfChronic);
        var (mosquitoes, spread) = (learnsMosquitoes ? FirstMosquitoes : 0, learnsBites ? FirstSpread : 0);
        double[] variances = [ofCarriers, ofChronic, 0, mosquitoes * mosquitoes, spread * spread];
        var x = Vector<double>.Build.Dense([Math.Log(A), Math.Log(K), 0, Math.Log(step.Rates.MosquitoesPerPerson), 0]);
        return new FilariasisEstimate(new Estimate(x, Matrix<double>.Build.DenseOfDiagonalArray(variances)), carrierNoise, chronicNoise);
    }

    /// <summary>One year without a count.</summary>
    public FilariasisEstimate Predict(FilariasisEstimate known, double people, double peopleAfter)
    {
        var estimate = Bound(known.Estimate);
        var next = step.From(estimate.States(), people, peopleAfter);

        // People fall ill, are cured and die one at a time, which matters where they are few.
        var (A, K) = (Math.Exp(next[Carriers].Value), Math.Exp(next[Chronic].Value));
        var Q = Matrix<double>.Build.Dense(Size, Size);
        Q[Carriers, Carriers] =
            (CarrierDrift * CarrierDrift) + (DriftShare * known.CarrierNoise.Learnt.Variance) + (2 * step.Rates.Delta / (A + 1));
        Q[Chronic, Chronic] = (DriftShare * known.ChronicNoise.Learnt.Variance) + (2 * step.Rates.MuH / (K + 1));
        Q[Spread, Spread] = learnsBites ? SpreadDrift * SpreadDrift : 0;
        return new(estimate.Predict(next, Q).Limit(MostDeviations), known.CarrierNoise.AYearOn(), known.ChronicNoise.AYearOn());
    }

    /// <summary>
    /// Predicts and corrects. Chronic cases grow with the number of carriers and not with its logarithm, which one linearisation
    /// cannot follow while that number is known only within a factor of ten. So a wide estimate takes the year in parts.
    /// </summary>
    /// <param name="predict">Takes an estimate to the year of the counts.</param>
    public FilariasisEstimate Advance(
        FilariasisEstimate known, Func<FilariasisEstimate, FilariasisEstimate> predict, Count? carriers, Count? chronic)
    {
        var wider = known.Estimate.Variance(Carriers) >= known.Estimate.Variance(Chronic) ? Carriers : Chronic;
        var parts = known.Estimate.Variance(wider) > Narrow * Narrow ? GaussianSum.Split(known.Estimate, wider) : [(1, known.Estimate)];
        var (carrierNoise, chronicNoise) = (known.CarrierNoise, known.ChronicNoise);
        for (var i = 0; i < parts.Length; i++)
        {
            (parts[i].Estimate, carrierNoise, chronicNoise) = predict(known with { Estimate = parts[i].Estimate });
        }

        // A compartment that nobody counts jumps with the one that is counted, so that the jump starts no trend.
        if (chronic is { } k)
        {
            chronicNoise = Correct(parts, Chronic, k, chronicNoise, carrierNoise.IsCounted ? ChronicAlone : Both);
        }

        if (carriers is { } a)
        {
            carrierNoise = Correct(parts, Carriers, a, carrierNoise, chronicNoise.IsCounted ? CarriersAlone : Both);
        }

        return new FilariasisEstimate(Bound(GaussianSum.Merge(parts)), carrierNoise, chronicNoise);
    }

    /// <summary>A new boundary takes or brings cases with the people, in a proportion that is only a guess.</summary>
    public static FilariasisEstimate Rescale(FilariasisEstimate known, double factor)
    {
        var shift = Math.Log(factor);
        var moved = new Estimate(known.Estimate.Mean + (shift * Both), known.Estimate.Covariance);
        return known with { Estimate = moved.Loosen(Both, shift * shift) };
    }

    /// <summary>Corrects each part and its weight in place.</summary>
    private static CountNoise Correct(
        (double Weight, Estimate Estimate)[] parts, int level, Count count, CountNoise noise, Vector<double> direction)
    {
        var known = noise.Counted();
        var (surprise, excess, telling) = (0.0, 0.0, 0.0);
        foreach (ref var part in parts.AsSpan())
        {
            if (count.Status == MeasurementStatus.Break)
            {
                part.Estimate = LevelCorrection.Restart(part.Estimate, known.Measure(level, count, count.Value), direction);
                continue;
            }

            var measured = known.Measure(level, count, expected: Math.Exp(part.Estimate[level]));
            var correction = LevelCorrection.Of(part.Estimate, measured, direction, Jump);
            part = (part.Weight * correction.Likelihood, correction.Estimate);
            surprise += part.Weight * correction.Surprise;
            excess += part.Weight * correction.Excess;
            telling += part.Weight * correction.Telling;
        }

        var weight = parts.Sum(part => part.Weight);
        return noise.IsCounted && count.Status != MeasurementStatus.Break
            ? known.After(surprise / weight, excess / weight, telling / weight)
            : known with { Jumps = known.Jumps.Restarted() };
    }

    private static (CountNoise Noise, double Variance) First(int level, Count? count, CountNoise noise) => count is { } counted
        ? (noise.Counted(), Math.Min(noise.Counted().Measure(level, counted, counted.Value).R, FirstHidden * FirstHidden))
        : (noise, FirstHidden * FirstHidden);

    /// <summary>Keeps the state where the model makes sense, which a linearised correction knows nothing of.</summary>
    private Estimate Bound(Estimate estimate)
    {
        var x = estimate.Mean;
        var usual = Math.Log(step.Rates.MosquitoesPerPerson);
        x[Carriers] = Math.Clamp(x[Carriers], Math.Log(Fewest), Math.Log(Limits.Value));
        x[Chronic] = Math.Clamp(x[Chronic], Math.Log(Fewest), Math.Log(Limits.Value));
        x[Infected] = Math.Clamp(x[Infected], -1, 1);
        x[Mosquitoes] = Math.Clamp(x[Mosquitoes], usual - (3 * FirstMosquitoes), usual + (3 * FirstMosquitoes));
        x[Spread] = Math.Min(x[Spread], MostSpread);
        return new Estimate(x, estimate.Covariance).Limit(MostDeviations);
    }
}
