using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>Validates a submission entry by entry, so that one bad entry costs only itself.</summary>
internal sealed class SubmissionChecker
{
    // A part of a split file with more counts than this may have been cut at the size limit, in the middle of a region's table.
    private const int LargePart = Limits.SubmissionEntries / 10;

    private readonly List<FamilyAssignment> familyAssignments = [];
    private readonly Dictionary<string, RegionEntries> regions = [];

    // Only a region whose counts do not come in strict order can have two for one cell.
    private readonly HashSet<RegionEntries> outOfOrder = [];
    private readonly Dictionary<(SubmissionList List, int Index), Rejection> rejected;
    private readonly List<string> notes = [];
    private (string Spelling, RegionEntries Entries)? lastRegion;
    private Measurement? lastValid;

    private SubmissionChecker(IEnumerable<Rejection> unreadable) =>
        rejected = unreadable.Where(one => one.IsAssumption is null).ToDictionary(one => (one.List, one.Index));

    /// <param name="lastYear">The latest year allowed, which is next year.</param>
    /// <param name="unreadable">Entries that a parser has already rejected, and left placeholders for.</param>
    /// <exception cref="InputException">The submission is refused as a whole.</exception>
    public static CheckedSubmission Check(Submission submission, int lastYear, IEnumerable<Rejection>? unreadable = null)
    {
        if (WholeFault(submission) is { } fault)
        {
            throw new InputException(fault);
        }

        var checker = new SubmissionChecker(unreadable ?? []);
        checker.TakeMeasurements(submission.Measurements, lastYear);
        var contradictions = DescriptionRules.Contradictions(submission.Regions, lastYear);
        checker.Each(SubmissionList.Regions, submission.Regions, (entry, index) =>
            contradictions.GetValueOrDefault(index) ?? checker.Take(entry, index, lastYear));
        checker.TakeAssignments(submission.Models);
        checker.RejectContradictions(submission.Measurements);
        var assumptions = checker.TakeAssumptions(submission.Assumptions ?? [], lastYear, unreadable ?? []);
        return new CheckedSubmission(
            submission.Id,
            submission.Source,
            submission.ReportedAt is { } reportedAt ? Instant.From(reportedAt) : null,
            [.. checker.regions.Values],
            [.. checker.rejected.Values.OrderBy(one => (one.List, one.Index)), .. assumptions],
            checker.notes)
        {
            MayContinue = submission is { PartOf: not null, Measurements: [.., var last] and { Count: > LargePart } }
                ? RegionKey.Of(last.Region)
                : null,
            FamilyAssignments = checker.familyAssignments,
        };
    }

    private static string? WholeFault(Submission submission)
    {
        var longest = Math.Max(submission.Measurements.Count, Math.Max(submission.Regions.Count, submission.Models.Count));
        return Math.Max(longest, submission.Assumptions?.Count ?? 0) switch
        {
            0 => "the submission is empty: one of measurements, regions, models and assumptions must have an entry",
            > Limits.SubmissionEntries => Limits.TooManyEntries,
            _ when submission.Id?.Trim() is "" => "id is empty: give one, or leave it out",
            _ => UserText.Fault("id", submission.Id ?? "") ?? UserText.Fault("source", submission.Source ?? ""),
        };
    }

    /// <param name="take">Accepts an entry and returns null, or returns the reason for rejecting it.</param>
    private void Each<T>(SubmissionList list, IReadOnlyList<T> entries, Func<T, int, string?> take)
    {
        for (var index = 0; index < entries.Count; index++)
        {
            Accepts(list, index, entries[index], take);
        }
    }

    private bool Accepts<T>(SubmissionList list, int index, T entry, Func<T, int, string?> take)
    {
        if (rejected.Count > 0 && rejected.ContainsKey((list, index)))
        {
            return false;
        }

        var reason = take(entry, index);
        if (reason is not null)
        {
            rejected[(list, index)] = new Rejection(index, reason, list);
        }

        return reason is null;
    }

    // It is called too seldom for the runtime to optimise it, though its loop may run 50,000 times.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeMeasurements(IReadOnlyList<Measurement> measurements, int lastYear)
    {
        Func<Measurement, int, string?> take = (entry, _) => Take(entry, lastYear);
        var packed = rejected.Count == 0 ? measurements as PackedMeasurements : null;
        for (var index = 0; index < measurements.Count; index++)
        {
            if (!Accepts(SubmissionList.Measurements, index, measurements[index], take) || packed is null)
            {
                continue;
            }

            // As a fast path, a series' later years are read straight from the packed list, without allocating a Measurement for each.
            var counts = lastRegion!.Value.Entries.Counts;
            var first = counts[^1];
            while (!first.IsWithdrawn && packed.Follows(index + 1, out var year, out var value)
                && MeasurementRules.AreInLimits(year, value, lastYear))
            {
                counts.Add(first with { Year = year, Value = value + 0.0 });
                index++;
            }
        }
    }

    private string? Take(Measurement measurement, int lastYear)
    {
        var fault = lastValid is not null && lastValid.Region == measurement.Region && lastValid.Indicator == measurement.Indicator
            ? MeasurementRules.FaultWithinSeries(measurement, lastYear)
            : MeasurementRules.Fault(measurement, lastYear);
        if (fault is null)
        {
            lastValid = measurement;
            var (entries, count) = (EntriesOf(measurement.Region), MeasurementRules.ToCount(measurement));
            if (entries.Counts is [.., var last] && Count.CompareCells(last, count) >= 0)
            {
                outOfOrder.Add(entries);
            }

            entries.Counts.Add(count);
            if (measurement.Confirmed)
            {
                (entries.Confirmed ??= []).Add(count);
            }
        }

        return fault;
    }

    private string? Take(RegionDescription description, int index, int lastYear)
    {
        var (name, parent) = (description.Name?.Trim(), description.Parent?.Trim());
        var fault = DescriptionRules.Fault(description, lastYear);
        if (fault is null)
        {
            var entries = EntriesOf(description.Region);
            (entries.Name, entries.Parent) = (name ?? entries.Name, parent ?? entries.Parent);
            entries.ParentIndex = parent is null ? entries.ParentIndex : index;
            entries.EndedIn = description.EndedIn ?? entries.EndedIn;
            entries.Successors = description.Successors?.Select(one => one.Trim()).DistinctBy(RegionKey.Of).ToList() ?? entries.Successors;
        }

        return fault;
    }

    private void TakeAssignments(IReadOnlyList<ModelAssignment> assignments)
    {
        // A file's series are all assigned the same model, which is then set up once.
        (ModelAssignment Assignment, ModelChoice Choice)? last = null;
        Each(SubmissionList.Models, assignments, (assignment, _) =>
        {
            try
            {
                if (assignment.Within is true)
                {
                    return RegionKey.Fault(assignment.Region) ?? TakeForFamily(assignment);
                }

                if (last is not var (before, _)
                    || (before.Model, before.Parameters, before.Horizon) != (assignment.Model, assignment.Parameters, assignment.Horizon))
                {
                    last = (assignment, AssignmentRules.Choice(assignment));
                }

                return RegionKey.Fault(assignment.Region) ?? Take(assignment, last.Value.Choice);
            }
            catch (InputException exception)
            {
                return exception.Message;
            }
        });
    }

    private string? TakeForFamily(ModelAssignment assignment)
    {
        var keepsModels = string.IsNullOrEmpty(assignment.Model);
        if (keepsModels && assignment.Parameters?.Count > 0)
        {
            return "parameters need their model";
        }

        var choice = AssignmentRules.Choice(keepsModels ? assignment with { Model = ModelCatalog.Default.Kind.Name } : assignment);
        var targets = AssignmentRules.Targets(choice.Kind, assignment.Indicator);
        familyAssignments.Add(new(RegionKey.Of(assignment.Region), targets, keepsModels ? null : choice, assignment.Horizon));
        return null;
    }

    private string? Take(ModelAssignment assignment, ModelChoice choice)
    {
        var targets = AssignmentRules.Targets(choice.Kind, assignment.Indicator);
        var assigned = EntriesOf(assignment.Region).Assignments;
        if (assigned.Exists(earlier => targets.Contains(earlier.Indicator)
            && !(earlier.Choice.SameAs(choice) && earlier.Choice.Horizon == choice.Horizon)))
        {
            return "an earlier entry of this submission assigns the series another model or horizon";
        }

        assigned.AddRange(targets.Select(indicator => (indicator, choice)));
        if (AssignmentRules.Note(choice.Kind) is { } note && !notes.Contains(note))
        {
            notes.Add(note);
        }

        return null;
    }

    /// <returns>The rejections of the assumptions that are not accepted.</returns>
    private List<Rejection> TakeAssumptions(IReadOnlyList<Assumption> assumptions, int lastYear, IEnumerable<Rejection> unreadable)
    {
        var faults = unreadable.Where(one => one.IsAssumption is true).ToDictionary(one => one.Index, one => one.Reason);
        foreach (var (index, assumption) in assumptions.Index())
        {
            if (AssumptionRules.Fault(assumption, lastYear) is { } fault)
            {
                faults.TryAdd(index, fault);
            }
        }

        var valid = assumptions.Index().Where(one => !faults.ContainsKey(one.Index))
            .ToLookup(one => (RegionKey.Of(one.Item.Region), AssumptionRules.ToAssumed(one.Item).Subject));
        foreach (var same in valid)
        {
            var (index, first) = same.First();
            if (same.All(one => AssumptionRules.ToAssumed(one.Item) == AssumptionRules.ToAssumed(first)))
            {
                (EntriesOf(first.Region).Assumptions ??= []).Add((index, AssumptionRules.ToAssumed(first)));
                continue;
            }

            var reason = $"the submission assumes more than one value for {UserText.Quote(first.Region)}, {first.Indicator}, {first.Year}";
            same.ToList().ForEach(one => faults[one.Index] = reason);
        }

        return [.. faults.OrderBy(one => one.Key).Select(one => AssumptionRules.Rejection(one.Key, one.Value))];
    }

    /// <summary>Rejects all the measurements that give one cell different values, since nothing says which of them is meant.</summary>
    private void RejectContradictions(IReadOnlyList<Measurement> measurements)
    {
        var disputed = new HashSet<(RegionEntries Region, Count Cell)>();
        foreach (var entries in outOfOrder)
        {
            entries.Counts.Sort(Count.CompareCells);
            var neighbours = entries.Counts.Zip(entries.Counts.Skip(1));
            disputed.UnionWith(neighbours
                .Where(pair => pair.First != pair.Second && Count.CompareCells(pair.First, pair.Second) == 0)
                .Select(pair => (entries, pair.First.Cell)));
            entries.Counts.RemoveAll(count => disputed.Contains((entries, count.Cell)));
        }

        Each(SubmissionList.Measurements, disputed.Count == 0 ? [] : measurements, (one, _) =>
            EntriesOf(one.Region) is var entries && disputed.Contains((entries, MeasurementRules.ToCount(one).Cell))
                ? $"the submission has more than one value for {UserText.Quote(entries.Region)}, {one.Indicator}, {one.Year}"
                : null);
    }

    private RegionEntries EntriesOf(string region)
    {
        if (lastRegion?.Spelling != region)
        {
            var key = RegionKey.Of(region);
            ref var entries = ref CollectionsMarshal.GetValueRefOrAddDefault(regions, key, out _);

            // The list is sized from the previous region's, since a file's regions mostly have equal numbers of counts.
            var capacity = Math.Min(lastRegion?.Entries.Counts.Count ?? 1, 64);
            entries ??= new RegionEntries(key, region.Trim()) { Counts = { Capacity = capacity } };
            lastRegion = (region, entries);
        }

        return lastRegion.Value.Entries;
    }
}
