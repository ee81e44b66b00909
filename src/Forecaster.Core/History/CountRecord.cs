using Forecaster.Core.Counts;
using Forecaster.Core.Holds;

namespace Forecaster.Core.History;

/// <summary>A value that was reported, and the versions of its region through which it stood.</summary>
/// <param name="Until">The version that replaced it. Null while it stands, and its first version if it never stood.</param>
internal sealed record PastCount(CountReport Reported, int? Until, string? Source = null, string? SubmissionId = null)
{
    public Count Count => Reported.Count;

    /// <summary>Whether its submission has been undone.</summary>
    public bool IsUndone { get; init; }
}

/// <summary>A hold, and the versions of its region through which it lasted.</summary>
internal sealed record PastHold(Hold Hold, int Since, int? Until);

/// <summary>Every value that was ever reported for a region, and every hold.</summary>
internal sealed record CountRecord(IReadOnlyList<PastCount> All, IReadOnlyList<PastHold> Holds)
{
    /// <summary>The counts that stood at a version of the region, the latest by default. None is withdrawn.</summary>
    public List<Count> At(int version = int.MaxValue) => [.. Standing(version).Where(count => !count.IsWithdrawn)];

    /// <summary>Those that the models were given at that version.</summary>
    public List<Count> UsedAt(int version = int.MaxValue) =>
        [.. Hold.Apply(HoldsAt(version), Standing(version)).Where(c => !c.IsWithdrawn)];

    public List<Hold> HoldsAt(int version = int.MaxValue) =>
        [.. Holds.Where(one => one.Since <= version && !(one.Until <= version)).Select(one => one.Hold)];

    private IEnumerable<Count> Standing(int version) =>
        All.Where(one => one.Reported.Since <= version && !(one.Until <= version)).Select(one => one.Count);
}
