namespace Forecaster.Core.Reconciling;

/// <summary>One part's claim on a total.</summary>
/// <param name="Weight">Its covariance with the sum of all the parts.</param>
internal readonly record struct Claim(double Value, double Weight, double Ceiling);

/// <summary>
/// Moves some parts so that they sum to a total. A small gap is shared by the parts' covariances with their sum, which is how Gaussian
/// errors are conditioned. A larger gap than their errors explain is something that befalls them all, so the rest is shared in proportion.
/// </summary>
internal static class Allocation
{
    /// <param name="smallGap">The largest gap, on the log scale, that is shared by the covariances.</param>
    /// <returns>The parts' new values, and the factor by which they were all moved in proportion.</returns>
    public static (double[] Values, double CommonFactor) ToTotal(ReadOnlySpan<Claim> parts, double total, double smallGap)
    {
        var (sum, weights) = (0.0, 0.0);
        foreach (var part in parts)
        {
            (sum, weights) = (sum + part.Value, weights + part.Weight);
        }

        var (values, bound) = (new double[parts.Length], Math.Exp(smallGap));
        var near = sum > 0 ? Math.Clamp(total, sum / bound, sum * bound) : total;
        for (var i = 0; i < values.Length; i++)
        {
            // A fall is taken on the scale of the reciprocal, where it never reaches zero.
            var (value, move) = (parts[i].Value, (near - sum) * (weights > 0 ? parts[i].Weight / weights : 1.0 / values.Length));
            values[i] = move >= 0 ? value + move : value * value / (value - move);
        }

        ScaleWithinCeilings(values, parts, total);
        return (values, near > 0 ? total / near : 1);
    }

    // Each round fills at least one more part to its ceiling. If the total is more than they all can hold, the ceilings give way.
    private static void ScaleWithinCeilings(double[] values, ReadOnlySpan<Claim> parts, double total)
    {
        var isFull = new bool[values.Length];
        for (var hasOverflowed = true; hasOverflowed;)
        {
            var (free, room) = (0.0, total);
            for (var i = 0; i < values.Length; i++)
            {
                (free, room) = isFull[i] ? (free, room - values[i]) : (free + values[i], room);
            }

            hasOverflowed = false;
            for (var i = 0; i < values.Length; i++)
            {
                if (free == 0)
                {
                    values[i] += room / values.Length;
                }
                else if (!isFull[i] && (values[i] *= room / free) > parts[i].Ceiling)
                {
                    (values[i], isFull[i], hasOverflowed) = (parts[i].Ceiling, true, true);
                }
            }
        }
    }
}
