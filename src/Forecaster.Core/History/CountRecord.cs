using Forecaster.Core.Counts;

namespace Forecaster.Core.History;

/// <summary>A value that was reported, and the versions of its region through which it stood.</summary>
/// <param name="Until">The version that replaced it. Null while it stands, and its first version if it never stood.</param>
internal sealed record PastCount(CountReport Reported, int? Until, string? Source = null, string? SubmissionId = null)
{
    public Count Count => Reported.Count;
}

/// <summary>Every value that was ever reported for a region.</summary>
internal sealed record CountRecord(IReadOnlyList<PastCount> All)
{
    /// <summary>The counts that stood at a version of the region, the latest by default. None is withdrawn.</summary>
    public List<Count> At(int version = int.MaxValue) =>
    [
        .. All.Where(one => one.Reported.Since <= version && !(one.Until <= version) && !one.Count.IsWithdrawn).Select(one => one.Count),
    ];
}
