using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>One indicator and year among the children of a parent, which is given by its key.</summary>
internal readonly record struct FamilyYear(string Parent, string Indicator, int Year);

/// <summary>A count in a region that has a parent.</summary>
internal readonly record struct ChildCount(string Parent, string Key, bool HasEnded, Count Count, bool IsConfirmed)
{
    public FamilyYear FamilyYear => new(Parent, Count.Indicator, Count.Year);

    /// <summary>Those of some records' counts that are wanted.</summary>
    public static IEnumerable<ChildCount> Among(IEnumerable<RegionRecord> records, IReadOnlySet<FamilyYear> wanted)
    {
        var parents = wanted.Select(one => one.Parent).ToHashSet();
        return
            from record in parents.Count == 0 ? [] : records
            let parent = record.ParentKey ?? ""
            where parents.Contains(parent)
            from count in record.Counts.ToArray()
            where wanted.Contains(new(parent, count.Indicator, count.Year))
            select new ChildCount(
                parent, record.Key, record.Details.EndedIn is not null, count, record.Counts.IsConfirmed(count.Indicator, count.Year));
    }
}
