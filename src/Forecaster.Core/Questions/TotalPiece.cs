using Forecaster.Core.Distributions;

namespace Forecaster.Core.Questions;

/// <summary>The error, in one year, of the sum of those chosen regions that lie within one region, which is its anchor.</summary>
/// <param name="Loading">Its covariance with the anchor's own error, over that error's standard deviation.</param>
/// <param name="AnchorDeviation">The standard deviation of the anchor's own error.</param>
internal readonly record struct TotalPiece(double Variance, double Loading, double AnchorDeviation)
{
    /// <summary>The piece that is all of its anchor.</summary>
    public static TotalPiece Whole(double deviation) => new(deviation * deviation, deviation, deviation);

    /// <summary>The variance of the sum of pieces whose anchors' errors have one correlation.</summary>
    public static double VarianceOfSum(IReadOnlyList<TotalPiece> pieces, double correlation)
    {
        var loadings = CorrelatedErrors.Of(pieces.Select(piece => piece.Loading), correlation);
        return pieces.Sum(piece => piece.Variance) + loadings.VarianceOfSum - loadings.SumOfSquares;
    }

    /// <summary>
    /// Joins the pieces of some of a parent's children. The children are taken to be as correlated as the parent's published interval
    /// implies, so that the piece comes to agree with the parent as it takes in more of them.
    /// </summary>
    /// <param name="children">The standard deviations of all the parent's children.</param>
    /// <param name="parent">The parent's own.</param>
    public static TotalPiece Within(IReadOnlyList<TotalPiece> pieces, IEnumerable<double> children, double parent)
    {
        var errors = CorrelatedErrors.Of(children, 0).Implying(parent);
        if (errors.VarianceOfSum == 0)
        {
            return new(pieces.Sum(piece => piece.Variance), 0, parent);
        }

        // A parent that is surer than independent children would make it, as under an assumption, has conditioned them on their sum.
        var covariance =
            pieces.Sum(piece => piece.Loading * (((1 - errors.Correlation) * piece.AnchorDeviation) + (errors.Correlation * errors.Sum)));
        var explained = Math.Max(1 - (parent * parent / errors.VarianceOfSum), 0);
        var variance = VarianceOfSum(pieces, errors.Correlation) - (explained * covariance * covariance / errors.VarianceOfSum);
        return new(Math.Max(variance, 0), Math.Sqrt(1 - explained) * covariance / errors.DeviationOfSum, parent);
    }
}
