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
}
