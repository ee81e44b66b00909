using Forecaster.Contracts;
using Forecaster.Core.Holds;
using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;

namespace Forecaster.Service.Ingestion;

/// <summary>Names in each receipt of a batch the holds that its submission has led to.</summary>
internal static class BatchHolds
{
    // A receipt has to fit in a message, however many counts are held.
    private const int MostInReceipt = 1000;

    public static SubmissionProcessed AddTo(
        SubmissionProcessed receipt, CheckedSubmission submission, Dictionary<string, RegionRecord> records)
    {
        var held = submission.Regions.SelectMany(entries => Of(entries, records[entries.Key])).ToList();
        return held is [] ? receipt : receipt with
        {
            Held = held.Count,
            Holds = [.. held.Take(MostInReceipt).Select(one => one.Hold.ToMessage(one.Region))],
        };
    }

    /// <summary>Its own counts that are held, and older ones that it has shown up.</summary>
    private static IEnumerable<(string Region, Hold Hold)> Of(RegionEntries entries, RegionRecord region)
    {
        if (region.Findings.Holds is [] || entries.Counts is [])
        {
            return [];
        }

        var (sent, before) = (entries.Counts.ToHashSet(), region.StoredHolds.Select(hold => hold.Sent).ToHashSet());
        return region.Findings.Holds
            .Where(hold => sent.Contains(hold.Sent)
                || (!before.Contains(hold.Sent) && !region.Counts.IsNew(region.Counts.Standing(hold.Sent)!.Value)))
            .Select(hold => (region.Region, hold));
    }
}
