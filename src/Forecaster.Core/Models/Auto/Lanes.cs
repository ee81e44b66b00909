using System.Numerics;
using System.Runtime.CompilerServices;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// As many members as fit a vector, one to a lane, with the Kalman filter written out for their three states.
/// <code>
/// slope′ = φ slope + noise     drift′ = ρ drift + noise     level′ = level + slope′ + drift′ + noise     y = level + noise
/// </code>
/// No lane reads another and nothing is fused, so the bits do not depend on the vector's width.
/// </summary>
internal struct Lanes
{
    private readonly BankDesign design;
    private readonly int first;

    // The mean, the covariance by the initials of its row and column, and what is learnt beside the filter.
    private Vector<double> level, slope, drift;
    private Vector<double> ll, ls, ld, ss, sd, dd;
    private Vector<double> noise, logWeight;

    /// <param name="first">The member in the first lane.</param>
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

    /// <summary>What is believed before any count.</summary>
    /// <param name="size">Multiplies the first noise.</param>
    public void Start(double size)
    {
        var deviation = Load(design.FirstNoise) * size;
        noise = deviation * deviation;
        dd = new(design.Constants.FirstDrift * design.Constants.FirstDrift);
        ss = dd * (AutoConstants.FirstSlope * AutoConstants.FirstSlope);
    }

    /// <summary>The correction of a level about which nothing is known: it takes the count, and the growth learns nothing.</summary>
    public void Rebase(double y, double statedVariance, double leastNoise)
    {
        noise = Vector.Max(noise, new Vector<double>(leastNoise));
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

    /// <summary>Takes in y, then learns the noise and the weight from the innovation.</summary>
    /// <param name="statedVariance">That of y by the office's standard error.</param>
    /// <param name="leastNoise">The floor of the noise's variance for a count of this size.</param>
    /// <param name="evidence">How many years the noise rests on, this one included.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Correct(double y, double statedVariance, double leastNoise, double evidence)
    {
        var c = design.Constants;
        var (one, stated, countShare) = (Vector<double>.One, new Vector<double>(statedVariance), Load(design.CountShare));
        var R = (countShare * noise) + stated;
        var S = ll + R;
        var innovation = new Vector<double>(y) - level;
        var squared = innovation * innovation;

        // The variance that would bring the innovation within the clip goes to the count and the level, and none to the growth.
        var excess = Vector.Max((squared * (1 / (c.Clip * c.Clip))) - S, Vector<double>.Zero);
        Update(innovation, ll + ((one - countShare) * excess), R + (countShare * excess));

        // Student's t caps what one year can add. An innovation that is mostly stated error says little of the noise.
        var surprise = squared * (c.Tails + 1) / ((S * c.Tails) + squared);
        var gain = (S - stated) / (S * evidence);
        noise = Vector.Max(noise * (one + (gain * (surprise - one))), new Vector<double>(leastNoise));
        logWeight = (logWeight * AutoConstants.WeightMemory) - (PortableMath.Log(squared + (S * c.Tolerance)) * AutoConstants.Temper);
    }

    // The level's row is K R, a product, so an exact count leaves exact zeros there. The growth's block is a difference,
    // but each year's noise keeps it far above its rounding error.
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
