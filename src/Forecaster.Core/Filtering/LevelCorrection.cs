using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Forecaster.Core.Filtering;

/// <summary>The correction of one state, the logarithm of a level, by a count that may be a jump.</summary>
/// <param name="Surprise">The squared innovation over its variance, at most that of a jump. It averages 1 where the noise is right.</param>
/// <param name="Likelihood">The density of the count, with the heavy tails that jumps give it.</param>
/// <param name="Excess">What the squared innovation has beyond that of the largest step that is no jump.</param>
/// <param name="Telling">From 1 for an exact count to 0 for one whose own error explains all.</param>
internal readonly record struct LevelCorrection(Estimate Estimate, double Surprise, double Likelihood, double Excess, double Telling)
{
    // Large beside any year's change, so that the count sets the level outright.
    private const double Unknown = 1e4;

    // A level has to start somewhere, however large an error the count claims.
    private const double MostFirstVariance = 9;

    // About one year in fifty has a jump, typically of a third.
    private const double JumpChance = 0.02;
    private const double JumpSize = 0.3;

    /// <summary>An innovation past <paramref name="jump"/> deviations moves the level, and says little about any rate.</summary>
    /// <param name="direction">How the states move when the level jumps.</param>
    public static LevelCorrection Of(Estimate estimate, LevelCount count, Vector<double> direction, double jump)
    {
        var innovation = count.Z - estimate[count.State];
        var S = estimate.Variance(count.State) + count.R;
        var surprise = innovation * innovation / S;
        var loosened = surprise > jump * jump ? estimate.Loosen(direction, S * surprise) : estimate;
        var likelihood = Normal.PDF(0, Math.Sqrt(S), innovation) + (JumpChance * Cauchy.PDF(0, JumpSize + Math.Sqrt(S), innovation));

        // As far as the office's own error explains an innovation, it says nothing of the noise that is learnt.
        var telling = 1 - (count.StatedVariance / S);
        var usual = Math.Min(surprise, jump * jump);
        return new(Measure(loosened, count, count.R), 1 + (telling * (usual - 1)), likelihood, S * (surprise - usual), telling);
    }

    /// <summary>A first count or a break, which sets the level and says nothing about rates or noise.</summary>
    public static Estimate Restart(Estimate estimate, LevelCount count, Vector<double> direction)
    {
        var moved = new Estimate(estimate.Mean + ((count.Z - estimate[count.State]) * direction), estimate.Covariance);
        return Measure(moved.Loosen(direction, Unknown), count, Math.Min(count.R, MostFirstVariance));
    }

    private static Estimate Measure(Estimate estimate, LevelCount count, double R)
    {
        var H = Matrix<double>.Build.Dense(1, estimate.Size);
        H[0, count.State] = 1;
        return KalmanFilter.Correct(estimate, [count.Z], H, Matrix<double>.Build.Dense(1, 1, R));
    }
}

/// <summary>A count as a measurement of one state.</summary>
/// <param name="Z">Its logarithm.</param>
/// <param name="Variance">The error that the model expects of it.</param>
/// <param name="RelativeError">The standard error that the office gave, as a share of the count.</param>
internal readonly record struct LevelCount(int State, double Z, double Variance, double RelativeError)
{
    public double StatedVariance => RelativeError * RelativeError;

    public double R => Variance + StatedVariance;
}
