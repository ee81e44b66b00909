using Forecaster.Contracts;

namespace Forecaster.Core.Counts;

/// <summary>An assumed group, less any finer groups that are assumed within it.</summary>
/// <param name="Assumed">Its value is what those finer groups leave.</param>
internal sealed record AssumedGroup(Assumed Assumed, IReadOnlyList<(Sex Sex, int Age)> Ages);

/// <summary>
/// What a region assumes by sex or age for one year. An office's table often has subtotals, so a group may contain others if they fit in
/// it.
/// </summary>
internal sealed class AssumedTable
{
    private const int Cells = 2 * (Limits.Age + 1);

    private readonly List<AssumedGroup> groups = [];

    private AssumedTable(int year, List<Assumed> assumptions)
    {
        (Year, Assumptions) = (year, assumptions);
        var owners = new Dictionary<(Sex, int), AssumedGroup>();
        foreach (var (assumed, ages) in assumptions.Select(one => (one, Ages: AgesOf(one))).OrderBy(one => one.Ages.Count))
        {
            Fault ??= Add(assumed, ages, owners);
        }

        Total = owners.Count == Cells && !assumptions.Exists(one => one.IsFactor) ? groups.Sum(group => group.Assumed.Value) : null;
    }

    public int Year { get; }

    public IReadOnlyList<Assumed> Assumptions { get; }

    /// <summary>No two share a sex and age.</summary>
    public IReadOnlyList<AssumedGroup> Groups => groups;

    /// <summary>The sum of its values. Null unless they cover everybody.</summary>
    public double? Total { get; }

    /// <summary>Why its groups cannot all hold. Null where they can.</summary>
    public string? Fault { get; }

    /// <summary>The tables among some of a region's assumptions that are in force, earliest first.</summary>
    public static List<AssumedTable> Among(IEnumerable<Assumed> assumptions) => All(assumptions).FindAll(table => table.Fault is null);

    /// <summary>The same, with those that have a fault.</summary>
    public static List<AssumedTable> All(IEnumerable<Assumed> assumptions) =>
    [
        .. assumptions.Where(one => one.IsGroup).GroupBy(one => one.Year).OrderBy(year => year.Key)
            .Select(year => new AssumedTable(year.Key, [.. year])),
    ];

    /// <summary>Whether a sum of so many groups is a value, but for the office's rounding.</summary>
    public static bool Agrees(double sum, int groups, double value) =>
        Math.Abs(sum - value) <= (groups / 2.0) + (Limits.RoundingOfTotals * value);

    private static HashSet<(Sex, int)> AgesOf(Assumed assumed)
    {
        var band = AgeGroup.TryParse(assumed.Age, out var given) ? given : new(0, null);
        var ages = Enumerable.Range(band.First, (band.Last ?? Limits.Age) - band.First + 1);
        return [.. Enum.GetValues<Sex>().Where(sex => (assumed.Sex ?? sex) == sex).SelectMany(_ => ages, (sex, age) => (sex, age))];
    }

    /// <param name="owners">The group that each sex and age is in so far. Those are no larger than this one.</param>
    /// <returns>Why it cannot be added, or null.</returns>
    private string? Add(Assumed assumed, HashSet<(Sex, int)> ages, Dictionary<(Sex, int), AssumedGroup> owners)
    {
        var within = ages.Select(owners.GetValueOrDefault).OfType<AssumedGroup>().Distinct().ToList();
        if (within.Find(group => assumed.IsFactor || group.Assumed.IsFactor || !ages.IsSupersetOf(group.Ages)) is { } overlapping)
        {
            return $"{overlapping.Assumed.GroupWords} and {assumed.GroupWords} overlap";
        }

        var (sum, rest) = (within.Sum(group => group.Assumed.Value), ages.Where(age => !owners.ContainsKey(age)).Order().ToList());
        if ((rest is [] || sum > assumed.Value) && !Agrees(sum, within.Count, assumed.Value))
        {
            return $"the groups within {assumed.GroupWords} add up to {(sum > assumed.Value ? "more" : "less")} than it";
        }

        if (rest is not [])
        {
            groups.Add(new(assumed with { Value = Math.Max(assumed.Value - sum, 0) }, rest));
            rest.ForEach(age => owners[age] = groups[^1]);
        }

        return null;
    }
}
