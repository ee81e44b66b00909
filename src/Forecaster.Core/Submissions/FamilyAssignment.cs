using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>
/// A model or a horizon for a region and all within it. It becomes an ordinary assignment for each series when it meets the store, so it is
/// ranked, limited by keys and undone as those are.
/// </summary>
/// <param name="Model">Null to leave each series its own.</param>
/// <param name="Horizon">Null beside a model leaves each series its own. Null alone gives each the service's.</param>
internal sealed record FamilyAssignment(string HeadKey, IReadOnlyList<string> Indicators, ModelChoice? Model, int? Horizon)
{
    /// <summary>They are all held in memory, as the regions of one submission are.</summary>
    public const int MostRegions = Limits.SubmissionEntries;

    /// <param name="known">The regions within the heads of its assignments, and any others.</param>
    /// <returns>The submission with the ordinary assignments. A series that it assigns by name keeps that.</returns>
    public static CheckedSubmission Expand(CheckedSubmission submission, IReadOnlyDictionary<string, RegionRecord> known)
    {
        if (submission.FamilyAssignments is [])
        {
            return submission;
        }

        // A submission may be tried again, so its own entries are left as they are.
        var (entries, notes) = (submission.Regions.ToDictionary(one => one.Key, one => one.Copy()), new List<string>());
        var named = entries.Values.SelectMany(one => one.Assignments, (one, assigned) => (one.Key, assigned.Indicator)).ToHashSet();
        var links = known.Keys.Union(entries.Keys).ToDictionary(key => key, key => new RegionLink(key, ParentOf(key)));

        // A head that this submission is the first to name as a parent has neither a record nor entries.
        submission.FamilyAssignments.ToList().ForEach(one => links.TryAdd(one.HeadKey, new RegionLink(one.HeadKey, null)));
        var hierarchy = Hierarchy.Of(links.Values);
        var rooted = hierarchy.ParentsFirst().Select(link => link.Key).ToHashSet();
        foreach (var assignment in submission.FamilyAssignments)
        {
            var members = rooted.Contains(assignment.HeadKey) ? hierarchy.Within([links[assignment.HeadKey]]) : [];
            var series = members.SelectMany(_ => assignment.Indicators, (link, indicator) => (link.Key, Indicator: indicator))
                .Where(one => !named.Contains(one) && (Stored(one) is not null
                    || entries.GetValueOrDefault(one.Key)?.Counts.Exists(count => count.Indicator == one.Indicator) == true))
                .ToList();
            foreach (var (key, indicator) in series)
            {
                var own = entries.GetValueOrDefault(key) ?? (entries[key] = new(key, known[key].Region));
                var before = own.Assignments.Find(one => one.Indicator == indicator).Choice ?? Stored((key, indicator));
                own.Assignments.RemoveAll(one => one.Indicator == indicator);
                own.Assignments.Add((indicator, assignment.Over(before ?? ModelCatalog.Default)));
            }

            notes.Add($"the assignment covers {series.Count} series of {string.Join(" and ", assignment.Indicators)} "
                + $"within {UserText.Quote(NameOf(assignment.HeadKey))}");
        }

        return submission with { Regions = [.. entries.Values], Notes = [.. submission.Notes, .. notes] };

        ModelChoice? Stored((string Key, string Indicator) series) => known.GetValueOrDefault(series.Key)?.Find(series.Indicator)?.Choice;

        // A parent that only its children name has no record, and they have its spelling.
        string NameOf(string key) => known.GetValueOrDefault(key) is { } head
            ? head.Name ?? head.Region
            : known.Values.Select(child => child.Parent).Concat(entries.Values.Select(child => child.Parent))
                .FirstOrDefault(parent => parent is [_, ..] && RegionKey.Of(parent) == key) ?? key;

        string? ParentOf(string key) => entries.GetValueOrDefault(key)?.Parent is { } given
            ? given == "" ? null : RegionKey.Of(given)
            : known.GetValueOrDefault(key)?.ParentKey;
    }

    private ModelChoice Over(ModelChoice own) => Model is null ? own.WithHorizon(Horizon) : Model.WithHorizon(Horizon ?? own.Horizon);
}
