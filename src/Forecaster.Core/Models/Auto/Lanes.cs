using System.Numerics;
using System.Runtime.CompilerServices;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// The Kalman filter of a damped trend (Gardner and McKenzie, 1985) with a slowly damped drift, written out for its three states.
/// It runs as many of the bank's members as fit in a SIMD vector, one in each lane.
/// <code>
/// slope′ = φ slope + noise     drift′ = ρ drift + noise     level′ = level + slope′ + drift′ + noise     y = level + noise
/// </code>
/// No lane reads another and no multiply-add is fused, so the results do not depend on the vector's width.
/// </summary>
internal struct Lanes
{
    private readonly BankDesign design;
    private readonly int first;

    // The mean, then the covariance, then the noise variance and the log weight. Each entry of the covariance is named by the initials of
    // its row and column, so ls is that of the level and the slope.
    private Vector<double> level, slope, drift;
    private Vector<double> ll, ls, ld, ss, sd, dd;
    private Vector<double> noise, logWeight;

    /// <param name="first">The index of the member in the first lane.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes(in Bank bank, int first)
    {
        (design, this.first) = (bank.Design, first);
        (level, slope, drift) = (Load(bank.Mean, 0), Load(bank.Mean, 1), Load(bank.Mean, 2));
        (ll, ls, ld) = (Load(bank.Covariance, 0), Load(bank.Covariance, 1), Load(bank.Covariance, 2));
        (ss, sd, dd) = (Load(bank.Covariance, 3), Load(bank.Covariance, 4), Load(bank.Covariance, 5));
        (noise, logWeight) = (Load(bank.Learnt, 0), Load(bank.Learnt, 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(in Bank bank)
    {
        Store(bank.Mean, 0, level, slope, drift);
        Store(bank.Covariance, 0, ll, ls, ld);
        Store(bank.Covariance, 3, ss, sd, dd);
        noise.CopyTo(bank.Learnt[first..]);
        logWeight.CopyTo(bank.Learnt[(Member.Count + first)..]);
    }

    /// <summary>Sets the prior, before any count.</summary>
    /// <param name="size">Multiplies the prior standard deviation of the noise.</param>
    public void Start(double size)
    {
        var deviation = Load(design.FirstNoise) * size;
        noise = deviation * deviation;
        dd = new(design.Constants.FirstDrift * design.Constants.FirstDrift);
        ss = dd * (AutoConstants.SlopeDeviationRatio * AutoConstants.SlopeDeviationRatio);
    }

    /// <summary>
    /// The correction under a diffuse prior for the level, at a first count or a break. The level is set to the count, and the slope and
    /// the drift do not change.
    /// </summary>
    public void ResetLevel(double y, double statedVariance, double minNoise)
    {
        noise = Vector.Max(noise, new Vector<double>(minNoise));
        level = new(y);
        ll = (Load(design.CountShare) * noise) + new Vector<double>(statedVariance);
        ls = ld = Vector<double>.Zero;
    }

    /// <summary>For each year, x⁻ = A x and P⁻ = A P Aᵀ + Q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Predict(int years)
    {
        var (phi, rho) = (Load(design.Damping), AutoConstants.DriftDamping);
        for (var year = 0; year < years; year++)
        {
            slope *= phi;
            drift *= rho;
            level += slope + drift;

            ss = (phi * phi * ss) + (Load(design.SlopeShare) * noise);
            sd = phi * sd * rho;
            dd = (dd * (rho * rho)) + (noise * design.Constants.DriftNoise);
            var (withSlope, withDrift) = (phi * ls, ld * rho);
            ls = withSlope + ss + sd;
            ld = withDrift + sd + dd;
            ll += withSlope + withDrift + ls + ld + (Load(design.LevelShare) * noise);
        }
    }

    /// <summary>The Kalman correction with y. The innovation then updates the noise variance and the member's log weight.</summary>
    /// <param name="statedVariance">The variance of y that follows from the count's stated standard error.</param>
    /// <param name="minNoise">The floor on the noise variance for a count of this size.</param>
    /// <param name="effectiveYears">The effective number of years that the noise estimate rests on, including this one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Correct(double y, double statedVariance, double minNoise, double effectiveYears)
    {
        var c = design.Constants;
        var (one, stated, countShare) = (Vector<double>.One, new Vector<double>(statedVariance), Load(design.CountShare));
        var R = (countShare * noise) + stated;
        var S = ll + R;
        var innovation = new Vector<double>(y) - level;
        var squared = innovation * innovation;

        // For an outlier, the innovation's variance is inflated until the innovation is only Clip standard deviations. The extra variance
        // is shared between the measurement and the level, so that an outlier hardly moves the slope or the drift.
        var excess = Vector.Max((squared * (1 / (c.Clip * c.Clip))) - S, Vector<double>.Zero);
        Update(innovation, ll + ((one - countShare) * excess), R + (countShare * excess));

        // The normalised innovation squared is down-weighted as under Student's t, which caps what one year can add to the noise. The gain
        // is lower where the count's stated error explains most of the innovation.
        var robustSquare = squared * (c.Tails + 1) / ((S * c.Tails) + squared);
        var gain = (S - stated) / (S * effectiveYears);
        noise = Vector.Max(noise * (one + (gain * (robustSquare - one))), new Vector<double>(minNoise));
        logWeight = (logWeight * AutoConstants.WeightForgetting)
            - (PortableMath.Log(squared + (S * c.Tolerance)) * AutoConstants.WeightTempering);
    }

    // The Joseph form is not needed here. The level's row of the covariance is computed as the product K R, so an exact count leaves exact
    // zeros. The block of the slope and the drift is a difference, but each year's noise keeps it far above its rounding error.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Update(Vector<double> innovation, Vector<double> levelVariance, Vector<double> R)
    {
        var inverse = Vector<double>.One / (levelVariance + R);
        var (levelGain, slopeGain, driftGain) = (levelVariance * inverse, ls * inverse, ld * inverse);
        level += levelGain * innovation;
        slope += slopeGain * innovation;
        drift += driftGain * innovation;
        ss -= slopeGain * ls;
        sd -= slopeGain * ld;
        dd -= driftGain * ld;
        (ll, ls, ld) = (levelGain * R, slopeGain * R, driftGain * R);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector<double> Load(ReadOnlySpan<double> rows, int row = 0) => new(rows[((row * Member.Count) + first)..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Store(Span<double> rows, int row, Vector<double> a, Vector<double> b, Vector<double> c)
    {
        a.CopyTo(rows[((row * Member.Count) + first)..]);
        b.CopyTo(rows[(((row + 1) * Member.Count) + first)..]);
        c.CopyTo(rows[(((row + 2) * Member.Count) + first)..]);
    }
}
