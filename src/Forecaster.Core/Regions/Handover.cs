namespace Forecaster.Core.Regions;

/// <summary>How far a change of boundaries has come, as the forecasts of its predecessors' family need to know it.</summary>
/// <param name="Continuing">The keys of the successors that already had ground of their own.</param>
internal sealed record Handover(BoundaryChange Change, IReadOnlyList<string> Continuing)
{
    /// <summary>Whether any successor has a count from after the change.</summary>
    public bool HasBegun { get; init; }

    /// <summary>Whether the successors' earlier counts are on the new boundaries, so that they cover the ground already.</summary>
    public bool IsBackcast { get; init; }

    /// <summary>
    /// The people that the successors have in the first new year, as sent, beyond those that they had before. It is no number unless all
    /// are counted.
    /// </summary>
    public double Gain { get; init; }

    /// <summary>Whether all the regions have one parent, or will have when they are first counted.</summary>
    public bool IsAmongSiblings { get; init; }
}
