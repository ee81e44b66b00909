using Forecaster.Contracts;

namespace Forecaster.Core.Models.Auto;

/// <summary>Pools the members' predictions into one forecast with its intervals.</summary>
internal static class BankForecast
{
    /// <summary>Cases cannot outnumber the people. A series that already does is counting something else, such as visits.</summary>
    public static double Ceiling(in Bank bank) =>
        bank.Population > 0 && bank.Population >= bank.LastCount ? bank.Population : double.PositiveInfinity;

    /// <summary>Fills in the years after the bank's. It leaves the bank at the last of them.</summary>
    public static void Ahead(in Bank bank, Span<LogPoint> years)
    {
        Span<double> weights = stackalloc double[Member.Count];
        Weigh(bank, weights);
        var (start, deviation) = (Pool(bank, weights).Mean, 0.0);
        foreach (ref var year in years)
        {
            bank.Predict();
            var (mean, variance) = Pool(bank, weights);
            var doubt = AutoConstants.ChangeDoubt * (mean - start);

            // No year is surer than the one before it.
            deviation = Math.Max(deviation, Math.Sqrt(variance + (doubt * doubt)));
            var sag = bank.Design.Constants.Sag * deviation * deviation / (1 + deviation);
            year = new LogPoint(Math.Max(start + Levelled(mean - start) - sag, 0), deviation);
        }
    }

    public static ForecastPoint Point(AutoConstants c, int year, LogPoint log, double ceiling)
    {
        var (centre, to80, to95) = (Math.Exp(log.Median), Math.Exp(c.Width80 * log.Deviation), Math.Exp(c.Width95 * log.Deviation));
        return Point(year, (centre / to95) - 1, (centre / to80) - 1, centre - 1, (centre * to80) - 1, (centre * to95) - 1, ceiling);
    }

    /// <summary>However long a count has stood still, even at zero, one more is never out of the question.</summary>
    public static ForecastPoint Point(
        int year, double lower95, double lower80, double value, double upper80, double upper95, double ceiling) =>
        IndicatorForecast.Point(year, lower95, lower80, value, upper80, Math.Max(upper95, Math.Round(value) + 1), ceiling);

    private static void Weigh(in Bank bank, Span<double> weights)
    {
        var design = bank.Design;
        var wildness = Math.Log(Math.Sqrt(bank.Noises[0]) / design.Constants.FirstNoise);
        var size = Math.Log((1 + bank.LastCount) / AutoConstants.MiddleCount);
        var largest = double.NegativeInfinity;
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = bank.LogWeights[i] + design.LogPrior[i]
                + (wildness * design.LogPriorByNoise[i]) + (size * design.LogPriorBySize[i]);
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
    private static (double Mean, double Variance) Pool(in Bank bank, ReadOnlySpan<double> weights)
    {
        var (mean, variance) = (0.0, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            mean += weights[i] * bank.Levels[i];
        }

        for (var i = 0; i < weights.Length; i++)
        {
            var apart = bank.Levels[i] - mean;
            variance += weights[i] * (bank.LevelVariances[i] + (bank.Design.CountShare[i] * bank.Noises[i]) + (apart * apart));
        }

        return (mean, variance);
    }

    private static double Levelled(double rise) =>
        rise > 0 ? rise / Math.Sqrt(1 + (rise * rise / (AutoConstants.MostRise * AutoConstants.MostRise))) : rise;
}
