using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>A submission sorted into valid entries, by region, and rejected ones. <see cref="SubmissionChecker"/> makes it.</summary>
internal sealed record CheckedSubmission(
    string? Id,
    string? Source,
    DateTime? ReportedAt,
    IReadOnlyList<RegionEntries> Regions,
    IReadOnlyList<Rejection> Rejected,
    IReadOnlyList<string> Notes)
{
    /// <summary>The key of the region whose last table may go on in the next part of the file.</summary>
    public string? MayContinue { get; init; }

    /// <summary>They do nothing until <see cref="FamilyAssignment.Expand"/> has made entries of them.</summary>
    public IReadOnlyList<FamilyAssignment> FamilyAssignments { get; init; } = [];

    /// <summary>
    /// Writes the entries into their regions' records. The caller must then decide those regions' holds and update their filters.
    /// </summary>
    /// <param name="key">Identifies the submission in the store, and its receipt as an event.</param>
    /// <param name="known">The regions that are loaded. <see cref="AssumptionConsistency.Check"/> says which must be among them.</param>
    public SubmissionProcessed Apply(
        Func<RegionEntries, RegionRecord> recordFor, IEnumerable<RegionRecord> known, Guid key, DateTime arrivedAt)
    {
        var assumptions = new AssumptionConsistency(Regions, recordFor);
        var recorder = new EntryRecorder(key, Source, hasId: Id is not null, ReportedAt, arrivedAt);
        var undisputed = Regions.Where(entries => recorder.Record(entries, recordFor(entries))).ToList();
        var cycles = Parentage.Apply(undisputed, recordFor, recorder.At);
        assumptions.Check(known);
        return new SubmissionProcessed
        {
            EventId = key,
            SubmissionId = Id ?? key.ToString(),
            Source = Source,
            Added = recorder[CountOutcome.Added],
            Revised = recorder[CountOutcome.Revised],
            Unchanged = recorder[CountOutcome.Unchanged] + recorder[CountOutcome.Outranked],
            Rejected = [.. Rejected.Concat(cycles).Concat(assumptions.Rejected).OrderBy(one => (one.IsAssumption, one.List, one.Index))],
            Notes = [.. Notes, .. recorder.Notes, .. assumptions.Notes],
        };
    }
}
