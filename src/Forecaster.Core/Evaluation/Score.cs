using Forecaster.Contracts;

namespace Forecaster.Core.Evaluation;

/// <summary>The errors of some forecasts. It keeps sums, so scores add up across horizons and series. A mean of nothing is null.</summary>
internal sealed class Score
{
    private Mean absolute;
    private Mean squared;
    private Mean relative;
    private Mean scaled;
    private Mean interval;
    private Mean logAbsolute;
    private Mean logInterval;
    private Mean inside80;
    private Mean inside95;

    public long Forecasts => absolute.Count;

    public double? Mae => absolute.Value;

    /// <summary>In percent. Counts of zero are left out.</summary>
    public double? Mape => 100 * relative.Value;

    public double? Rmse => squared.Value is { } mean ? Math.Sqrt(mean) : null;

    /// <summary>The error over the series' mean yearly change up to the origin. Series that had never changed are left out.</summary>
    public double? Mase => scaled.Value;

    /// <summary>The weighted interval score of the median and both intervals, in counts.</summary>
    public double? Wis => interval.Value;

    /// <summary><see cref="Mae"/> on the scale 100 log(1 + count), where a hamlet weighs as much as a country.</summary>
    public double? LogMae => 100 * logAbsolute.Value;

    /// <summary><see cref="Wis"/> on the scale 100 log(1 + count).</summary>
    public double? LogWis => 100 * logInterval.Value;

    /// <summary>The percentage of counts inside the 80% interval, ends included.</summary>
    public double? Cover80 => 100 * inside80.Value;

    public double? Cover95 => 100 * inside95.Value;

    public static Score Sum(IEnumerable<Score> scores)
    {
        var sum = new Score();
        foreach (var score in scores)
        {
            sum.Add(score);
        }

        return sum;
    }

    /// <param name="yearlyChange">The scale of <see cref="Mase"/>.</param>
    public void Add(ForecastPoint forecast, double count, double yearlyChange)
    {
        var error = Math.Abs(count - forecast.Value);
        absolute.Add(error);
        squared.Add(error * error);
        relative.AddRatio(error, count);
        scaled.AddRatio(error, yearlyChange);
        interval.Add(IntervalScore(forecast, count, static value => value));
        logAbsolute.Add(Math.Abs(Log(count) - Log(forecast.Value)));
        logInterval.Add(IntervalScore(forecast, count, Log));
        inside80.Add(forecast.Lower80 <= count && count <= forecast.Upper80 ? 1 : 0);
        inside95.Add(forecast.Lower95 <= count && count <= forecast.Upper95 ? 1 : 0);
    }

    public void Add(Score other)
    {
        absolute.Add(other.absolute);
        squared.Add(other.squared);
        relative.Add(other.relative);
        scaled.Add(other.scaled);
        interval.Add(other.interval);
        logAbsolute.Add(other.logAbsolute);
        logInterval.Add(other.logInterval);
        inside80.Add(other.inside80);
        inside95.Add(other.inside95);
    }

    private static double Log(double count) => Math.Log(1 + count);

    // (|y − median|/2 + Σ (α/2 · width + how far y lies outside)) / 2.5, over the intervals of α = 0.2 and 0.05.
    private static double IntervalScore(ForecastPoint forecast, double count, Func<double, double> scale)
    {
        var y = scale(count);
        return ((Math.Abs(y - scale(forecast.Value)) / 2)
            + Penalty(0.2, scale(forecast.Lower80), scale(forecast.Upper80))
            + Penalty(0.05, scale(forecast.Lower95), scale(forecast.Upper95))) / 2.5;

        double Penalty(double alpha, double lower, double upper) =>
            (alpha / 2 * (upper - lower)) + Math.Max(lower - y, 0) + Math.Max(y - upper, 0);
    }

    private struct Mean
    {
        private double sum;

        public long Count { get; private set; }

        public readonly double? Value => Count > 0 ? sum / Count : null;

        public void Add(double value) => (sum, Count) = (sum + value, Count + 1);

        public void Add(Mean other) => (sum, Count) = (sum + other.sum, Count + other.Count);

        public void AddRatio(double value, double divisor)
        {
            if (divisor > 0)
            {
                Add(value / divisor);
            }
        }
    }
}
