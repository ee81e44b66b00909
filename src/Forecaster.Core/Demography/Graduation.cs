namespace Forecaster.Core.Demography;

/// <summary>Splits age groups smoothly into single years, keeping their sums. Unlike Sprague's rule it never goes below zero.</summary>
internal static class Graduation
{
    // Enough for the smoothing to reach across a group of ten years.
    private const int Passes = 60;

    /// <param name="groups">Each has the first and last index that it covers. An index in no group gets zero.</param>
    /// <param name="shape">Positive. What the result would follow if the groups said nothing. The ratio to it is smoothed.</param>
    public static double[] Split(IReadOnlyList<(int First, int Last, double Sum)> groups, IReadOnlyList<double> shape)
    {
        var ratio = new double[shape.Count];
        var smooth = Enumerable.Repeat(1.0, shape.Count).ToArray();
        for (var pass = 0; pass < Passes; pass++)
        {
            foreach (var (first, last, sum) in groups)
            {
                var now = 0.0;
                for (var i = first; i <= last; i++)
                {
                    now += smooth[i] * shape[i];
                }

                for (var i = first; i <= last; i++)
                {
                    ratio[i] = now > 0 ? smooth[i] / now * sum : 0;
                }
            }

            for (var i = 0; i < ratio.Length; i++)
            {
                smooth[i] = (ratio[Math.Max(i - 1, 0)] + (2 * ratio[i]) + ratio[Math.Min(i + 1, ratio.Length - 1)]) / 4;
            }
        }

        return [.. ratio.Select((value, i) => value * shape[i])];
    }
}
