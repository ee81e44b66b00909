using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Forecaster.Core.Filtering;

namespace Forecaster.Core.Models;

/// <summary>All that a model remembers of a series. It is stored bit for bit, and its layout belongs to the model's version.</summary>
/// <param name="Year">The last year taken in.</param>
/// <param name="Mean">The filter's state. A bank of filters lists those of all its members.</param>
/// <param name="Covariance">The filter's covariance, or those of a bank.</param>
/// <param name="Learnt">What is learnt beside the filter, such as noise levels and weights.</param>
internal sealed record ModelState(int Year, ImmutableArray<double> Mean, ImmutableArray<double> Covariance, ImmutableArray<double> Learnt)
{
    public ModelState(int year, Estimate estimate, ImmutableArray<double> learnt)
        : this(year, estimate.MeanValues, estimate.CovarianceValues, learnt)
    {
    }

    /// <summary>The state and covariance of a model that has a single filter.</summary>
    public Estimate Estimate => new(Mean, Covariance);

    public bool Equals(ModelState? other) =>
        Year == other?.Year && Same(Mean, other.Mean) && Same(Covariance, other.Covariance) && Same(Learnt, other.Learnt);

    public override int GetHashCode() => HashCode.Combine(Year, Mean.Length);

    private static bool Same(ImmutableArray<double> a, ImmutableArray<double> b) =>
        MemoryMarshal.AsBytes(a.AsSpan()).SequenceEqual(MemoryMarshal.AsBytes(b.AsSpan()));
}
