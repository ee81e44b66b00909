using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Submissions;

/// <summary>Validates the entries that give regions their names, parents and ends, without regard to the store.</summary>
internal static class DescriptionRules
{
    /// <param name="lastYear">The latest year that a count may have.</param>
    public static string? Fault(RegionDescription description, int lastYear) =>
        RegionKey.Fault(description.Region, description.Name?.Trim(), description.Parent?.Trim()) ?? description switch
        {
            { EndedIn: null or 0, Successors: [_, ..] } => "successors need an endedIn: the region's last year",
            { EndedIn: not 0 and { } year } when year < Limits.FirstYear || year > lastYear =>
                $"endedIn {year} is outside the limits of {Limits.FirstYear} to {lastYear}",
            { Successors: [_, ..] successors } =>
                successors.Select(one => RegionKey.Fault(one, "successor")).FirstOrDefault(fault => fault is not null)
                ?? (successors.All(one => RegionKey.Of(one) == RegionKey.Of(description.Region))
                    ? "a region cannot be its own successor, unless it was split and the other parts are named too"
                    : null),
            _ => null,
        };

    /// <summary>
    /// The reasons, by index, to reject the entries that give one region different parents or ends. Nothing says which is meant.
    /// </summary>
    public static Dictionary<int, string> Contradictions(IReadOnlyList<RegionDescription> descriptions, int lastYear)
    {
        var reasons = new Dictionary<int, string>();
        var repeated = descriptions.Index().Where(one => Fault(one.Item, lastYear) is null).GroupBy(one => RegionKey.Of(one.Item.Region))
            .Where(same => same.Skip(1).Any());
        foreach (var same in repeated)
        {
            Check(same, one => one.Parent is { } parent ? RegionKey.Of(parent) : null, "parent: send only the present one");
            Check(same, one => one.EndedIn is { } year ? $"{year}" : null, "last year");
            Check(
                same,
                one => one.Successors is { } keys ? string.Join('\n', keys.Select(RegionKey.Of).Order(StringComparer.Ordinal)) : null,
                "list of successors: name them all in one entry");
        }

        return reasons;

        void Check(IEnumerable<(int Index, RegionDescription Item)> same, Func<RegionDescription, string?> field, string what)
        {
            var saying = same.Where(one => field(one.Item) is not null).ToList();
            foreach (var (index, entry) in saying.DistinctBy(one => field(one.Item)).Count() > 1 ? saying : [])
            {
                reasons.TryAdd(index, $"the submission gives {UserText.Quote(entry.Region.Trim())} more than one {what}");
            }
        }
    }
}
