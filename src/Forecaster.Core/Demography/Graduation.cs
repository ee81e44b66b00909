namespace Forecaster.Core.Demography;

/// <summary>
/// Graduation: splits age groups smoothly into single years while keeping their sums. It alternates between scaling each group to its sum
/// and a 1-2-1 moving average. Unlike Sprague's multipliers, it never gives a negative number.
/// </summary>
internal static class Graduation
{
    // Enough for the smoothing to reach across a group of ten years.
    private const int Passes = 60;

    /// <param name="groups">The first and last index that each group covers, and its sum. An index in no group gets zero.</param>
    /// <param name="shape">A standard schedule, all positive. The ratio of the result to this schedule is what is smoothed.</param>
    public static double[] Split(IReadOnlyList<(int First, int Last, double Sum)> groups, IReadOnlyList<double> shape)
    {
        var ratio = new double[shape.Count];
        var smooth = Enumerable.Repeat(1.0, shape.Count).ToArray();
        for (var pass = 0; pass < Passes; pass++)
        {
            foreach (var (first, last, sum) in groups)
            {
                var currentSum = 0.0;
                for (var i = first; i <= last; i++)
                {
                    currentSum += smooth[i] * shape[i];
                }

                for (var i = first; i <= last; i++)
                {
                    ratio[i] = currentSum > 0 ? smooth[i] / currentSum * sum : 0;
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
