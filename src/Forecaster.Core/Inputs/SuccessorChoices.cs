using System.Collections.ObjectModel;
using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Cohort;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>
/// Gives each successor its predecessors' parent, models, horizons and assumptions, wherever it has been sent none of its own.
/// They are worked out afresh before every run, so they do not depend on the order of arrival, and they go when the declaration does.
/// </summary>
internal sealed class SuccessorChoices
{
    private readonly IRegionSource source;
    private readonly Predecessors regions;
    private readonly HashSet<RegionRecord> touched = [];

    private SuccessorChoices(IRegionSource source, BoundaryChanges changes) =>
        (this.source, regions) = (source, new(changes, ReadOnlyDictionary<string, RegionRecord>.Empty));

    /// <returns>The records that may have changed. Their series are not yet corrected.</returns>
    public static async Task<IReadOnlyCollection<RegionRecord>> SettleAsync(IRegionSource source)
    {
        var (changes, inheriting) = (await source.BoundaryChangesAsync(), await source.InheritingAsync());
        var choices = new SuccessorChoices(source, changes);
        await choices.regions.LoadAsync(source, changes.All);
        await choices.regions.LoadAsync(source, inheriting);
        var keys = changes.OldestFirst(changes.All.Select(one => one.Successor).Concat(inheriting)).SelectMany(round => round);
        foreach (var successor in keys.Select(choices.regions.Find).OfType<RegionRecord>())
        {
            await choices.SettleAsync(successor);
        }

        return choices.touched;
    }

    /// <summary>
    /// For each indicator, what all the predecessors have in common. Parameters, such as an area, suit only the same ground.
    /// </summary>
    private static Dictionary<string, ModelChoice> Choices(RegionRecord successor, List<RegionRecord> predecessors, bool isNewCode)
    {
        var choices = new Dictionary<string, ModelChoice>();
        foreach (var all in predecessors.SelectMany(one => one.Series).GroupBy(series => series.Indicator, series => series.Choice))
        {
            var first = all.First();
            var isCarried = isNewCode || (all.All(first.SameAs) && (first.Settings == "" || first.Kind == CohortModel.Kind)
                && first.For(all.Key).TryAdvance(null, successor.UsedCounts) is not null);
            var choice =
                (isCarried ? first : ModelCatalog.Default).WithHorizon(all.All(one => one.Horizon == first.Horizon) ? first.Horizon : null);
            if (!choice.SameAs(ModelCatalog.Default) || choice.Horizon is not null)
            {
                choices[all.Key] = choice;
            }
        }

        return choices;
    }

    private static void InheritAssumptions(RegionRecord successor, IEnumerable<Assumed> offered)
    {
        var own = successor.Details.Assumptions.Where(one => !one.IsInherited).ToList();
        var inherited = offered.ExceptBy(own.Select(one => one.Subject), one => one.Subject).Select(one => one with { IsInherited = true });
        var confirmed = successor.Details.Assumptions.Where(one => one is { IsInherited: true, ConfirmedAt: not null }).ToList();
        var details = successor.Details.Assuming(own.Concat(inherited)).Confirming(confirmed);
        successor.Details = details.Assumptions.SequenceEqual(successor.Details.Assumptions) ? successor.Details : details;
    }

    private async Task SettleAsync(RegionRecord successor)
    {
        var successions = regions.Changes.Into(successor.Key).ToList();
        var fromOthers = successions.FindAll(one => one.Predecessor != successor.Key);

        // It began with its first change, unless it had ground of its own by then. A neighbour that it took in later changes no choice.
        var origin = fromOthers is [var first, ..] && regions.RedrawingOf(first) is var change && !change.Continuing.Contains(successor)
            ? change
            : null;
        var founders = origin is null ? [] : Records(fromOthers.Where(one => one.LastYear == fromOthers[0].LastYear));
        successor.Inherit(Choices(successor, founders, origin?.IsNewCode == true));
        InheritAssumptions(successor, origin?.IsNewCode == true ? founders.SelectMany(one => one.Details.Standing) : []);

        var hasOwnParent = successor.Parent is not null && successor.Details.Inherited != Inherited.Parent;
        var parent = hasOwnParent ? successor.Parent : await SharedParentAsync(successor, Records(fromOthers));
        successor.Details = successor.Details with
        {
            Parent = parent,
            Inherited = !hasOwnParent && parent is not null ? Inherited.Parent : successions is [] ? Inherited.Nothing : Inherited.Past,
        };
        touched.Add(successor);
    }

    /// <returns>Null where the predecessors do not share one, or it lies within the successor.</returns>
    private async Task<string?> SharedParentAsync(RegionRecord successor, List<RegionRecord> predecessors)
    {
        if (predecessors.Select(one => one.ParentKey).Distinct().ToList() is not [{ } key])
        {
            return null;
        }

        await Hierarchy.WalkAsync([key, .. regions.Changes.OutOf(key).Select(one => one.Successor)], async level =>
        {
            await regions.LoadAsync(source, level);
            return level.Select(one => regions.Find(one)?.ParentKey).OfType<string>();
        });

        // The parent may have had a new code at the same time.
        var parent = regions.Find(key) is { Details.Successors: [var only] } && regions.Find(RegionKey.Of(only)) is { } renamed
            ? renamed
            : regions.Find(key);
        var ancestors = Hierarchy.Lineage(parent, one => one.ParentKey is { } next ? regions.Find(next) : null).ToList();
        if (parent is null || ancestors.Contains(successor))
        {
            return null;
        }

        // The ancestors are saved too, so that a submission which closes a cycle meanwhile is in conflict.
        foreach (var ancestor in successor.ParentKey == parent.Key ? [] : ancestors)
        {
            ancestor.Touch();
            touched.Add(ancestor);
        }

        parent.MayHaveChildren = true;
        return parent.Region;
    }

    private List<RegionRecord> Records(IEnumerable<Succession> successions) =>
        [.. successions.Select(one => regions.Find(one.Predecessor)).OfType<RegionRecord>()];
}
