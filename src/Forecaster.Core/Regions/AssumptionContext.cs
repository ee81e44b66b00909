using Forecaster.Core.Counts;

namespace Forecaster.Core.Regions;

/// <summary>What a region's forecast must know of its family in order to meet assumptions.</summary>
/// <param name="FurthestYear">Of any assumption in its family. The family is forecast that far, whatever it publishes.</param>
/// <param name="IsHolding">False to use every assumed value at once, however far it is from the forecast.</param>
internal sealed record AssumptionContext(int FurthestYear, bool IsHolding)
{
    public static AssumptionContext None { get; } = new(0, IsHolding: true);

    /// <summary>The scenario that is being worked out. Null for the main forecast.</summary>
    public string? Scenario { get; init; }

    /// <summary>The scenario's, for the region or the nearest above it.</summary>
    public Interventions Interventions { get; init; } = Interventions.None;

    /// <summary>When a region within it last moved out, or ended without successors within it.</summary>
    public DateTime? LostPartAt { get; init; }

    /// <summary>When a region from elsewhere last moved in, or left it a successor.</summary>
    public DateTime? GainedPartAt { get; init; }
}
