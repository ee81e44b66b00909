using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.History;

/// <summary>The yearly noise variances of the measurement, the level and the slope, on the scale log(1 + count).</summary>
/// <param name="InitialSlope">The prior variance of the slope.</param>
internal readonly record struct TrendNoise(double Count, double Level, double Slope, double InitialSlope);

/// <summary>
/// The Rauch–Tung–Striebel smoother of a local linear trend on log(1 + count): each year the level gains the slope, and both gain noise.
/// The backward pass is the state smoothing recursion of Durbin and Koopman (Time Series Analysis by State Space Methods, chapter 4).
/// It inverts no covariance matrix, so it works with counts that have no measurement noise.
/// </summary>
internal static class TrendSmoother
{
    // An innovation beyond this many standard deviations is a level shift: the level follows it, and it says little about the noise. The
    // threshold is a judgement.
    private const double JumpThreshold = 4;

    // A diffuse prior: this variance is so large beside a year's change that a first count or a break sets the level outright.
    private const double DiffuseVariance = 100;

    /// <param name="totals">One for each counted year, earliest first.</param>
    /// <returns>The level in each year from the first count to the last, and the counts' log likelihood up to a constant.</returns>
    public static ((double Mean, double Variance)[] Levels, double LogLikelihood) Smooth(IReadOnlyList<Count> totals, TrendNoise noise)
    {
        var first = totals[0].Year;
        var steps = new Step[totals[^1].Year - first + 1];
        var x = new Trend(Log(totals[0]), 0, DiffuseVariance, 0, noise.InitialSlope);
        var logLikelihood = 0.0;
        for (var i = 0; i < totals.Count; i++)
        {
            var (count, start) = (totals[i], x);
            var (place, gap) = (count.Year - first, i == 0 ? 0 : count.Year - totals[i - 1].Year);
            var R = noise.Count + Math.Pow(count.StandardError / (1 + count.Value), 2);
            x = PredictAcross(start, noise, steps.AsSpan(place - gap + 1, gap));
            if (count.Status == MeasurementStatus.Break)
            {
                x = x with { LevelVariance = x.LevelVariance + DiffuseVariance };
            }
            else if (gap > 0)
            {
                var S = x.LevelVariance + R;
                var excess = Math.Max(Math.Pow(Log(count) - x.Level, 2) / (JumpThreshold * JumpThreshold * S), 1);

                // A level shift lowers the likelihood as it would under a Cauchy tail. It could have come in any year of a gap, so the
                // extra variance that explains it is spread evenly over those years.
                logLikelihood -= (Math.Log(S) + (excess > 1 ? JumpThreshold * JumpThreshold : Math.Pow(Log(count) - x.Level, 2) / S)) / 2;
                logLikelihood -= Math.Log(excess);
                var inflated = noise with { Level = noise.Level + (S * (excess - 1) * JumpThreshold * JumpThreshold / gap) };
                x = excess > 1 ? PredictAcross(start, inflated, steps.AsSpan(place - gap + 1, gap)) : x;
            }

            steps[place] = new Step(x, Log(count) - x.Level, 1 / (x.LevelVariance + R));
            x = x.Correct(steps[place].Innovation, steps[place].Precision);
        }

        return (Backward(steps), logLikelihood);
    }

    private static double Log(Count count) => Math.Log(1 + count.Value);

    /// <summary>Predicts through the years up to the next count, and records each prediction for the backward pass.</summary>
    private static Trend PredictAcross(Trend x, TrendNoise noise, Span<Step> years)
    {
        foreach (ref var year in years)
        {
            year = new Step(x = x.Predict(noise), 0, 0);
        }

        return x;
    }

    // r ← Hᵀ v / S + Lᵀ r and N ← Hᵀ H / S + Lᵀ N L, with L = A (I − K H) = [[a, 1], [b, 1]]. Then x̂ = x⁻ + P⁻ r and P̂ = P⁻ − P⁻ N P⁻.
    private static (double Mean, double Variance)[] Backward(Step[] steps)
    {
        var levels = new (double, double)[steps.Length];
        var (r0, r1, n00, n01, n11) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for (var t = steps.Length - 1; t >= 0; t--)
        {
            var ((level, _, p, c, _), innovation, precision) = steps[t];
            var (a, b) = (1 - ((p + c) * precision), -c * precision);
            (r0, r1) = ((innovation * precision) + (a * r0) + (b * r1), r0 + r1);
            (n00, n01, n11) = (
                precision + (a * a * n00) + (2 * a * b * n01) + (b * b * n11),
                (a * (n00 + n01)) + (b * (n01 + n11)),
                n00 + (2 * n01) + n11);
            levels[t] = (level + (p * r0) + (c * r1), Math.Max(p - ((p * p * n00) + (2 * p * c * n01) + (c * c * n11)), 0));
        }

        return levels;
    }

    /// <param name="Precision">One over the innovation's variance, or zero in a year without a count.</param>
    private readonly record struct Step(Trend Predicted, double Innovation, double Precision);

    private readonly record struct Trend(double Level, double Slope, double LevelVariance, double Covariance, double SlopeVariance)
    {
        public Trend Predict(TrendNoise noise) => new(
            Level + Slope,
            Slope,
            LevelVariance + (2 * Covariance) + SlopeVariance + noise.Level,
            Covariance + SlopeVariance,
            SlopeVariance + noise.Slope);

        public Trend Correct(double innovation, double precision) => new(
            Level + (LevelVariance * precision * innovation),
            Slope + (Covariance * precision * innovation),
            Math.Max(LevelVariance * (1 - (LevelVariance * precision)), 0),
            Covariance * (1 - (LevelVariance * precision)),
            Math.Max(SlopeVariance - (Covariance * Covariance * precision), 0));
    }
}
