using Forecaster.Core.Counts;
using Forecaster.Core.Flags;
using Forecaster.Core.Holds;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Cohort;

namespace Forecaster.Core.Regions;

/// <summary>
/// One region's counts and series. A model may read several of a region's indicators, so the region is what changes as a whole.
/// The store loads only the years that <see cref="FirstYearNeeded"/> asks for.
/// </summary>
/// <param name="version">As stored, or 0 for a new region.</param>
internal sealed class RegionRecord(string key, RegionDetails details, int version = 0)
{
    // An array and no list, since a file may have a million regions and each object costs the garbage collector.
    private Series[] series = [];
    private List<Flag>? flags;
    private bool isTouched;

    public RegionRecord(string key, string region)
        : this(key, new RegionDetails(region))
    {
    }

    public string Key { get; } = key;

    public int Version { get; } = version;

    /// <summary>
    /// The version whose counts the states rest on. It is later than <see cref="Version"/> if a write came amid the load.
    /// </summary>
    public int StatesVersion { get; set; } = version;

    public RegionDetails Details
    {
        get;
        set => (isTouched, field) = (isTouched || value != field, value);
    } = details;

    public RegionDetails StoredDetails { private get; init; } = details;

    /// <summary>The keys of the parent and successors that it was loaded with, if it may have left them.</summary>
    public IEnumerable<string> FormerRelatives =>
        (Parent, Details.Successors, Details.Splits) == (StoredDetails.Parent, StoredDetails.Successors, StoredDetails.Splits)
            ? []
            : BoundaryChanges.DeclaredBy(Key, StoredDetails).Select(one => one.Successor)
                .Concat(StoredDetails.Parent is { } parent ? [RegionKey.Of(parent)] : []);

    public string Region => Details.Region;

    public string? Name => Details.Name;

    public string? Parent => Details.Parent;

    public string? ParentKey => Parent is null ? null : RegionKey.Of(Parent);

    /// <summary>False only for a new region that nobody has named as a parent.</summary>
    public bool MayHaveChildren { get; set; } = version > 0;

    /// <summary>Whether it has a parent or may have children, and so is forecast with a family.</summary>
    public bool IsRelated => Parent is not null || MayHaveChildren;

    public RegionCounts Counts { get; } = new(version + 1);

    /// <summary>Whether a count has jumped or is disputed. Such a region's holds are decided afresh whenever it is used.</summary>
    public bool IsInDoubt { get; private set; }

    public HoldDecision HoldDecision { get; private set; } = HoldDecision.None;

    /// <summary>The holds as they were loaded.</summary>
    public IReadOnlyList<Hold> StoredHolds { get; private set; } = [];

    /// <summary>The counts that the models are given, in the order of their cells.</summary>
    public Count[] UsedCounts => HoldDecision.Holds is [] ? Counts.ToArray() : [.. Hold.Apply(HoldDecision.Holds, Counts.ToArray())];

    /// <summary>What it has from the regions that it replaced. It is set before each forecast, and is not stored.</summary>
    public Inheritance? Inheritance { get; set; }

    /// <summary>The counts that are used, after those that it has from its predecessors.</summary>
    public Count[] CountsWithInheritance => Inheritance?.Join(UsedCounts) ?? UsedCounts;

    /// <summary>Its latest change of boundaries that has successors. It is set before each forecast, and is not stored.</summary>
    public Handover? Handover { get; set; }

    /// <summary>The rates that it borrows. They are set before each forecast, and are not stored.</summary>
    public IReadOnlyList<AncestorsRates> AncestorsRates { get; set; } = [];

    /// <summary>It is set before each forecast, and is not stored.</summary>
    public AssumptionContext AssumptionContext { get; set; } = AssumptionContext.None;

    /// <summary>By indicator.</summary>
    public IReadOnlyList<Series> Series => series;

    public bool IsUnderCohort => Find(Indicators.Population)?.Choice.Kind == CohortModel.Kind;

    /// <summary>What <see cref="CorrectAndFlag"/> found.</summary>
    public IReadOnlyList<Flag> Flags => flags ?? [];

    public bool IsCorrected => Array.TrueForAll(series, one => one.PendingFrom == Regions.Series.UpToDate);

    public bool HasChanges =>
        Version == 0
        || isTouched
        || Counts.Superseded.Count > 0
        || Array.Exists(series, one => one.Unsaved != Unsaved.Nothing)
        || Counts.Current.Any(count => count.Unsaved != Unsaved.Nothing);

    public void Add(Series added)
    {
        series = [.. series, added];
        Array.Sort(series, (a, b) => string.CompareOrdinal(a.Indicator, b.Indicator));
    }

    public Series? Find(string indicator)
    {
        foreach (var one in series)
        {
            if (one.Indicator == indicator)
            {
                return one;
            }
        }

        return null;
    }

    /// <summary>A copy without counts or states.</summary>
    /// <param name="withHorizons">Whether to keep the series that have only a horizon, which a sum of children follows.</param>
    public RegionRecord Bare(bool withHorizons)
    {
        var bare = new RegionRecord(Key, Details, Version)
        {
            StatesVersion = StatesVersion,
            MayHaveChildren = MayHaveChildren,
            AssumptionContext = AssumptionContext,
            Handover = Handover,
        };
        bare.series = withHorizons ? Array.FindAll(series, one => one is { Counted: null, Choice.Horizon: not null }) : [];
        return bare;
    }

    /// <summary>Marks it as stored in doubt, with these holds.</summary>
    public void RestoreDoubt(IReadOnlyList<Hold> holds) => (IsInDoubt, StoredHolds, HoldDecision) = (true, holds, new(holds));

    /// <summary>The first year of stored counts that must be loaded before these entries are applied and the series corrected.</summary>
    public int FirstYearNeeded(IEnumerable<RegionEntries> entries)
    {
        var year = IsInDoubt ? Regions.Series.Replay : series.Select(one => one.PendingFrom).Append(Regions.Series.UpToDate).Min();
        foreach (var entry in entries)
        {
            // Another name may mean another place, which only the counts can show.
            if ((entry.Name is not null && Name is not null && entry.Name != Name)
                || entry.Assignments.Exists(assignment => Find(assignment.Indicator)?.Choice.SameAs(assignment.Choice) != true))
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

    /// <summary>Has the region saved though nothing in it has changed, so that the save fails if another writer changes it first.</summary>
    public void Touch() => isTouched = true;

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

    /// <summary>
    /// Gives its predecessors' models and horizons to the series that have been assigned none, and the default to the rest.
    /// </summary>
    public void Inherit(IReadOnlyDictionary<string, ModelChoice> choices)
    {
        foreach (var indicator in choices.Keys.Where(indicator => Find(indicator) is null))
        {
            Add(new Series(indicator, ModelCatalog.Default));
        }

        Array.ForEach(series, one => one.Inherit(choices.GetValueOrDefault(one.Indicator) ?? ModelCatalog.Default));
    }

    /// <inheritdoc cref="RegionCounts.Record"/>
    public CountOutcome Record(in Count count, Report report, bool renews)
    {
        var outcome = Counts.Record(count, report, renews);
        if (outcome is CountOutcome.Added or CountOutcome.Revised && StartsSeries(count))
        {
            Add(new Series(count.Indicator, ModelCatalog.Default));
        }

        if (outcome is CountOutcome.Added or CountOutcome.Revised || report.Trust == Trust.Confirmed)
        {
            Notice(count);
        }

        return outcome;
    }

    /// <summary>Vouches for counts that stand, and so also for their sources.</summary>
    public void Confirm(IEnumerable<Count> counts)
    {
        foreach (var count in counts)
        {
            Details = Counts.Standing(count)?.Report.Trust == Trust.Disputed ? Details with { DisputedSources = [] } : Details;
            Counts.Confirm(count);
            Notice(count);
        }
    }

    /// <summary>Takes the decision on its holds. The series whose counts that changes are then due a correction.</summary>
    /// <param name="decision">Null where there is no doubt.</param>
    public void Settle(HoldDecision? decision)
    {
        var (before, after) = (HoldDecision.Holds, decision?.Holds ?? []);
        foreach (var hold in before.Except(after).Concat(after.Except(before)))
        {
            Notice(hold.Sent);
            Touch();
        }

        isTouched |= IsInDoubt != decision is not null;
        (IsInDoubt, HoldDecision) = (decision is not null, decision ?? HoldDecision.None);
    }

    /// <summary>Brings the state of every series up to date with what has been recorded, held and assigned.</summary>
    public void Correct()
    {
        Count[]? used = null;
        foreach (var one in series)
        {
            if (one.PendingFrom != Regions.Series.UpToDate)
            {
                one.Correct(Counts, used ??= UsedCounts, flags);
            }
        }
    }

    /// <summary>Corrects the series, and on the way sets their new counts against their forecasts.</summary>
    public void CorrectAndFlag()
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
        Array.ForEach(series, one => one.Forget());
    }

    private void Notice(in Count count)
    {
        foreach (var one in series)
        {
            one.Notice(count);
        }
    }

    private bool StartsSeries(in Count count) => Find(count.Indicator) is null && !ModelCatalog.IsRate(count.Indicator);
}
