using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// The state of <c>auto</c> for one series, changed in place without allocating. It is stored as it lies here,
/// in rows of one number for each <see cref="Member"/>. Vectors cannot be compiled ahead, so its steps are optimised at their first call.
/// </summary>
internal readonly ref struct Bank
{
    /// <summary>How many numbers a state has.</summary>
    public const int Size = MeanSize + CovarianceSize + LearntSize;

    private const int MeanSize = 3 * Member.Count;
    private const int CovarianceSize = 6 * Member.Count;
    private const int LearntSize = (2 * Member.Count) + 3;

    /// <summary>Copies a state into <paramref name="room"/>, which has <see cref="Size"/> numbers.</summary>
    /// <param name="state">Null for a series that has seen nothing.</param>
    public Bank(BankDesign design, ModelState? state, Span<double> room)
    {
        Design = design;
        Mean = room[..MeanSize];
        Covariance = room.Slice(MeanSize, CovarianceSize);
        Learnt = room.Slice(MeanSize + CovarianceSize, LearntSize);
        if (state is null)
        {
            room.Clear();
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

    /// <summary>Two rows, the noise's variance and the log weight, then the three numbers that the members share.</summary>
    public Span<double> Learnt { get; }

    public ReadOnlySpan<double> Levels => Mean[..Member.Count];

    public ReadOnlySpan<double> LevelVariances => Covariance[..Member.Count];

    public ReadOnlySpan<double> Noises => Learnt[..Member.Count];

    public ReadOnlySpan<double> LogWeights => Learnt.Slice(Member.Count, Member.Count);

    /// <summary>Whether the series has had a total.</summary>
    public bool IsStarted => Evidence > 0;

    public ref double LastCount => ref Learnt[^2];

    /// <summary>The region's last known population, for a series of cases. Zero where there is none.</summary>
    public ref double Population => ref Learnt[^1];

    /// <summary>How many years the members' noise rests on.</summary>
    private ref double Evidence => ref Learnt[^3];

    private double LeastNoise => (AutoConstants.NoiseFloor * AutoConstants.NoiseFloor) + (Design.Constants.Counting / (1 + LastCount));

    /// <summary>A state from its mean, covariance and what it has learnt, one after the other.</summary>
    public static ModelState FromValues(int year, ReadOnlySpan<double> all) =>
        new(year, [.. all[..MeanSize]], [.. all.Slice(MeanSize, CovarianceSize)], [.. all[^LearntSize..]]);

    /// <summary>The reverse of <see cref="FromValues"/>.</summary>
    public static double[] ToValues(ModelState state) => [.. state.Mean, .. state.Covariance, .. state.Learnt];

    public ModelState ToState(int year) => new(
        year,
        ImmutableCollectionsMarshal.AsImmutableArray(Mean.ToArray()),
        ImmutableCollectionsMarshal.AsImmutableArray(Covariance.ToArray()),
        ImmutableCollectionsMarshal.AsImmutableArray(Learnt.ToArray()));

    /// <summary>Moves every member on.</summary>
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

    /// <summary>Takes in the total of a year.</summary>
    /// <param name="ahead">How far that is from the year that the members have reached.</param>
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
            Rebase(y, statedVariance);
            return;
        }

        Evidence = (Design.Constants.NoiseMemory * Evidence) + 1;
        var (leastNoise, evidence) = (LeastNoise, Evidence);
        for (var first = 0; first < Member.Count; first += Vector<double>.Count)
        {
            var lanes = new Lanes(this, first);
            lanes.Predict(ahead);
            lanes.Correct(y, statedVariance, leastNoise, evidence);
            lanes.Store(this);
        }
    }

    private void Rebase(double y, double statedVariance)
    {
        for (var first = 0; first < Member.Count; first += Vector<double>.Count)
        {
            var lanes = new Lanes(this, first);
            if (!IsStarted)
            {
                // Small places move more, for their size, than large ones: by about the eighth root.
                lanes.Start(Math.Sqrt(Math.Sqrt(Math.Sqrt(AutoConstants.MiddleCount / (1 + LastCount)))));
            }

            lanes.Rebase(y, statedVariance, LeastNoise);
            lanes.Store(this);
        }

        Evidence = IsStarted ? Evidence : AutoConstants.FirstYears;
    }
}
