using System.Runtime.InteropServices;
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
    /// <summary>Records the entries in their regions' records, which are then due a <see cref="RegionRecord.Correct"/>.</summary>
    /// <param name="key">Identifies the submission in the store, and its receipt as an event.</param>
    public SubmissionProcessed Apply(Func<RegionEntries, RegionRecord> recordFor, Guid key, DateTime arrivedAt)
    {
        var report = new Report(key, ReportedAt ?? arrivedAt);

        // With neither an id nor a time, an equal count may be a mere repeat, and has to change nothing.
        var confirms = Id is not null || ReportedAt is not null;
        Span<int> tally = stackalloc int[(int)CountOutcome.Outranked + 1];
        var outrankedModels = 0;
        foreach (var entries in Regions)
        {
            var record = recordFor(entries);
            record.Describe(entries.Name, parent: null);
            foreach (var (indicator, choice) in entries.Assignments)
            {
                outrankedModels += record.Assign(indicator, choice, report.At) ? 0 : 1;
            }

            record.Counts.MakeRoom(entries.Counts.Count);
            foreach (ref readonly var count in CollectionsMarshal.AsSpan(entries.Counts))
            {
                tally[(int)record.Record(count, report, confirms)]++;
            }
        }

        var cycles = Parentage.Apply(Regions, recordFor);
        var outranked = tally[(int)CountOutcome.Outranked];
        return new SubmissionProcessed
        {
            EventId = key,
            SubmissionId = Id ?? key.ToString(),
            Source = Source,
            Added = tally[(int)CountOutcome.Added],
            Revised = tally[(int)CountOutcome.Revised],
            Unchanged = tally[(int)CountOutcome.Unchanged] + outranked,
            Rejected = cycles.Count == 0 ? Rejected : [.. Rejected.Concat(cycles).OrderBy(one => (one.List, one.Index))],
            Notes = [.. Notes, .. OutrankedNote(outranked, "count"), .. OutrankedNote(outrankedModels, "model assignment")],
        };
    }

    private static string[] OutrankedNote(int number, string what) => number == 0
        ? []
        : [$"{number} {what}(s) did not replace the stored ones, which were reported as late or later; a later reportedAt would"];
}
