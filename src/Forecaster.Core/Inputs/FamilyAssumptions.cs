using Forecaster.Core.Counts;
using Forecaster.Core.Regions;

namespace Forecaster.Core.Inputs;

/// <summary>
/// Gives regions their <see cref="AssumptionContext"/>. It reads the assumptions once, and keeps the parents that it has met.
/// </summary>
/// <param name="scenario">Null for the main forecast.</param>
internal sealed class FamilyAssumptions(bool isHolding, string? scenario)
{
    private readonly Dictionary<string, string?> parents = [];
    private readonly Dictionary<string, DateTime> lostPartAt = [];
    private readonly Dictionary<string, DateTime> gainedPartAt = [];
    private readonly Dictionary<string, Interventions> interventions = [];
    private Dictionary<string, AssumptionContext>? byRoot;

    /// <param name="regions">Their own assumptions may be newer than the source's.</param>
    public async Task DescribeAsync(IRegionSource source, IReadOnlyCollection<RegionRecord> regions)
    {
        // The same records may have been forecast under another scenario.
        foreach (var region in regions)
        {
            region.AssumptionContext = AssumptionContext.None;
        }

        if (regions.Any(region => region.IsRelated))
        {
            byRoot ??= await ReadAsync(source, regions);
        }

        var related = byRoot?.Count > 0 || interventions.Count > 0
            ? regions.Where(region => region.IsRelated).ToLookup(region => region.ParentKey ?? region.Key)
            : null;
        await LoadLineagesAsync(source, related?.Select(siblings => siblings.Key) ?? []);
        foreach (var siblings in related ?? Enumerable.Empty<IGrouping<string, RegionRecord>>())
        {
            var context = byRoot!.GetValueOrDefault(Lineage(siblings.Key).Last(), AssumptionContext.None);
            if (interventions.Count > 0)
            {
                var above = Lineage(siblings.Key).Select(key => interventions.GetValueOrDefault(key, Interventions.None));
                context = context with { Interventions = above.Aggregate((nearer, further) => nearer.Under(further)) };
            }

            siblings.ToList().ForEach(region => region.AssumptionContext = context);
        }

        foreach (var region in regions.Where(region => region.Details.Assumptions is not []))
        {
            region.AssumptionContext = new(Math.Max(region.AssumptionContext.FurthestYear, FurthestYear(region.Details)), isHolding)
            {
                Scenario = scenario,
                Interventions = region.Details.InterventionsIn(scenario).Under(region.AssumptionContext.Interventions),
                LostPartAt = lostPartAt.TryGetValue(region.Key, out var lost) ? lost : null,
                GainedPartAt = gainedPartAt.TryGetValue(region.Key, out var gained) ? gained : null,
            };
        }
    }

    // An assumed rate needs no longer forecast, since its path toward a later year is known beforehand.
    private int FurthestYear(RegionDetails region) =>
        region.AssumedAfter(0, scenario).Where(one => !Assumed.IsRate(one.Indicator)).Select(one => one.Year).Append(0).Max();

    private async Task<Dictionary<string, AssumptionContext>> ReadAsync(IRegionSource source, IEnumerable<RegionRecord> inHand)
    {
        var assuming = await source.AssumingAsync();
        foreach (var region in inHand.Where(region => region.Details.Assumptions is not []))
        {
            assuming[region.Key] = region.Details;
        }

        foreach (var (key, region) in assuming.Where(one => one.Value.InterventionsIn(scenario).Changes is not []))
        {
            interventions[key] = region.InterventionsIn(scenario);
        }

        var furthest = assuming.Select(one => (one.Key, Year: FurthestYear(one.Value))).Where(one => one.Year > 0).ToList();
        var redrawn = furthest is [] ? [] : await source.RedrawnAsync();
        var named = redrawn.SelectMany(one => one.Successors.Append(one.Parent).Append(one.FormerParent)).OfType<string>();
        await LoadLineagesAsync(source, furthest.Select(one => one.Key).Concat(named.Select(RegionKey.Of)));
        redrawn.ForEach(NoteChange);
        return furthest.GroupBy(one => Lineage(one.Key).Last(), one => one.Year)
            .ToDictionary(years => years.Key, years => new AssumptionContext(years.Max(), isHolding));
    }

    /// <summary>
    /// A region's area is lost to the regions that it lay within and no longer does, and gained by those that it has come into.
    /// </summary>
    private void NoteChange(RegionDetails region)
    {
        var at = region.RedrawnAt ?? new DateTime(region.EndedIn ?? Limits.FirstYear, 12, 31);
        var before = Within(region.FormerParent ?? region.Parent);
        var after =
            region.EndedIn is null ? [Within(region.Parent)] : region.Successors.Select(WithinSuccessor).DefaultIfEmpty([]).ToList();
        Note(lostPartAt, before.Where(key => !after.TrueForAll(lineage => lineage.Contains(key))));
        Note(gainedPartAt, after.SelectMany(lineage => lineage).Except(before).Except(region.Successors.Select(RegionKey.Of)));

        List<string> Within(string? spelling) => spelling is null ? [] : [.. Lineage(RegionKey.Of(spelling))];

        // One that has not been sent yet will take its predecessor's parent.
        List<string> WithinSuccessor(string spelling) => Within(parents.ContainsKey(RegionKey.Of(spelling)) ? spelling : region.Parent);

        void Note(Dictionary<string, DateTime> times, IEnumerable<string> keys)
        {
            foreach (var key in keys.Where(key => times.GetValueOrDefault(key) < at))
            {
                times[key] = at;
            }
        }
    }

    private IEnumerable<string> Lineage(string key) => Hierarchy.Lineage(key, parents.GetValueOrDefault);

    private Task LoadLineagesAsync(IRegionSource source, IEnumerable<string> keys) => Hierarchy.WalkAsync(keys, async level =>
    {
        var links = await source.LinksAsync(level.FindAll(key => !parents.ContainsKey(key)));
        links.ForEach(link => parents[link.Key] = link.Parent);
        return links.Select(link => link.Parent).OfType<string>();
    });
}
