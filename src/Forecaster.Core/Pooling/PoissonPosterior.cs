using System.Numerics;
using System.Runtime.CompilerServices;
using Forecaster.Core.Counts;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Pooling;

/// <summary>A count, with what every member of a <see cref="PoissonBank"/> needs of it.</summary>
internal readonly struct PoissonCount(YearlyTotal total, double index)
{
    public double Count { get; } = total.Value;

    public double Index { get; } = index;

    /// <summary>A count alone puts the log rate near the logarithm of this, with this precision. The half keeps zero usable.</summary>
    public double Precision { get; } = total.Value + 0.5;

    public double LogRate { get; } = Math.Log(total.Value + 0.5);

    /// <summary>The log likelihood of the count at its own rate, but for a term that is the same at every rate.</summary>
    public double Saturated { get; } = total.Value > 0 ? total.Value * (Math.Log(total.Value) - 1) : 0;

    /// <summary>The variance of the log rate that follows from the count's stated standard error.</summary>
    public double Stated { get; } = total.StandardError > 0 ? Math.Log(1 + Math.Pow(total.StandardError / (1 + total.Value), 2)) : 0;
}

/// <summary>The log rate of some members given a count. Its mode is the prior mean + the prior variance × the pull.</summary>
internal struct PoissonPosterior(Vector<double> prior, Vector<double> variance, Vector<double> pull)
{
    // A member's score has the tails of Student's t with so many degrees of freedom, so that one outbreak does not rule it out for good.
    private const double ScoreTails = 5;

    public Vector<double> Pull = pull;

    /// <summary>The exponential of the mode, once it has been worked out.</summary>
    public Vector<double> Rate;

    public readonly Vector<double> Mode
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => prior + (variance * Pull);
    }

    /// <summary>The prior variance over the posterior one.</summary>
    public readonly Vector<double> Shrinkage
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector<double>.One + (variance * Rate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeNewtonStep(in PoissonCount y) => Pull += (new Vector<double>(y.Count) - Rate - Pull) / Shrinkage;

    /// <summary>The log predictive density of the count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<double> LogDensity(in PoissonCount y)
    {
        // −2 log density = (ν + 1) log(1 + deviance/ν) + log(shrinkage), and ν + 1 is 6, so that one logarithm serves.
        var deviance = ((new Vector<double>(y.Saturated) - (Mode * y.Count) + Rate) * 2) + (variance * Pull * Pull);
        var t = Vector<double>.One + (Vector.MaxNative(deviance, Vector<double>.Zero) * (1 / ScoreTails));
        var cube = t * t * t;
        return PortableMath.Log(Vector.MinNative(cube * cube * Shrinkage, new Vector<double>(double.MaxValue))) * -0.5;
    }
}
