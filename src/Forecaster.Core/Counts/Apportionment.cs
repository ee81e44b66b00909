namespace Forecaster.Core.Counts;

/// <summary>Makes whole numbers sum to a total, by the method of largest remainders (Hamilton's method).</summary>
internal static class Apportionment
{
    /// <summary>The sum of numbers that are not negative. It stops short of overflow, which only runaway forecasts come near.</summary>
    public static long Sum(IEnumerable<long> values) => values.Aggregate(0L, Add);

    /// <inheritdoc cref="Sum"/>
    public static long Add(long sum, long value) => Math.Min(sum + value, long.MaxValue / 4);

    /// <summary>Rounds numbers that are not negative, each down or up, so that they sum to a total that is near their own.</summary>
    public static long[] Round(double[] shares, long total)
    {
        // Ties go to the earlier place.
        var (whole, ranks, left) = (new long[shares.Length], new (double MinusRemainder, int Place)[shares.Length], total);
        for (var i = 0; i < shares.Length; i++)
        {
            whole[i] = (long)shares[i];
            (ranks[i], left) = ((whole[i] - shares[i], i), left - whole[i]);
        }

        Array.Sort(ranks);
        for (var i = 0; i < ranks.Length && left > 0; i++, left--)
        {
            whole[ranks[i].Place]++;
        }

        return left == 0 ? whole : ToTotal(whole, Array.ConvertAll(shares, share => 1 + share), total);
    }

    /// <summary>Shares what the values lack of the total, or have over it, by the weights. No value goes below zero.</summary>
    /// <param name="weights">All above zero.</param>
    public static long[] ToTotal(IReadOnlyList<long> values, IReadOnlyList<double> weights, long total)
    {
        long[] result = [.. values];
        var gap = total - Sum(values);
        if (gap == 0)
        {
            return result;
        }

        // In a fall, those that would reach zero first give all that they have, and the others share the rest.
        var order = Enumerable.Range(0, values.Count).OrderBy(i => gap < 0 ? values[i] / weights[i] : 0).ToArray();
        var weightFrom = new double[order.Length + 1];
        for (var k = order.Length - 1; k >= 0; k--)
        {
            weightFrom[k] = weightFrom[k + 1] + weights[order[k]];
        }

        var (sign, size, first) = (Math.Sign(gap), Math.Abs(gap), 0);
        while (gap < 0 && first < order.Length - 1 && size * (weights[order[first]] / weightFrom[first]) >= values[order[first]])
        {
            size -= values[order[first]];
            result[order[first++]] = 0;
        }

        // Each takes the whole part of its share, and the largest remainders take one more.
        var (left, remainders) = (size, new double[values.Count]);
        foreach (var i in order[first..])
        {
            var share = size * (weights[i] / weightFrom[first]);
            remainders[i] = share - Math.Floor(share);
            Move(i, (long)share);
        }

        foreach (var i in LargestFirst(order[first..], remainders).TakeWhile(_ => left > 0))
        {
            Move(i, 1);
        }

        // Something is left only where the numbers are past the precision of a double.
        foreach (var i in order.TakeWhile(_ => left > 0))
        {
            Move(i, left);
        }

        return result;

        void Move(int i, long most)
        {
            var step = Math.Min(Math.Min(most, left), sign < 0 ? result[i] : long.MaxValue);
            (result[i], left) = (result[i] + (sign * step), left - step);
        }
    }

    // The sort is stable, so a tie goes to the earlier place.
    private static IEnumerable<int> LargestFirst(IEnumerable<int> places, double[] remainders) =>
        places.OrderByDescending(i => remainders[i]);
}
