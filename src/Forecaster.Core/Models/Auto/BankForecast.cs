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
    public static void Ahead(in Bank bank, Span<LogPoint> years)
    {
        Span<double> weights = stackalloc double[Member.Count];
        ComputeWeights(bank, weights);
        var (c, start, deviation) = (bank.Design.Constants, MixtureMoments(bank, weights).Mean, 0.0);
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
    private static void ComputeWeights(in Bank bank, Span<double> weights)
    {
        var design = bank.Design;
        var volatility = Math.Log(Math.Sqrt(bank.Noises[0]) / design.Constants.FirstNoise);
        var size = Math.Log((1 + bank.LastCount) / AutoConstants.MiddleCount);
        var largest = double.NegativeInfinity;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = bank.LogWeights[i] + design.LogPrior[i]
                + (volatility * design.LogPriorByNoise[i]) + (size * design.LogPriorBySize[i])
                + (bank.LogGap * size * design.LogPriorByGap[i]);
            largest = Math.Max(largest, weights[i]);
        }

        var sum = 0.0;
        foreach (ref var weight in weights)
        {
            sum += weight = Math.Exp(weight - largest);
        }

        foreach (ref var weight in weights)
        {
            weight /= sum;
        }
    }

    /// <summary>The mixture's moments of log(1 + count): the variance is the members' own plus that between them.</summary>
    private static (double Mean, double Variance) MixtureMoments(in Bank bank, ReadOnlySpan<double> weights)
    {
        var (mean, variance) = (0.0, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            mean += weights[i] * bank.Levels[i];
        }

        for (var i = 0; i < weights.Length; i++)
        {
            var distance = bank.Levels[i] - mean;
            variance += weights[i] * (bank.LevelVariances[i] + (bank.Design.CountShare[i] * bank.Noises[i]) + (distance * distance));
        }

        return (mean, variance);
    }

    /// <summary>Smoothly caps a rise in the logarithm at <see cref="AutoConstants.MaxLogRise"/>. A fall is left as it is.</summary>
    public static double Saturate(double rise) =>
        rise > 0 ? rise / Math.Sqrt(1 + (rise * rise / (AutoConstants.MaxLogRise * AutoConstants.MaxLogRise))) : rise;
}
