using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>A robust Kalman correction of one state, the log of a level, by a count that may be a jump (a level shift).</summary>
/// <param name="NormalizedSquare">
/// The normalised innovation squared (NIS): the squared innovation over its variance, capped at the jump threshold. It averages 1 when the
/// noise is right.
/// </param>
/// <param name="Likelihood">The density of the count: a normal one, plus a Cauchy tail for jumps.</param>
/// <param name="Excess">The part of the squared innovation that lies beyond the jump threshold. It is zero if there was no jump.</param>
/// <param name="Reliability">
/// The share of the innovation's variance that is not the count's stated standard error. It is 1 for an exact count, and near 0 for one
/// whose own error explains everything.
/// </param>
internal readonly record struct LevelCorrection(
    Estimate Estimate, double NormalizedSquare, double Likelihood, double Excess, double Reliability)
{
    // A diffuse prior: this variance is so large beside a year's change that the count sets the level outright.
    private const double DiffuseVariance = 1e4;

    // The cap on the measurement variance of a first count or a break, which must set the level however large its stated error.
    private const double MaxRestartVariance = 9;

    // These are judgements: about one year in fifty has a jump, and a typical jump is about a third.
    private const double JumpProbability = 0.02;
    private const double JumpScale = 0.3;

    /// <summary>
    /// Corrects with a count. If the innovation is beyond <paramref name="jumpThreshold"/> standard deviations, the covariance is first
    /// inflated, so that the count moves the level and hardly changes any rate.
    /// </summary>
    /// <param name="direction">How the states move when the level jumps.</param>
    public static LevelCorrection Of(Estimate estimate, LevelMeasurement count, Vector<double> direction, double jumpThreshold)
    {
        var innovation = count.Z - estimate[count.State];
        var S = estimate.Variance(count.State) + count.R;
        var normalizedSquare = innovation * innovation / S;
        var inflated = normalizedSquare > jumpThreshold * jumpThreshold ? estimate.Inflate(direction, S * normalizedSquare) : estimate;
        var likelihood = Normal.PDF(0, Math.Sqrt(S), innovation) + (JumpProbability * Cauchy.PDF(0, JumpScale + Math.Sqrt(S), innovation));

        // To the extent that the count's stated error explains the innovation, the innovation says nothing about the model's noise.
        var reliability = 1 - (count.StatedVariance / S);
        var capped = Math.Min(normalizedSquare, jumpThreshold * jumpThreshold);
        return new(
            Measure(inflated, count, count.R), 1 + (reliability * (capped - 1)), likelihood, S * (normalizedSquare - capped), reliability);
    }

    /// <summary>Sets the level from a first count or a break, without changing the estimates of the rates or the noise.</summary>
    public static Estimate Restart(Estimate estimate, LevelMeasurement count, Vector<double> direction)
    {
        var moved = new Estimate(estimate.Mean + ((count.Z - estimate[count.State]) * direction), estimate.Covariance);
        return Measure(moved.Inflate(direction, DiffuseVariance), count, Math.Min(count.R, MaxRestartVariance));
    }

    private static Estimate Measure(Estimate estimate, LevelMeasurement count, double R)
    {
        var H = Matrix<double>.Build.Dense(1, estimate.Size);
        H[0, count.State] = 1;
        return KalmanFilter.Correct(estimate, [count.Z], H, Matrix<double>.Build.Dense(1, 1, R));
    }
}

/// <summary>A count as a measurement of one state.</summary>
/// <param name="Z">The logarithm of the count.</param>
/// <param name="Variance">The measurement variance that the model assumes.</param>
/// <param name="RelativeError">The standard error that the office gave, as a share of the count.</param>
internal readonly record struct LevelMeasurement(int State, double Z, double Variance, double RelativeError)
{
    public double StatedVariance => RelativeError * RelativeError;

    public double R => Variance + StatedVariance;
}
