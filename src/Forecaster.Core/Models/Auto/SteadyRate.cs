namespace Forecaster.Core.Models.Auto;

/// <summary>A logarithm of cases, and the variance that Poisson noise gives it.</summary>
internal readonly record struct NoisyLog(int Year, double Value, double Variance);

/// <summary>
/// The hypothesis that a family's cases have one constant rate, and vary only by Poisson noise. The bank of <c>auto</c> learns its noise,
/// and would chase such a series. So its forecast is averaged with this one, by the odds that the record gives. The totals of real
/// diseases mostly rule the hypothesis out, and are left as they are. The constants are judgements.
/// </summary>
internal sealed class SteadyRate
{
    // With so many degrees of freedom, a record that fits perfectly gives even odds. They grow with the square of its length.
    private const double EvenOddsFreedom = 3;

    // The rate may still move by this share of the noise's variance a year, which a record would not show.
    private const double UnseenStep = 1.0 / 16;

    private readonly double mean;
    private readonly double noise;
    private readonly int years;

    public SteadyRate(IReadOnlyList<NoisyLog> record)
    {
        // A count's own variance is lower where the count is higher by chance, so they are all given the mean variance.
        years = record.Count;
        if (years >= 3)
        {
            (mean, noise) = (record.Average(one => one.Value), record.Average(one => one.Variance));
            Probability = Weigh(record);
        }
    }

    /// <summary>That the hypothesis holds.</summary>
    public double Probability { get; }

    /// <param name="ahead">The forecast of <c>auto</c> for the years after the record's last.</param>
    public LogPoint[] Blend(LogPoint[] ahead) => Probability == 0 ? ahead :
    [
        .. ahead.Select((year, i) => new LogPoint(
            double.Lerp(year.Median, mean, Probability),
            double.Lerp(year.Deviation, Math.Sqrt(noise * (1 + (1.0 / years) + (UnseenStep * (i + 1)))), Probability))),
    ];

    // The log likelihood ratios of two alternatives count against it: more scatter than Poisson's law allows, and a linear trend.
    // A record with less scatter than that allows is no chance either, so the trend is set against the smaller of the two variances.
    private double Weigh(IReadOnlyList<NoisyLog> record)
    {
        var (freedom, middle) = (record.Count - 1.0, record.Average(one => one.Year));
        var (squares, spread) = (record.Sum(one => Math.Pow(one.Value - mean, 2)), record.Sum(one => Math.Pow(one.Year - middle, 2)));
        var explained = Math.Pow(record.Sum(one => (one.Year - middle) * (one.Value - mean)), 2) / spread;
        var dispersion = Math.Max(squares / noise / freedom, 1);
        var scatter = freedom * (dispersion - 1 - Math.Log(dispersion)) / 2;
        var trend = explained > 0 ? Math.Max((explained / Math.Min(noise, squares / freedom) / 2) - 1, 0) : 0;
        return 1 / (1 + (Math.Exp(scatter + trend) * Math.Pow(EvenOddsFreedom / freedom, 2)));
    }
}
