namespace Forecaster.Core.Reconciling;

/// <summary>The errors of the children of one parent. A census, a crisis or an outbreak moves them all, so they are correlated.</summary>
internal static class SiblingErrors
{
    /// <summary>ρ, between any two. With it, the intervals of sums cover about as often as those of single regions.</summary>
    private const double Correlation = 0.4;

    /// <summary>Each one's covariance with the sum of them all: (1 − ρ) σᵢ² + ρ σᵢ Σσ. Together they are the sum's variance.</summary>
    public static double[] CovariancesWithSum(double[] deviations)
    {
        var sum = deviations.Sum();
        return Array.ConvertAll(deviations, deviation => ((1 - Correlation) * deviation * deviation) + (Correlation * deviation * sum));
    }

    /// <summary>The deviation of their sum. It serves as well for the distance from the median to an end of an interval.</summary>
    public static double DeviationOfSum(IEnumerable<double> deviations) => Math.Sqrt(CovariancesWithSum([.. deviations]).Sum());
}
