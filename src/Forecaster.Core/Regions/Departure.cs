namespace Forecaster.Core.Regions;

/// <summary>What a region's declared end or split means for its parent's sums, while that change is not yet complete.</summary>
internal sealed record Departure
{
    /// <summary>The counts have not reached its last year, so it is forecast as if nothing had been declared.</summary>
    public bool IsLater { get; init; }

    /// <summary>
    /// It has ended, and is not published. Its forecasts stand in for its successors' in the sums, until those are counted.
    /// </summary>
    public bool StandsIn { get; init; }

    /// <summary>The keys of the successors whose ground it still covers.</summary>
    public IReadOnlyList<string> Awaited { get; init; } = [];

    /// <summary>The indicators in which no sibling's forecast covers the ground that it has lately given up.</summary>
    public IReadOnlyList<string> Uncovered { get; init; } = [];
}
