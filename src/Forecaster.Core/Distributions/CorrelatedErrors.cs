namespace Forecaster.Core.Distributions;

/// <summary>
/// The errors of the parts of a sum, where any two have the same correlation ρ. That is a model with one common factor, such as a census,
/// a crisis or an outbreak, and it needs only two sums over the parts' standard deviations σ.
/// </summary>
/// <param name="Sum">Σσ.</param>
/// <param name="SumOfSquares">Σσ².</param>
internal readonly record struct CorrelatedErrors(double Sum, double SumOfSquares, double Correlation)
{
    /// <summary>(1 − ρ) Σσ² + ρ (Σσ)².</summary>
    public double VarianceOfSum => ((1 - Correlation) * SumOfSquares) + (Correlation * Sum * Sum);

    public double DeviationOfSum => Math.Sqrt(VarianceOfSum);

    public static CorrelatedErrors Of(IEnumerable<double> deviations, double correlation)
    {
        var (sum, squares) = (0.0, 0.0);
        foreach (var deviation in deviations)
        {
            (sum, squares) = (sum + deviation, squares + (deviation * deviation));
        }

        return new(sum, squares, correlation);
    }

    /// <summary>(1 − ρ) σᵢ² + ρ σᵢ Σσ. Over all the parts these add up to the variance of the sum.</summary>
    public double CovarianceWithSum(double deviation) => deviation * (((1 - Correlation) * deviation) + (Correlation * Sum));

    /// <summary>The same parts, with the ρ from 0 to 1 that comes nearest to giving their sum this standard deviation.</summary>
    public CorrelatedErrors Implying(double deviationOfSum) => this with
    {
        Correlation = Sum * Sum > SumOfSquares
            ? Math.Clamp(((deviationOfSum * deviationOfSum) - SumOfSquares) / ((Sum * Sum) - SumOfSquares), 0, 1)
            : 0,
    };
}
