using System.Runtime.InteropServices;
using Forecaster.Core.Counts;
using Forecaster.Core.Flags;
using Forecaster.Core.Models;

namespace Forecaster.Core.Regions;

/// <summary>
/// One region's counts and series. A model may read several of a region's indicators, so the region is what changes as a whole.
/// The store loads only the years that <see cref="FirstYearNeeded"/> asks for.
/// </summary>
/// <param name="region">The spelling that was seen first.</param>
/// <param name="version">As stored, or 0 for a new region.</param>
internal sealed class RegionRecord(string key, string region, int version = 0)
{
    private readonly List<Series> series = new(1);
    private List<Flag>? flags;
    private bool isRedescribed;

    public string Key { get; } = key;

    public string Region { get; } = region;

    public int Version { get; } = version;

    /// <summary>
    /// The version whose counts the states rest on. It is later than <see cref="Version"/> if a write came amid the load.
    /// </summary>
    public int StatesVersion { get; set; } = version;

    public string? Name { get; private set; }

    /// <summary>As it was spelt.</summary>
    public string? Parent { get; private set; }

    /// <summary>False only for a new region that nobody has named as a parent.</summary>
    public bool MayHaveChildren { get; set; } = version > 0;

    public RegionCounts Counts { get; } = new(version + 1);

    /// <summary>By indicator.</summary>
    public IReadOnlyList<Series> Series => series;

    /// <summary>What <see cref="CorrectAndReview"/> found.</summary>
    public IReadOnlyList<Flag> Flags => flags ?? [];

    public bool HasChanges =>
        Version == 0
        || isRedescribed
        || Counts.Superseded.Count > 0
        || series.Exists(one => one.Unsaved != Unsaved.Nothing)
        || Counts.Current.Any(count => count.Unsaved != Unsaved.Nothing);

    public static RegionRecord Restore(string key, string region, int version, string? name, string? parent) =>
        new(key, region, version) { Name = name, Parent = parent };

    public void Add(Series added)
    {
        series.Add(added);
        series.Sort((a, b) => string.CompareOrdinal(a.Indicator, b.Indicator));
    }

    /// <summary>The first year of stored counts that must be loaded before these entries are applied and the series corrected.</summary>
    public int FirstYearNeeded(IEnumerable<RegionEntries> entries)
    {
        var year = series.Count == 0 ? Regions.Series.UpToDate : series.Min(one => one.PendingFrom);
        foreach (var entry in entries)
        {
            if (entry.Assignments.Exists(assignment => Find(assignment.Indicator)?.Choice.SameAs(assignment.Choice) != true))
            {
                return Regions.Series.Replay;
            }

            foreach (var count in entry.Counts)
            {
                year = Math.Min(year, StartsSeries(count) ? Regions.Series.Replay : count.Year);
                foreach (var one in series)
                {
                    year = Math.Min(year, one.FirstYearNeeded(count));
                }
            }
        }

        return year;
    }

    /// <summary>Null leaves a field as it is, and empty text clears it.</summary>
    public void Describe(string? name, string? parent)
    {
        var described = (Merge(Name, name), Merge(Parent, parent));
        isRedescribed |= described != (Name, Parent);
        (Name, Parent) = described;

        static string? Merge(string? stored, string? given) => given is "" ? null : given ?? stored;
    }

    /// <summary>Has the region saved though nothing in it has changed, so that the save fails if another writer changes it first.</summary>
    public void Touch() => isRedescribed = true;

    /// <inheritdoc cref="Series.Assign"/>
    public bool Assign(string indicator, ModelChoice choice, DateTime at)
    {
        var assigned = Find(indicator);
        if (assigned is null)
        {
            Add(assigned = new Series(indicator, choice));
        }

        return assigned.Assign(choice, at);
    }

    /// <inheritdoc cref="RegionCounts.Record"/>
    public CountOutcome Record(in Count count, Report report, bool confirms)
    {
        var outcome = Counts.Record(count, report, confirms);
        if (outcome is CountOutcome.Added or CountOutcome.Revised)
        {
            if (StartsSeries(count))
            {
                Add(new Series(count.Indicator, ModelCatalog.Default));
            }

            foreach (var one in CollectionsMarshal.AsSpan(series))
            {
                one.Notice(count);
            }
        }

        return outcome;
    }

    /// <summary>Brings the state of every series up to date with what has been recorded and assigned.</summary>
    public void Correct()
    {
        foreach (var one in series)
        {
            one.Correct(Counts, flags);
        }
    }

    /// <summary>Corrects the series, and on the way sets their new counts against their forecasts.</summary>
    public void CorrectAndReview()
    {
        flags = [];
        Correct();
    }

    /// <summary>
    /// Frees what memory it can, and loses nothing that a correction would not bring back. All its counts must be loaded.
    /// </summary>
    public void Shelve()
    {
        Counts.Pack();
        series.ForEach(one => one.Forget());
    }

    private bool StartsSeries(in Count count) => Find(count.Indicator) is null && !ModelCatalog.IsRate(count.Indicator);

    private Series? Find(string indicator)
    {
        foreach (var one in CollectionsMarshal.AsSpan(series))
        {
            if (one.Indicator == indicator)
            {
                return one;
            }
        }

        return null;
    }
}
