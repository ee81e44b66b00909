using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;

namespace Forecaster.Service;

/// <summary>Whoever sends, confirms or undoes counts, and the regions that it may touch.</summary>
/// <param name="Name">For the record: that of an API key, or the user of the command line.</param>
/// <param name="Regions">Keys of regions, each perhaps ending in * to stand for all that start so. Null for every region.</param>
internal sealed record Office(string Name, IReadOnlyList<string>? Regions = null)
{
    /// <summary>The same for all keys to the same regions, so that a new key keeps its office's ids. Null for every region.</summary>
    public string? Scope { get; } = Regions is null ? null : Fingerprint.Of(Regions.Order(StringComparer.Ordinal));

    public Audience Audience => Regions is null ? Audience.AllRegions : Audience.SomeRegions;

    public bool Owns(string regionKey) => Regions?.Any(pattern => pattern.EndsWith('*')
        ? regionKey.AsSpan().StartsWith(pattern.AsSpan()[..^1], StringComparison.Ordinal)
        : regionKey == pattern) ?? true;

    /// <summary>Why it may not send the entries, or null. Naming a parent or a successor changes that region's forecast too.</summary>
    public string? Forbids(RegionEntries entries) =>
        (entries.Successors ?? []).Prepend(entries.Parent).Prepend(entries.Region).FirstOrDefault(IsAnothers) is { } region
            ? $"This key may not submit for region {UserText.Quote(region)}."
            : null;

    /// <summary>Why it may not give a region this parent and this end, or null. Either would change a sum.</summary>
    public string? Forbids(RegionDetails stored, string? parent, int? endedIn) =>
        (parent != stored.Parent || endedIn != stored.EndedIn) && (IsAnothers(stored.Parent) || IsAnothers(parent))
            ? $"This key may not move or end region {UserText.Quote(stored.Region)}, since the parent is not among its regions."
            : null;

    private bool IsAnothers(string? region) => Regions is not null && !string.IsNullOrEmpty(region) && !Owns(RegionKey.Of(region));
}
