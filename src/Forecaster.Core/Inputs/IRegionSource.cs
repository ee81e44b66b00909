using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>Where the other regions that a forecast depends on are found: in memory, or in the store.</summary>
internal interface IRegionSource
{
    /// <summary>Those of the regions that exist, by key, with all their counts.</summary>
    Task<Dictionary<string, RegionRecord>> LoadAsync(IEnumerable<string> keys);

    /// <summary>Loads whatever counts the records still lack.</summary>
    Task CompleteAsync(IEnumerable<RegionRecord> records);

    /// <summary>What some parents' children counted, each of one indicator in one year.</summary>
    Task<List<ChildCount>> ChildCountsAsync(IReadOnlySet<FamilyYear> years);

    Task<BoundaryChanges> BoundaryChangesAsync();

    /// <summary>The keys of the regions that had anything from predecessors when a run last looked.</summary>
    Task<List<string>> InheritingAsync();

    /// <summary>The regions that have assumptions, by key.</summary>
    Task<Dictionary<string, RegionDetails>> AssumingAsync();

    /// <summary>The regions that have ended, or have moved from one parent to another.</summary>
    Task<List<RegionDetails>> RedrawnAsync();

    /// <summary>Those of the regions that exist, with their parents.</summary>
    Task<List<RegionLink>> LinksAsync(IEnumerable<string> keys);
}
