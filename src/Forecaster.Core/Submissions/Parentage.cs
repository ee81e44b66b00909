using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Submissions;

/// <summary>Gives regions the parents that a submission names, and refuses any that would close a cycle.</summary>
internal static class Parentage
{
    /// <param name="recordFor">Finds a region or starts it. It must know every stored ancestor of the parents that are named.</param>
    /// <returns>The entries whose parent was refused.</returns>
    public static List<Rejection> Apply(IEnumerable<RegionEntries> regions, Func<RegionEntries, RegionRecord> recordFor, DateTime at)
    {
        // A submission may turn a family upside down, so a refused entry is tried again once others have been taken.
        var waiting = regions.Where(entries => entries.Parent is not null).ToList();
        for (var taken = waiting.Count; taken > 0;)
        {
            taken = waiting.RemoveAll(entries => TryAdopt(recordFor(entries), entries.Parent!, Find, at));
        }

        return waiting.ConvertAll(entries => new Rejection(
            entries.ParentIndex,
            $"parent {UserText.Quote(entries.Parent!)} would make a cycle: it already lies within {UserText.Quote(entries.Region)}",
            SubmissionList.Regions));

        // A parent that nobody has described becomes a region, so that it can be given the sum of its children.
        RegionRecord Find(string region) => recordFor(new RegionEntries(RegionKey.Of(region), region));
    }

    /// <summary>A parent, given by its spelling, and all above it.</summary>
    public static HashSet<RegionRecord> Ancestors(string? parent, Func<string, RegionRecord> find) =>
        [.. Hierarchy.Lineage(parent is null ? null : find(parent), region => region.Parent is { } next ? find(next) : null)];

    private static bool TryAdopt(RegionRecord child, string parent, Func<string, RegionRecord> find, DateTime at)
    {
        if (parent != "" && parent != child.Parent)
        {
            // Nothing lies within a region that is new. If another worker is naming it as a parent, both add it, and one must try again.
            var ancestors = Ancestors(child.MayHaveChildren ? parent : null, find);
            if (ancestors.Contains(child))
            {
                return false;
            }

            // Two workers may each hold half of a cycle. Each saves the regions that it walked through, so that they conflict.
            foreach (var ancestor in ancestors)
            {
                ancestor.Touch();
            }

            // An undoing may be about to remove the parent for having no children.
            find(parent).Touch();
            find(parent).MayHaveChildren = true;
        }

        child.Details = child.Details.Under(parent, at);
        return true;
    }
}
