using Forecaster.Core.Counts;

namespace Forecaster.Core.Regions;

/// <summary>All that is known of a region but its counts and series. Regions are named as they were spelt.</summary>
/// <param name="Region">The spelling that was seen first.</param>
internal sealed record RegionDetails(string Region)
{
    public string? Name { get; init; }

    /// <summary>The source of the submission that gave the name.</summary>
    public string? NameSource { get; init; }

    /// <summary>The sources that seem to mean another place by the region's code. Empty text stands for having no source.</summary>
    public IReadOnlyList<string> DisputedSources { get; init; } = [];

    public string? Parent { get; init; }

    public int? EndedIn { get; init; }

    public IReadOnlyList<string> Successors { get; init; } = [];

    /// <summary>All that was ever sent for it has been undone. It stays only for the record.</summary>
    public bool IsRemoved { get; init; }

    /// <summary>By year and indicator. Those that are withdrawn, or whose years have been counted since, stay here.</summary>
    public IReadOnlyList<Assumed> Assumptions { get; init; } = [];

    public RegionDetails Assuming(IEnumerable<Assumed> all) =>
        this with { Assumptions = [.. all.OrderBy(one => one.Year).ThenBy(one => one.Indicator, StringComparer.Ordinal)] };

    /// <summary>The assumptions that are in force for a forecast from this origin.</summary>
    public IReadOnlyList<Assumed> AssumedAfter(int origin) =>
        Assumptions is [] ? [] : [.. Assumptions.Where(one => one.Year > origin && !one.IsWithdrawn)];
}
