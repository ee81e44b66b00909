using System.Runtime.InteropServices;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>
/// Writes one submission's entries into region records, except for changes of parent. Undoing a submission uses it to replay the
/// submissions that remain.
/// </summary>
internal sealed class EntryRecorder(Guid key, string? source, bool hasId, DateTime? reportedAt, DateTime arrivedAt)
{
    private const int MaxRegionNotes = 20;

    // A reportedAt in the future would outrank every later correction, so the time of arrival replaces it.
    private readonly Report report = reportedAt <= arrivedAt ? new(key, reportedAt.Value) : new(key, arrivedAt) { IsDated = false };

    // A submission with neither an id nor a reportedAt may be a redelivery. Its repeats of current values must then change nothing, not
    // even their report times.
    private readonly bool renews = hasId || reportedAt is not null;
    private readonly int[] tally = new int[(int)CountOutcome.Outranked + 1];
    private readonly List<string> regionNotes = [];
    private readonly SortedSet<string> fractional = new(StringComparer.Ordinal);
    private int outrankedModels;
    private int lostHorizons;
    private int outrankedAssumptions;
    private int provisional;

    /// <summary>What the sender should know of the entries so far.</summary>
    public IEnumerable<string> Notes => regionNotes.Take(MaxRegionNotes).Concat(new[]
    {
        regionNotes.Count > MaxRegionNotes ? $"{regionNotes.Count - MaxRegionNotes} more notes on regions are left out" : null,
        reportedAt > arrivedAt ? "reportedAt is in the future, so the time of arrival stands in for it" : null,
        fractional.Count == 0 ? null : SmallFractions.Note(fractional),
        provisional > 0 ? $"{provisional} provisional count(s) did not replace final ones; with a later reportedAt they would" : null,
        OutrankedNote(this[CountOutcome.Outranked] - provisional, "count"),
        OutrankedNote(outrankedModels, "model assignment"),
        lostHorizons > 0 ? $"{lostHorizons} series lost a horizon of their own, since the assignment gives none" : null,
        OutrankedNote(outrankedAssumptions, "assumption"),
    }.OfType<string>());

    /// <summary>When the submission was reported.</summary>
    public DateTime At => report.At;

    public int this[CountOutcome outcome] => tally[(int)outcome];

    /// <returns>
    /// False if the source seems to mean another place by the region's code. Its counts are then recorded as disputed, and its other
    /// entries are ignored.
    /// </returns>
    public bool Record(RegionEntries entries, RegionRecord record)
    {
        var ranked = entries.RankedAt is { } at ? report with { At = at, FirstAt = at } : report;
        var isDisputed = Clash.Exists(entries, record, source);
        if (isDisputed)
        {
            regionNotes.Add(Clash.Note(entries, record));
            record.Details = record.Details with { DisputedSources = [.. record.Details.DisputedSources.Union([source ?? ""])] };
        }
        else
        {
            Describe(entries, record);
            entries.Assignments.ForEach(one => Assign(one.Indicator, one.Choice, ranked.At, record));
            Assume(entries.Assumptions?.ConvertAll(one => Dated(one.Assumed, ranked.At)) ?? [], record);
        }

        fractional.UnionWith(SmallFractions.Indicators(entries.Counts));
        Record(CollectionsMarshal.AsSpan(entries.Counts), entries.Confirmed, isDisputed ? ranked with { Trust = Trust.Disputed } : ranked,
            record);
        return !isDisputed;
    }

    private static string? OutrankedNote(int number, string what) => number == 0
        ? null
        : $"{number} {what}(s) did not replace the stored ones, which were reported as late or later; a later reportedAt would";

    private void Record(ReadOnlySpan<Count> counts, HashSet<Count>? confirmedCounts, Report unconfirmed, RegionRecord record)
    {
        var confirmed = confirmedCounts is null ? null : unconfirmed with { Trust = Trust.Confirmed };
        for (var i = 0; i < counts.Length; i++)
        {
            ref readonly var count = ref counts[i];
            var outcome = record.Record(count, confirmedCounts?.Contains(count) == true ? confirmed! : unconfirmed, renews);
            tally[(int)outcome]++;
            provisional += outcome == CountOutcome.Outranked && !report.IsDated && count.Status == MeasurementStatus.Provisional ? 1 : 0;

            // This is a fast path. The later years of a new series have no stored values to conflict with, and the first count has already
            // marked the series for an update, so they are added in bulk.
            if (i == 0 && counts.Length > 1 && outcome == CountOutcome.Added && confirmedCounts is null
                && record.Counts.TryContinue(counts))
            {
                tally[(int)outcome] += counts.Length - 1;
                return;
            }

            record.Counts.MakeRoom(counts.Length - i - 1);
        }
    }

    private void Assign(string indicator, ModelChoice choice, DateTime at, RegionRecord record)
    {
        var hadHorizon = record.Find(indicator)?.Choice.Horizon is not null;
        var isTaken = record.Assign(indicator, choice, at);
        outrankedModels += isTaken ? 0 : 1;
        lostHorizons += isTaken && hadHorizon && choice.Horizon is null ? 1 : 0;
    }

    private Assumed Dated(Assumed assumed, DateTime at) =>
        assumed with { At = at, ConfirmedAt = assumed.ConfirmedAt is null ? null : arrivedAt };

    private void Assume(List<Assumed> sent, RegionRecord record)
    {
        if (sent is [])
        {
            return;
        }

        var standing = record.Details.Assumptions.ToDictionary(one => one.Subject);
        foreach (var assumed in sent)
        {
            var earlier = standing.GetValueOrDefault(assumed.Subject);
            if (earlier?.At > assumed.At && !earlier.IsInherited)
            {
                outrankedAssumptions++;
                continue;
            }

            // An office that sends its whole table again every year need not confirm the same value every time.
            var confirmed = assumed.ConfirmedAt ?? (earlier?.SaysTheSameAs(assumed) == true ? earlier.ConfirmedAt : null);
            standing[assumed.Subject] = assumed with { ConfirmedAt = confirmed };
        }

        record.Details = standing.Values.SequenceEqual(record.Details.Assumptions)
            ? record.Details
            : record.Details.Assuming(standing.Values);
    }

    private void Describe(RegionEntries entries, RegionRecord record)
    {
        var details = record.Details;
        if (details.DisputedSources.Contains(source ?? ""))
        {
            details = details with { DisputedSources = [.. details.DisputedSources.Except([source ?? ""])] };
        }

        if (entries.Name is { } name && name != (details.Name ?? ""))
        {
            if (Clash.IsRenamedByAnother(entries, record, source))
            {
                regionNotes.Add($"{UserText.Quote(record.Region)} is now named {UserText.Quote(name)}, "
                    + $"where another source named it {UserText.Quote(details.Name!)}");
            }

            details = details with { Name = name == "" ? null : name, NameSource = source };
        }

        record.Details = entries.EndedIn is { } year ? details.Ending(year, entries.Successors, At) : details;
    }
}
