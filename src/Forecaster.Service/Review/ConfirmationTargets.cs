using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Storage.Flags;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;

namespace Forecaster.Service.Review;

/// <summary>What confirming would accept in one year of one region's indicator.</summary>
/// <param name="Shown">The values by which a person may know it: its counts or assumptions, their total, or its family's.</param>
internal sealed record ConfirmationTarget(RegionRecord Region, SeriesYear Year, bool IsHeld, IReadOnlyList<double> Shown)
{
    public IReadOnlyList<Count> Counts { get; init; } = [];

    public IReadOnlyList<Assumed> Assumptions { get; init; } = [];

    /// <summary>The key of the parent, where it is confirmed as one of that parent's children.</summary>
    public string? FamilyKey { get; init; }
}

/// <summary>Finds what there is to confirm. The regions' holds must be decided, and their series corrected.</summary>
internal static class ConfirmationTargets
{
    /// <summary>The counts that are held, and the unconfirmed ones of the years that are flagged or asked for.</summary>
    public static IEnumerable<ConfirmationTarget> OfCounts(RegionRecord region, int? askedYear, List<StoredFlag> flags)
    {
        var years = flags.Where(one => !one.Revised).Select(one => (one.Flag.Indicator, (int?)one.Flag.Year))
            .Concat(
                region.Series.SelectMany(series => new[] { (series.Indicator, series.Counted?.Flagged), (series.Indicator, askedYear) }))
            .Append((Indicators.Population, region.HoldDecision.SuspectYear))
            .ToHashSet();
        var held = region.HoldDecision.Holds.Select(hold => hold.Sent).ToHashSet();
        return region.Counts.Current
            .Where(one => held.Contains(one.Count) || (years.Contains((one.Count.Indicator, one.Count.Year)) && IsOpen(region, one)))
            .GroupBy(one => new SeriesYear(one.Count.Indicator, one.Count.Year), one => one.Count)
            .Select(year => new ConfirmationTarget(
                region, year.Key, year.Any(held.Contains), [.. Years.Totals(year, year.Key.Indicator).Union(year).Select(one => one.Value)])
            {
                Counts = [.. year],
            });
    }

    /// <summary>
    /// The assumptions that are held, and unconfirmed ones of the year that is asked for, which no run may have seen yet.
    /// </summary>
    public static IEnumerable<ConfirmationTarget> OfAssumptions(RegionRecord region, int? askedYear, List<RegionsHeldAssumption> all)
    {
        var held = all.Where(one => one.Key == region.Key).Select(one => one.Held.Assumed.Subject).ToHashSet();
        return region.Details.Standing
            .Where(one => held.Contains(one.Subject)
                || (one.Year == askedYear && one.ConfirmedAt is null && !(region.Find(one.Indicator)?.Counted?.Last >= one.Year)))
            .GroupBy(one => new SeriesYear(one.Indicator, one.Year))
            .Select(year =>
                new ConfirmationTarget(region, year.Key, year.Any(one => held.Contains(one.Subject)), [.. year.Select(one => one.Value)])
                {
                    Assumptions = [.. year],
                });
    }

    /// <summary>The counts that share a fault. One from a source that clashes is left for its own region's confirmation.</summary>
    public static IEnumerable<ConfirmationTarget> OfFamily(OpenFault open, IReadOnlyDictionary<string, RegionRecord> records)
    {
        var year = new SeriesYear(open.Fault.Indicator, open.Fault.Year);
        return
            from region in open.Members.Select(key => records[key])
            let counts = region.Counts.Current.Where(one => IsOf(one.Count) && IsOpen(region, one) && one.Report.Trust != Trust.Disputed)
            select new ConfirmationTarget(region, year, region.HoldDecision.Holds.Any(hold => IsOf(hold.Sent)), [open.Sum])
            {
                Counts = [.. counts.Select(one => one.Count)],
                FamilyKey = open.ParentKey,
            };

        bool IsOf(Count count) => count.Year == year.Year && count.Indicator == year.Indicator;
    }

    private static bool IsOpen(RegionRecord region, CountReport one) => !one.Count.IsWithdrawn && !region.Counts.IsConfirmed(one);
}
