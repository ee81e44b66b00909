using System.Numerics;
using System.Runtime.CompilerServices;
using Forecaster.Core.Counts;
using Forecaster.Core.Models.Auto;

namespace Forecaster.Core.Pooling;

/// <summary>
/// A bank of filters for one district's cases, each a dynamic Poisson model (West, Harrison and Migon, 1985):
/// <code>
/// count ~ Poisson(exp(level + γ index + scatter))     level′ = level + slope′ + noise     slope′ = φ slope + noise
/// </code>
/// The members differ in how fast the level moves, how much a year scatters, and whether they follow the family's index (γ = 1)
/// or have a slope of their own (γ = 0). They run side by side in SIMD vectors. The grid and the constants are judgements.
/// </summary>
internal sealed class PoissonBank
{
    public const int Members = 32;

    private const double SlopeDeviation = 0.015;
    private const double SlopeDamping = 0.97;

    // In standard deviations. See FirstGuess.
    private const double Clip = 8;

    // The standard deviations of the level's yearly step and of a year's scatter, on the log scale.
    private static readonly double[] Steps = [0.03, 0.1, 0.3, 0.8];
    private static readonly double[] Scatters = [0.07, 0.25, 0.7, 1.5];

    private static readonly double[] StepVariance = Row(member => Math.Pow(Steps[member % 4], 2));
    private static readonly double[] ScatterVariance = Row(member => Math.Pow(Scatters[member / 4 % 4], 2));
    private static readonly double[] FollowsIndex = Row(member => member / 16);
    private static readonly double[] SlopeVariance = Row(member => (1 - FollowsIndex[member]) * SlopeDeviation * SlopeDeviation);

    private readonly Lanes[] lanes = new Lanes[Members / Vector<double>.Count];

    /// <summary>Runs every member through a district's counts.</summary>
    /// <param name="forgetting">The share of a member's score that is kept from one year to the next.</param>
    /// <param name="family">It is given each year's scores, if there is one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PoissonBank(YearlyTotal[] history, FamilyIndex index, double forgetting, FamilyScores? family)
    {
        Span<PoissonPosterior> posteriors = stackalloc PoissonPosterior[lanes.Length];
        for (var t = 0; t < history.Length; t++)
        {
            var count = new PoissonCount(history[t], index.Log(history[t].Year));
            var years = t == 0 ? 0 : history[t].Year - history[t - 1].Year;
            for (var i = 0; i < lanes.Length; i++)
            {
                if (t == 0)
                {
                    lanes[i] = Lanes.Start(i * Vector<double>.Count);
                }

                for (var year = 0; year < years; year++)
                {
                    lanes[i].Predict(i * Vector<double>.Count);
                    lanes[i].Score *= forgetting;
                }
            }

            if (t > 0 && !history[t].IsBreak)
            {
                Correct(count, posteriors, family is null ? default : family.Add(history[t].Year));
                continue;
            }

            for (var i = 0; i < lanes.Length; i++)
            {
                lanes[i].ResetLevel(i * Vector<double>.Count, count);
            }
        }
    }

    /// <summary>
    /// The mean and standard deviation of the log rate in the years ahead, over the weighted members. It spends the bank.
    /// </summary>
    /// <param name="familyScores">The family's discounted mean score for each member.</param>
    /// <param name="index">The forecast of the family's index, for as many years as <paramref name="rates"/> has.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Ahead(FamilyConstants c, ReadOnlySpan<double> familyScores, ReadOnlySpan<LogPoint> index, Span<LogPoint> rates)
    {
        Span<Vector<double>> weights = stackalloc Vector<double>[lanes.Length];
        ComputeWeights(c, familyScores, weights);
        for (var year = 0; year < rates.Length; year++)
        {
            var (mean, square, deviation) = (Vector<double>.Zero, Vector<double>.Zero, Vector<double>.Zero);
            for (var i = 0; i < lanes.Length; i++)
            {
                var first = i * Vector<double>.Count;
                lanes[i].Predict(first);
                var follows = new Vector<double>(FollowsIndex, first);
                var log = lanes[i].Level + (follows * index[year].Median);
                var variance = lanes[i].LevelVariance + new Vector<double>(ScatterVariance, first)
                    + (follows * (index[year].Deviation * index[year].Deviation));
                (mean, square) = (mean + (weights[i] * log), square + (weights[i] * log * log));
                deviation += weights[i] * Vector.SquareRoot(variance);
            }

            // Standard deviations are averaged, and not variances, or a little weight on the wildest members would widen every interval.
            var (centre, within) = (Vector.Sum(mean), Vector.Sum(deviation));
            rates[year] = new(centre, Math.Sqrt((within * within) + Math.Max(Vector.Sum(square) - (centre * centre), 0)));
        }
    }

    private static double[] Row(Func<int, double> value) => [.. Enumerable.Range(0, Members).Select(value)];

    /// <summary>
    /// Laplace's approximation makes the posterior of the log rate Gaussian, and the correction then a Kalman one. Each step is taken for
    /// all members before the next, because one member's steps all wait on each other, and the processor can overlap those of several.
    /// </summary>
    /// <param name="familyScores">The members' scores for this count are added to it, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correct(in PoissonCount count, Span<PoissonPosterior> posteriors, Span<double> familyScores)
    {
        for (var i = 0; i < posteriors.Length; i++)
        {
            posteriors[i] = lanes[i].FirstGuess(i * Vector<double>.Count, count);
        }

        // One step of Newton's method towards the mode. More steps made no difference in backtests.
        FindRates(posteriors);
        foreach (ref var posterior in posteriors)
        {
            posterior.TakeNewtonStep(count);
        }

        FindRates(posteriors);
        for (var i = 0; i < posteriors.Length; i++)
        {
            lanes[i].Correct(posteriors[i]);
        }

        for (var i = 0; i < posteriors.Length; i++)
        {
            var score = posteriors[i].LogDensity(count);
            lanes[i].Score += score;
            if (!familyScores.IsEmpty)
            {
                var theirs = familyScores[(i * Vector<double>.Count)..];
                (new Vector<double>(theirs) + score).CopyTo(theirs);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FindRates(Span<PoissonPosterior> posteriors)
    {
        foreach (ref var posterior in posteriors)
        {
            posterior.Rate = PortableMath.Exp(posterior.Mode);
        }
    }

    /// <summary>A softmax of the district's own scores and the family's, so that the family's record chooses how much to smooth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeWeights(FamilyConstants c, ReadOnlySpan<double> familyScores, Span<Vector<double>> weights)
    {
        var (largest, sum) = (double.NegativeInfinity, 0.0);
        for (var i = 0; i < lanes.Length; i++)
        {
            var first = i * Vector<double>.Count;
            weights[i] = (lanes[i].Score * c.OwnEvidence) + (new Vector<double>(familyScores[first..]) * c.FamilyEvidence);
            for (var lane = 0; lane < Vector<double>.Count; lane++)
            {
                largest = Math.Max(largest, weights[i][lane]);
            }
        }

        foreach (ref var weight in weights)
        {
            sum += Vector.Sum(weight = PortableMath.Exp(weight - new Vector<double>(largest)));
        }

        foreach (ref var weight in weights)
        {
            weight /= sum;
        }
    }

    /// <summary>
    /// As many members as fit in one vector, one in each lane. <c>first</c> is the number of the member in the first lane.
    /// </summary>
    private struct Lanes
    {
        public Vector<double> Level, LevelVariance;

        /// <summary>The discounted sum of the log predictive densities of the counts.</summary>
        public Vector<double> Score;

        private Vector<double> slope, slopeVariance, covariance;

        /// <summary>The slope starts from its stationary distribution.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Lanes Start(int first) =>
            new() { slopeVariance = new Vector<double>(SlopeVariance, first) / (1 - (SlopeDamping * SlopeDamping)) };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void ResetLevel(int first, in PoissonCount y)
        {
            Level = new Vector<double>(y.LogRate) - (new Vector<double>(FollowsIndex, first) * y.Index);
            LevelVariance = new Vector<double>(ScatterVariance, first) + new Vector<double>((1 / y.Precision) + y.Stated);
            covariance = Vector<double>.Zero;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Predict(int first)
        {
            slope *= SlopeDamping;
            Level += slope;
            slopeVariance = (slopeVariance * (SlopeDamping * SlopeDamping)) + new Vector<double>(SlopeVariance, first);
            var damped = covariance * SlopeDamping;
            covariance = damped + slopeVariance;
            LevelVariance += damped + covariance + new Vector<double>(StepVariance, first);
        }

        /// <summary>The mean of the prior and the count's own logarithm, weighted by their precisions.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public PoissonPosterior FirstGuess(int first, in PoissonCount y)
        {
            var prior = Level + (new Vector<double>(FollowsIndex, first) * y.Index);
            var variance = LevelVariance + new Vector<double>(ScatterVariance, first) + new Vector<double>(y.Stated);

            // A count far beyond what a member allows is a jump, nearly all of which the level takes. If it was a slip, the next count
            // jumps back.
            var innovation = new Vector<double>(y.LogRate) - prior;
            var jump = Vector.MaxNative(
                (innovation * innovation * (1 / (Clip * Clip))) - variance - new Vector<double>(1 / y.Precision), Vector<double>.Zero) * 2;
            (LevelVariance, variance) = (LevelVariance + jump, variance + jump);
            return new(prior, variance, innovation * y.Precision / (Vector<double>.One + (variance * y.Precision)));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Correct(in PoissonPosterior posterior)
        {
            var precision = posterior.Rate / posterior.Shrinkage;
            (Level, slope) = (Level + (LevelVariance * posterior.Pull), slope + (covariance * posterior.Pull));
            slopeVariance -= covariance * covariance * precision;
            covariance -= LevelVariance * covariance * precision;
            LevelVariance -= LevelVariance * LevelVariance * precision;
        }
    }
}
