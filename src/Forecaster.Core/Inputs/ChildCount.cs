using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>A count of people, in a region that has a parent.</summary>
internal readonly record struct ChildCount(string Parent, string Key, bool HasEnded, Count Count)
{
    /// <summary>Those of some records' counts that are of the wanted parents and years.</summary>
    public static IEnumerable<ChildCount> Among(IEnumerable<RegionRecord> records, IReadOnlySet<(string Parent, int Year)> wanted)
    {
        var parents = wanted.Select(one => one.Parent).ToHashSet();
        return
            from record in parents.Count == 0 ? [] : records
            let parent = record.ParentKey ?? ""
            where parents.Contains(parent)
            from count in record.Counts.ToArray()
            where count.Indicator == Indicators.Population && wanted.Contains((parent, count.Year))
            select new ChildCount(parent, record.Key, record.Details.EndedIn is not null, count);
    }
}
