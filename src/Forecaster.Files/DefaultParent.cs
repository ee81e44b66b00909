using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Files;

/// <summary><c>--parent</c>. Any row may give a region a parent, so those that have none are known only at the file's end.</summary>
internal sealed class DefaultParent(string parent)
{
    /// <summary>By key. A parent that the file names is one of its regions too.</summary>
    private readonly OrderedDictionary<string, (string Region, string? Parent)> regions = [];

    public void Note(Submission submission)
    {
        var parents = submission.Regions.Select(region => region.Parent).OfType<string>().Where(name => name.Trim() != "");
        foreach (var region in submission.Measurements.Select(one => one.Region).Concat(submission.Regions.Select(one => one.Region))
            .Concat(parents).Distinct())
        {
            regions.TryAdd(RegionKey.Of(region), (region, null));
        }

        foreach (var region in submission.Regions.Where(region => region.Parent is not null))
        {
            regions[RegionKey.Of(region.Region)] = (region.Region, region.Parent);
        }
    }

    /// <summary>The regions that get it: not the parent itself, nor any that the file puts above it.</summary>
    public IEnumerable<RegionDescription> Orphans()
    {
        var above = new HashSet<string>();
        for (var next = parent; next is not null && above.Add(RegionKey.Of(next));)
        {
            next = regions.GetValueOrDefault(RegionKey.Of(next)).Parent;
        }

        return regions.Where(one => one.Value.Parent is null && !above.Contains(one.Key))
            .Select(one => new RegionDescription(one.Value.Region) { Parent = parent });
    }
}
