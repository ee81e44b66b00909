namespace Forecaster.Core.Pooling;

/// <summary>How large a family's errors one year ahead have been for their deviations, and so how much to widen its intervals.</summary>
/// <param name="largestError">In deviations. A larger error counts as this.</param>
/// <param name="usualError">The mean error, in deviations, of a family whose intervals hold.</param>
/// <param name="priorYears">How many years of usual errors the record starts from.</param>
/// <param name="fading">How fast the scale factor fades with the horizon. The errors of cases are mostly their own year's.</param>
/// <param name="noisePooling">How far a series' deviation is drawn toward that of siblings of its size.</param>
internal sealed class IntervalCalibration(double largestError, double usualError, double priorYears, double fading, double noisePooling)
{
    private const double Memory = 0.95;

    // The record is of a few years, in which a census or an outbreak moved all districts at once. So it is not believed in full.
    private const double Credibility = 0.7;

    // With this many series, a year's evidence has half its weight.
    private const double HalfFamily = 5;

    // A count of zero that was forecast as zero says nothing of the deviation. This is log(1 + ½).
    private const double ZeroMedian = 0.4;

    private double errors;
    private double years;

    public static IntervalCalibration ForPeople() => new(largestError: 6, usualError: 0.88, priorYears: 1, fading: 0, noisePooling: 0);

    public static IntervalCalibration ForCases() => new(largestError: 2, usualError: 0.95, priorYears: 4, fading: 0.25, noisePooling: 0.5);

    /// <summary>What multiplies a deviation.</summary>
    /// <param name="step">0 for the year after the last one replayed.</param>
    public double ScaleFactor(int step) => Math.Pow((errors + priorYears) / (years + priorYears), Credibility / (1 + (fading * step)));

    /// <param name="counted">The siblings that have a count in the next year of the replay.</param>
    public void Update(IReadOnlyList<Sibling> counted)
    {
        var (sum, tests) = (0.0, 0);
        foreach (var sibling in counted)
        {
            if (sibling.HasOneStepError && (sibling.Log > 0 || sibling.Expected.Median >= ZeroMedian))
            {
                sum += Math.Min(Math.Abs(sibling.Log - sibling.Expected.Median) / sibling.Expected.Deviation, largestError);
                tests++;
            }
        }

        errors = (Memory * errors) + (sum / usualError / (tests + HalfFamily));
        years = (Memory * years) + (tests / (tests + HalfFamily));
        if (noisePooling > 0)
        {
            PoolNoise(counted);
        }
    }

    // One series' few years give a rough idea of its noise. A line of log deviation on log count, through the family, steadies it.
    private void PoolNoise(IReadOnlyList<Sibling> counted)
    {
        var points = counted.Where(sibling => sibling.Log > 0).Select(sibling => (X: sibling.Log, Y: LogDeviation(sibling))).ToList();
        var (x, y) = points is [] ? (0, 0) : (points.Average(point => point.X), points.Average(point => point.Y));
        var slope = points.Sum(point => (point.X - x) * (point.Y - y)) / (1 + points.Sum(point => (point.X - x) * (point.X - x)));
        var pull = noisePooling * points.Count / (points.Count + HalfFamily);
        foreach (var sibling in counted)
        {
            sibling.NoiseFactor = sibling.Log > 0 ? Math.Exp(pull * (y + (slope * (sibling.Log - x)) - LogDeviation(sibling))) : 1;
        }

        static double LogDeviation(Sibling sibling) => Math.Log(sibling.Now.NextDeviation);
    }
}
