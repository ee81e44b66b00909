using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Holds;
using Forecaster.Core.Inputs;
using Forecaster.Core.Regions;
using Forecaster.Core.Submissions;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// Adds to a receipt what the sender should check: counts that are held or released, new regions, and faulty files, tables and ends.
/// </summary>
internal static class ReceiptAnnotator
{
    // A receipt has to fit in a message, however many counts are held.
    private const int MaxHolds = 1000;
    private const int MaxFaults = 20;

    /// <param name="records">The regions by key, after their holds are decided and their filters are updated.</param>
    /// <param name="faults">Those that the whole batch has shown.</param>
    public static SubmissionProcessed AddTo(
        SubmissionProcessed receipt, CheckedSubmission content, Dictionary<string, RegionRecord> records, List<FoundFault> faults)
    {
        var sent = content.Regions.Select(entries => (Entries: entries, Region: records[entries.Key])).ToList();
        var counted = sent.Where(one => one.Entries.Counts.Count > 0).ToList();
        var held = counted.SelectMany(one => Held(one.Entries, one.Region), (one, hold) => (one.Region.Region, Hold: hold)).ToList();
        var released = counted.SelectMany(one => Released(one.Region), (one, hold) => $"{Name(one.Region)} in {hold.Sent.Year}").Distinct();

        // New regions are named only if most of the submission's regions are known, since a new one is then likely to be a typing error.
        var fresh = counted.FindAll(one => one.Region.Version == 0);
        var rejected = receipt.Rejected.Where(one => one.IsAssumption is true).Select(one => one.Index).ToHashSet();
        var assumed = content.Regions.Sum(entries => entries.Assumptions?.Count(one => !rejected.Contains(one.Index)) ?? 0);
        string[] notes =
        [
            .. faults.Where(found => counted.Exists(one => found.Members.Contains(one.Region.Key)
                    && one.Entries.Counts.Exists(count => (count.Indicator, count.Year) == (found.Fault.Indicator, found.Fault.Year))
                    && !one.Region.Counts.IsConfirmed(found.Fault.Indicator, found.Fault.Year)))
                .Take(MaxFaults).Select(found => Note(found, records)),
            .. Note("no longer held, as other counts now agree", [.. released]),
            .. Note("new to the store", 2 * fresh.Count < counted.Count ? fresh.ConvertAll(one => Name(one.Region)) : []),
            .. Note(
                "new to the store, which seems to have the region under another spelling of its code; "
                + "to carry that one on, declare the new one its successor, or undo this and read the file with --whole-names",
                [
                    .. fresh.Where(one => FormerKeys(one.Entries).Any(key => records.GetValueOrDefault(key) is { Version: > 0 }))
                        .Select(one => Name(one.Region)),
                ]),
            .. TableNotes.Of(content, records),
            .. EndNotes.Of(content, records),
            .. assumed > 0 ? [$"{assumed} assumption(s) were recorded"] : Array.Empty<string>(),
        ];
        return held is [] && notes is [] ? receipt : receipt with
        {
            Held = held.Count,
            Holds = [.. held.Take(MaxHolds).Select(one => one.Hold.ToMessage(one.Region))],
            Notes = [.. receipt.Notes, .. notes],
        };
    }

    /// <summary>
    /// The keys that the file readers of store formats 1 and 2 may have given a region: its code and name together, or a code with a
    /// decimal point or without its leading zeros. An upgraded store may have it under one of them.
    /// </summary>
    public static IEnumerable<string> FormerKeys(RegionEntries entries)
    {
        var (code, name) = (entries.Region, entries.Name);
        var isNumber = !code.AsSpan().ContainsAnyExceptInRange('0', '9');
        string?[] spellings =
        [
            name is null
                || name == code ? null : name.TrimStart('[').StartsWith(code, StringComparison.Ordinal) ? name : $"{code} : {name}",
            isNumber ? $"{code}.0" : null,
            isNumber && code[0] == '0' ? code.TrimStart('0') : null,
        ];
        return spellings.Where(one => one is [_, ..]).Select(one => RegionKey.Of(one!));
    }

    private static string Name(RegionRecord region) => UserText.Quote(region.Region);

    private static string[] Note(string what, List<string> names) => names is [] ? [] : [$"{what}: {UserText.FirstFew(names)}"];

    private static string Note(FoundFault found, Dictionary<string, RegionRecord> records)
    {
        var parent = found.Members.Select(key => records.GetValueOrDefault(key)?.Parent).FirstOrDefault(one => one is not null);
        var (within, remedy) = parent is null
            ? ("", "")
            : ($" within {UserText.Quote(parent)}", $". If they are right, confirm {UserText.Quote(parent)}");
        return $"the file may be faulty: the counts of {found.Fault.Indicator} for {found.Fault.Year}{within} {found.Fault.Words()}. "
            + $"If so, undo it or send the right one{remedy}";
    }

    /// <summary>
    /// The holds to report: those on the submission's own counts, and those on older counts that it has revealed as suspect.
    /// </summary>
    private static IEnumerable<Hold> Held(RegionEntries entries, RegionRecord region)
    {
        if (region.HoldDecision.Holds is [])
        {
            return [];
        }

        var (sent, before) = (entries.Counts.ToHashSet(), region.StoredHolds.Select(hold => hold.Sent).ToHashSet());
        return region.HoldDecision.Holds.Where(hold =>
            sent.Contains(hold.Sent) || (!before.Contains(hold.Sent) && !region.Counts.IsNew(region.Counts.Standing(hold.Sent)!.Value)));
    }

    /// <summary>The holds that have ended though nobody corrected or confirmed their counts.</summary>
    private static IEnumerable<Hold> Released(RegionRecord region) => region.StoredHolds is []
        ? []
        : region.StoredHolds.ExceptBy(region.HoldDecision.Holds.Select(hold => hold.Sent), hold => hold.Sent)
            .Where(hold => region.Counts.Standing(hold.Sent) is { } now && now.Count == hold.Sent && !region.Counts.IsConfirmed(now));
}
