using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// The bank of Kalman filters of <c>auto</c> for one series, updated in place without allocating. It is stored in the layout that it has
/// here: rows with one number for each <see cref="Member"/>. Code that uses <see cref="Vector{T}"/> cannot be compiled ahead of time, so
/// the hot methods are marked for full optimisation at their first call.
/// </summary>
internal readonly ref struct Bank
{
    /// <summary>How many numbers a state has.</summary>
    public const int Size = MeanSize + CovarianceSize + LearntSize;

    private const int MeanSize = 3 * Member.Count;
    private const int CovarianceSize = 6 * Member.Count;
    private const int LearntSize = (2 * Member.Count) + 4;

    /// <summary>Copies a state into <paramref name="buffer"/>, which has <see cref="Size"/> numbers.</summary>
    /// <param name="state">Null for a series that has seen nothing.</param>
    public Bank(BankDesign design, ModelState? state, Span<double> buffer)
    {
        Design = design;
        Mean = buffer[..MeanSize];
        Covariance = buffer.Slice(MeanSize, CovarianceSize);
        Learnt = buffer.Slice(MeanSize + CovarianceSize, LearntSize);
        if (state is null)
        {
            buffer.Clear();
            return;
        }

        // A short array would be copied without complaint, and the rest read as zeros.
        if ((state.Mean.Length, state.Covariance.Length, state.Learnt.Length) != (MeanSize, CovarianceSize, LearntSize))
        {
            throw new InvalidDataException("the stored state is damaged: it does not have the size of a state of auto");
        }

        state.Mean.CopyTo(Mean);
        state.Covariance.CopyTo(Covariance);
        state.Learnt.CopyTo(Learnt);
    }

    public BankDesign Design { get; }

    /// <summary>Three rows: level, slope and drift.</summary>
    public Span<double> Mean { get; }

    /// <summary>Six rows: the upper triangle, row by row.</summary>
    public Span<double> Covariance { get; }

    /// <summary>
    /// Two rows, the noise variance and the log weight. Then come four numbers that the members share: the usual gap between counts,
    /// the weight of the noise estimate, the last count and the population.
    /// </summary>
    public Span<double> Learnt { get; }

    public ReadOnlySpan<double> Levels => Mean[..Member.Count];

    public ReadOnlySpan<double> LevelVariances => Covariance[..Member.Count];

    public ReadOnlySpan<double> Noises => Learnt[..Member.Count];

    public ReadOnlySpan<double> LogWeights => Learnt.Slice(Member.Count, Member.Count);

    /// <summary>Whether the series has had a total.</summary>
    public bool IsStarted => EffectiveYears > 0;

    /// <summary>A running mean of the logarithm of the years between counts. It is zero for a series that is counted every year.</summary>
    public ref double LogGap => ref Learnt[^4];

    public ref double LastCount => ref Learnt[^2];

    /// <summary>The region's last known population, for a series of cases. Zero where there is none.</summary>
    public ref double Population => ref Learnt[^1];

    /// <summary>The effective number of years that the members' noise estimates rest on.</summary>
    private ref double EffectiveYears => ref Learnt[^3];

    private double MinNoise => (AutoConstants.NoiseFloor * AutoConstants.NoiseFloor) + (Design.Constants.Counting / (1 + LastCount));

    /// <summary>Builds a state from one array that holds its mean, its covariance and its learnt values, in that order.</summary>
    public static ModelState FromValues(int year, ReadOnlySpan<double> all) =>
        new(year, [.. all[..MeanSize]], [.. all.Slice(MeanSize, CovarianceSize)], [.. all[^LearntSize..]]);

    /// <summary>The reverse of <see cref="FromValues"/>.</summary>
    public static double[] ToValues(ModelState state) => [.. state.Mean, .. state.Covariance, .. state.Learnt];

    public ModelState ToState(int year) => new(
        year,
        ImmutableCollectionsMarshal.AsImmutableArray(Mean.ToArray()),
        ImmutableCollectionsMarshal.AsImmutableArray(Covariance.ToArray()),
        ImmutableCollectionsMarshal.AsImmutableArray(Learnt.ToArray()));

    /// <summary>The prediction step of every member, for a number of years.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(int years = 1)
    {
        for (var first = 0; first < Member.Count; first += Vector<double>.Count)
        {
            var lanes = new Lanes(this, first);
            lanes.Predict(years);
            lanes.Store(this);
        }
    }

    /// <summary>Predicts up to the year of a count, and corrects every member with it.</summary>
    /// <param name="ahead">The number of years from the bank's current year to the count's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(in Count count, int ahead = 0)
    {
        var y = PortableMath.Log(1 + count.Value);

        // The variance of the logarithm of a log-normal count with this standard error.
        var relativeError = count.StandardError > 0 ? count.StandardError / (1 + count.Value) : 0;
        var statedVariance = relativeError > 0 ? PortableMath.Log(1 + (relativeError * relativeError)) : 0;
        LastCount = count.Value;
        if (!IsStarted || count.Status == MeasurementStatus.Break)
        {
            Predict(IsStarted ? ahead : 0);
            ResetLevel(y, statedVariance);
            return;
        }

        EffectiveYears = (Design.Constants.NoiseMemory * EffectiveYears) + 1;
        LogGap = (LogGap + (ahead > 1 ? PortableMath.Log(ahead) : 0)) / 2;
        var (minNoise, effectiveYears) = (MinNoise, EffectiveYears);
        for (var first = 0; first < Member.Count; first += Vector<double>.Count)
        {
            var lanes = new Lanes(this, first);
            lanes.Predict(ahead);
            lanes.Correct(y, statedVariance, minNoise, effectiveYears);
            lanes.Store(this);
        }
    }

    private void ResetLevel(double y, double statedVariance)
    {
        for (var first = 0; first < Member.Count; first += Vector<double>.Count)
        {
            var lanes = new Lanes(this, first);
            if (!IsStarted)
            {
                // Small places vary more for their size, so the initial noise scales with the inverse eighth root of the count.
                lanes.Start(Math.Sqrt(Math.Sqrt(Math.Sqrt(AutoConstants.MiddleCount / (1 + LastCount)))));
            }

            lanes.ResetLevel(y, statedVariance, MinNoise);
            lanes.Store(this);
        }

        EffectiveYears = IsStarted ? EffectiveYears : AutoConstants.NoisePriorYears;
    }
}
