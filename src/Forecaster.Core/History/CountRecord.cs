using Forecaster.Core.Counts;
using Forecaster.Core.Ledger;

namespace Forecaster.Core.History;

/// <summary>A value that was reported, and the versions of its region through which it stood.</summary>
/// <param name="Until">The version that replaced it. Null while it stands, and its first version if it never stood.</param>
internal sealed record PastCount(RecordedCount Recorded, int? Until, string? Source = null, string? SubmissionId = null)
{
    public Count Count => Recorded.Count;
}

/// <summary>Every value that was ever reported for a region.</summary>
internal sealed record CountRecord(IReadOnlyList<PastCount> All)
{
    /// <summary>The counts that stood at a version of the region, the latest by default. None is withdrawn.</summary>
    public List<Count> At(int version = int.MaxValue) =>
    [
        .. All.Where(one => one.Recorded.Since <= version && !(one.Until <= version) && !one.Count.IsWithdrawn).Select(one => one.Count),
    ];
}
