using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// The tuned constants of pooling and reconciliation. They come from <c>tests/Forecaster.Tuner --families</c>, which docs/accuracy.md
/// describes. No stored state depends on them.
/// </summary>
/// <param name="Auto">For the forecasts of a family's summed history and of its index.</param>
internal sealed record FamilyConstants(AutoConstants Auto)
{
    public static FamilyConstants People { get; } = new(AutoConstants.People)
    {
        TotalWeight = 0.65,
        TotalWidthWeight = 0.2,
        Convergence = 0.09,
    };

    public static FamilyConstants Cases { get; } = new(AutoConstants.Cases with { MedianCorrection = 0 })
    {
        TotalWeight = 0.2,
        TotalWidthWeight = 0.65,
        Skew = 0.5,
        OwnEvidence = 0.5,
        FamilyEvidence = 3,
        EvidenceMemory = 0.7,
        Width80 = 1.3,
        Width95 = 2.3,
    };

    /// <summary>The weight of the forecast of the total itself, against the sum of the children's, in the parent's median.</summary>
    public double TotalWeight { get; init; }

    /// <summary>The same in the width of the parent's intervals.</summary>
    public double TotalWidthWeight { get; init; }

    /// <summary>
    /// The yearly rate at which a district's growth approaches its family's, far ahead. See <see cref="Pooling.GrowthConvergence"/>.
    /// </summary>
    public double Convergence { get; init; }

    /// <summary>Multiplies <see cref="Distributions.DistributionOfSum.Skew"/>. Log-normal counts would have ½.</summary>
    public double Skew { get; init; }

    /// <summary>The multiple of a series' own log score that goes into a member's log weight, in the bank of Poisson filters.</summary>
    public double OwnEvidence { get; init; }

    /// <summary>The multiple of the family's mean log score that goes into it.</summary>
    public double FamilyEvidence { get; init; }

    /// <summary>The forgetting factor of both scores: the share that is kept from one year to the next.</summary>
    public double EvidenceMemory { get; init; }

    /// <summary>The half-width of the 80% interval of a pooled rate's logarithm, in standard deviations.</summary>
    public double Width80 { get; init; }

    /// <summary>The same of the 95% interval.</summary>
    public double Width95 { get; init; }

    public static FamilyConstants Of(string indicator) => indicator == Indicators.Population ? People : Cases;
}
