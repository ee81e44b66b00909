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
    private Mean groupError;
    private Mean groupsInside80;
    private Mean groupsInside95;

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

    /// <summary>The sum of the absolute errors of the sexes and ages, in percent of the true total.</summary>
    public double? GroupError => 100 * groupError.Value;

    public double? GroupCover80 => 100 * groupsInside80.Value;

    public double? GroupCover95 => 100 * groupsInside95.Value;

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
        interval.Add(Quantiles.Of(forecast).IntervalScore(count));
        var (logs, logCount) = (Quantiles.Of(forecast).OnLogScale(), Quantiles.Log(count));
        logAbsolute.Add(Math.Abs(logCount - logs.Median));
        logInterval.Add(logs.IntervalScore(logCount));
        inside80.Add(forecast.Lower80 <= count && count <= forecast.Upper80 ? 1 : 0);
        inside95.Add(forecast.Lower95 <= count && count <= forecast.Upper95 ? 1 : 0);
    }

    /// <summary>One year's sexes and ages.</summary>
    public void AddGroups(IReadOnlyList<ForecastPoint> forecasts, IReadOnlyList<double> counts)
    {
        groupError.AddRatio(forecasts.Zip(counts, (forecast, count) => Math.Abs(count - forecast.Value)).Sum(), counts.Sum());
        foreach (var (forecast, count) in forecasts.Zip(counts))
        {
            groupsInside80.Add(forecast.Lower80 <= count && count <= forecast.Upper80 ? 1 : 0);
            groupsInside95.Add(forecast.Lower95 <= count && count <= forecast.Upper95 ? 1 : 0);
        }
    }

    public void Add(Score other)
    {
        groupError.Add(other.groupError);
        groupsInside80.Add(other.groupsInside80);
        groupsInside95.Add(other.groupsInside95);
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
