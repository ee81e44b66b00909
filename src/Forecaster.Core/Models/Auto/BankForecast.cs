using System.Numerics;
using System.Runtime.CompilerServices;
using Forecaster.Core.Distributions;

namespace Forecaster.Core.Models.Auto;

/// <summary>Combines the members' predictions into one distribution, by the moments of their weighted mixture.</summary>
internal static class BankForecast
{
    /// <summary>
    /// The cap on a forecast of cases, which is the population. A series that already exceeds it is counting something else, such as
    /// visits, and has no cap.
    /// </summary>
    public static double Ceiling(in Bank bank) =>
        bank.Population > 0 && bank.Population >= bank.LastCount ? bank.Population : double.PositiveInfinity;

    /// <summary>
    /// Fills <paramref name="years"/> with the forecast for the years after the bank's, and leaves the bank at the last of them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Ahead(in Bank bank, Span<LogPoint> years)
    {
        Span<double> weights = stackalloc double[Member.Count];
        ComputeWeights(bank, weights);
        var (c, start, deviation) = (bank.Design.Constants, MixtureMean(bank, weights), 0.0);
        for (var i = 0; i < years.Length; i++)
        {
            bank.Predict();
            var (mean, variance) = MixtureMoments(bank, weights);
            var changeDeviation = AutoConstants.RelativeChangeError * (mean - start);

            // The standard deviation never shrinks as the horizon grows.
            deviation = Math.Max(deviation, Math.Sqrt(variance + (changeDeviation * changeDeviation)));
            var medianCorrection = c.MedianCorrection * deviation * deviation / (1 + deviation);
            years[i] = new LogPoint(Math.Max(start + Saturate(mean - start) - medianCorrection, 0), deviation);
        }
    }

    public static Distribution ToDistribution(AutoConstants c, LogPoint log, double ceiling) =>
        new IntervalShape(c.Width80, c.Width95).OnLogScale(log.Median, log.Deviation, ceiling).WithRoomForOneMore();

    /// <summary>The members' weights: a softmax of each one's past score plus its log prior for a series of this noise and size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ComputeWeights(in Bank bank, Span<double> weights)
    {
        var design = bank.Design;
        var volatility = Math.Log(Math.Sqrt(bank.Noises[0]) / design.Constants.FirstNoise);
        var size = Math.Log((1 + bank.LastCount) / AutoConstants.MiddleCount);
        for (var i = 0; i < weights.Length; i += Vector<double>.Count)
        {
            var score = Load(bank.LogWeights, i) + Load(design.LogPrior, i)
                + (volatility * Load(design.LogPriorByNoise, i)) + (size * Load(design.LogPriorBySize, i))
                + (bank.LogGap * size * Load(design.LogPriorByGap, i));
            score.CopyTo(weights[i..]);
        }

        var (largest, sum) = (double.NegativeInfinity, 0.0);
        foreach (var score in weights)
        {
            largest = double.MaxNative(largest, score);
        }

        for (var i = 0; i < weights.Length; i += Vector<double>.Count)
        {
            PortableMath.Exp(Load(weights, i) - new Vector<double>(largest)).CopyTo(weights[i..]);
        }

        foreach (var weight in weights)
        {
            sum += weight;
        }

        for (var i = 0; i < weights.Length; i += Vector<double>.Count)
        {
            (Load(weights, i) / sum).CopyTo(weights[i..]);
        }
    }

    /// <summary>The mixture's moments of log(1 + count): the variance is the members' own plus that between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Mean, double Variance) MixtureMoments(in Bank bank, ReadOnlySpan<double> weights)
    {
        var (mean, variance) = (new Vector<double>(MixtureMean(bank, weights)), Vector<double>.Zero);
        for (var i = 0; i < weights.Length; i += Vector<double>.Count)
        {
            var distance = Load(bank.Levels, i) - mean;
            var own = Load(bank.LevelVariances, i) + (Load(bank.Design.CountShare, i) * Load(bank.Noises, i));
            variance += Load(weights, i) * (own + (distance * distance));
        }

        return (mean[0], Vector.Sum(variance));
    }

    // Summed one member at a time, so that the value does not depend on the width of a machine's vectors.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double MixtureMean(in Bank bank, ReadOnlySpan<double> weights)
    {
        var levels = bank.Levels;
        var mean = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            mean += weights[i] * levels[i];
        }

        return mean;
    }

    /// <summary>The values of as many members as fit in a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> members, int first) => new(members[first..]);

    /// <summary>Smoothly caps a rise in the logarithm at <see cref="AutoConstants.MaxLogRise"/>. A fall is left as it is.</summary>
    public static double Saturate(double rise) =>
        rise > 0 ? rise / Math.Sqrt(1 + (rise * rise / (AutoConstants.MaxLogRise * AutoConstants.MaxLogRise))) : rise;
}
