namespace Forecaster.Core.Distributions;

/// <summary>
/// The chance variation of a count of events about its rate. It is most of a small count's uncertainty, and has no long upper tail.
/// Its quantiles come from the Cornish–Fisher expansion, μ + z √μ + (z² − 1)/6, whose last term is faded out below a rate of one.
/// </summary>
internal static class PoissonNoise
{
    /// <summary>A Poisson count with a known rate.</summary>
    public static Distribution Of(double rate) => Of(rate, 0, default);

    /// <summary>A Poisson count whose rate is itself uncertain. The two errors add in quadrature.</summary>
    /// <param name="rate">The rate's median.</param>
    /// <param name="scale">Of the rate's logarithm, whose tails have the <paramref name="shape"/>.</param>
    public static Distribution Of(double rate, double scale, IntervalShape shape)
    {
        var (z80, z95) = IntervalShape.Gaussian;
        var root = Math.Sqrt(rate);

        // A Poisson count's median lies a sixth below its rate, and less so as the doubt about the rate comes to outweigh chance.
        var poissonMedian = rate - (Math.Min(root, 1) / 6);
        var median = rate - ((rate - poissonMedian) / (1 + (scale * scale * (rate + 0.5))));
        var (by80, by95) =
            (Math.Exp(Math.Min(shape.To80 * scale, HalfWidths.Widest)), Math.Exp(Math.Min(shape.To95 * scale, HalfWidths.Widest)));
        var below = new HalfWidths(-Chance(-z80), -Chance(-z95)).InQuadrature(new(-Level(1 / by80), -Level(1 / by95)));
        var above = new HalfWidths(Chance(z80), Chance(z95)).InQuadrature(new(Level(by80), Level(by95)));
        return new Distribution(median, below, above);

        double Chance(double z) => Math.Log((1 + rate + (z * root) + (((z * z) - 1) / 6 * Math.Min(root, 1))) / (1 + poissonMedian));

        double Level(double factor) => Math.Log((1 + (factor * rate)) / (1 + rate));
    }

    /// <summary>The variance that it gives to log(1 + count), by the delta method.</summary>
    public static double LogVariance(double rate) => rate / ((1 + rate) * (1 + rate));

    /// <summary>
    /// Moves a count's distribution to another rate. Its chance variation becomes that of the new rate, and the rest stays.
    /// </summary>
    public static Distribution Moved(Distribution count, double from, double to)
    {
        // Keeps the ratio of two rates defined at zero.
        const double Tiny = 0.01;
        var (before, after) = (Of(from), Of(to));
        return count with
        {
            Median = Math.Max(after.Median + ((count.Median - before.Median) * (to + Tiny) / (from + Tiny)), Math.Min(after.Median, 0)),
            Below = Replace(count.Below, before.Below, after.Below),
            Above = Replace(count.Above, before.Above, after.Above),
        };

        static HalfWidths Replace(HalfWidths all, HalfWidths old, HalfWidths fresh) =>
            new(ReplaceEnd(all.To80, old.To80, fresh.To80), ReplaceEnd(all.To95, old.To95, fresh.To95));

        // A count that has been steadier than Poisson's law allows stays so.
        static double ReplaceEnd(double all, double old, double fresh) =>
            all < old ? fresh * all / old : Math.Sqrt((all * all) - (old * old) + (fresh * fresh));
    }
}
