using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Files;

/// <summary><c>--parent</c>. Any row may give a region a parent, so those that have none are known only at the file's end.</summary>
internal sealed class DefaultParent(string parent)
{
    /// <summary>By key. A parent that the file names is one of its regions too.</summary>
    private readonly OrderedDictionary<string, (string Region, string? Parent)> regions = [];

    /// <summary>The region that is the sum of the others that would get the parent. Its counts are the parent's own.</summary>
    /// <param name="read">Reads the file afresh.</param>
    /// <returns>Its key. Null where there is none, or the file has the parent itself.</returns>
    public static string? FindWhole(string parent, Func<IEnumerable<Submission>> read)
    {
        var all = new DefaultParent(parent);
        var whole = Search(_ => true, all.Note);
        if (all.regions.ContainsKey(RegionKey.Of(parent)))
        {
            return null;
        }

        // Regions that the file puts under others are already in those others' counts.
        return all.regions.Values.Any(one => one.Parent is not null) ? Search(key => all.regions[key].Parent is null, _ => { }) : whole;

        string? Search(Func<string, bool> isCompared, Action<Submission> seen)
        {
            var (search, spelling, key) = (new WholeAmongParts<(string, int, Sex?, string?)>(), "", "");
            foreach (var submission in read())
            {
                seen(submission);
                foreach (var one in submission.Measurements)
                {
                    (spelling, key) = (one.Region, one.Region == spelling ? key : RegionKey.Of(one.Region));
                    if (one.Value is { } value && isCompared(key))
                    {
                        search.Add((one.Indicator, one.Year, one.Sex, one.Age), key, value);
                    }
                }
            }

            return search.Find();
        }
    }

    /// <summary>A submission in which one region's counts are the parent's.</summary>
    public Submission WithCountsOf(string wholeKey, Submission submission, Tally tally)
    {
        if (submission.Measurements.FirstOrDefault(one => RegionKey.Of(one.Region) == wholeKey) is not { } first)
        {
            return submission;
        }

        tally.Doubt(
            "whole",
            $"{UserText.Quote(first.Region)} is the sum of the others, so its counts were read as those of {UserText.Quote(parent)}");
        return submission with
        {
            Measurements =
                [.. submission.Measurements.Select(one => RegionKey.Of(one.Region) == wholeKey ? one with { Region = parent } : one)],
            Regions = [.. submission.Regions.Where(one => RegionKey.Of(one.Region) != wholeKey)],
        };
    }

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
