namespace Forecaster.Core.Pooling;

/// <summary>How well each member of the <see cref="PoissonBank"/> has predicted a family's counts, year by year.</summary>
internal sealed class FamilyScores(int firstYear, int years)
{
    // With this many series, a year's evidence has half its weight. A judgement.
    private const double HalfWeightSize = 5;

    private readonly double[] sums = new double[years * PoissonBank.Members];
    private readonly int[] series = new int[years];

    /// <summary>Counts one more series in a year.</summary>
    /// <returns>The members' summed scores for that year, which the caller adds its own to.</returns>
    public Span<double> Add(int year)
    {
        series[year - firstYear]++;
        return sums.AsSpan((year - firstYear) * PoissonBank.Members, PoissonBank.Members);
    }

    /// <summary>For each member, the discounted sum of its mean scores in the years up to an origin.</summary>
    public double[] Until(int origin, double forgetting)
    {
        var scores = new double[PoissonBank.Members];
        for (var year = 0; year <= origin - firstYear; year++)
        {
            for (var member = 0; member < scores.Length; member++)
            {
                scores[member] = (forgetting * scores[member]) + (sums[(year * scores.Length) + member] / (series[year] + HalfWeightSize));
            }
        }

        return scores;
    }
}
