using Forecaster.Contracts;

namespace Forecaster.Core.Models.Auto;

/// <summary>Pools the members' predictions into one forecast with its intervals.</summary>
internal sealed class BankForecast(AutoConstants c)
{
    /// <summary>The years after the origin. It leaves the bank at the last of them.</summary>
    public ForecastPoint[] Points(in Bank bank, int origin, int horizon)
    {
        Span<double> weights = stackalloc double[Member.Count];
        Weigh(bank, weights);
        var start = Pool(bank, weights).Mean;

        // Cases cannot outnumber the people. A series that already does is counting something else, such as visits.
        var ceiling = bank.Population > 0 && bank.Population >= bank.LastCount ? bank.Population : double.PositiveInfinity;
        var points = new ForecastPoint[horizon];
        var deviation = 0.0;
        for (var i = 0; i < horizon; i++)
        {
            bank.Predict();
            var (mean, variance) = Pool(bank, weights);
            var doubt = AutoConstants.ChangeDoubt * (mean - start);

            // No year is surer than the one before it.
            deviation = Math.Max(deviation, Math.Sqrt(variance + (doubt * doubt)));
            var sag = AutoConstants.Sag * deviation * deviation / (1 + deviation);
            points[i] = Point(origin + 1 + i, start + Levelled(mean - start) - sag, deviation, ceiling);
        }

        return points;
    }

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

    private ForecastPoint Point(int year, double median, double deviation, double ceiling)
    {
        var (centre, to80, to95) = (Math.Exp(Math.Max(median, 0)), Math.Exp(c.Width80 * deviation), Math.Exp(c.Width95 * deviation));
        var value = centre - 1;

        // However long a count has stood still, even at zero, one more is never out of the question.
        var upper95 = Math.Max((centre * to95) - 1, Math.Round(value) + 1);
        return IndicatorForecast.Point(year, (centre / to95) - 1, (centre / to80) - 1, value, (centre * to80) - 1, upper95, ceiling);
    }
}
