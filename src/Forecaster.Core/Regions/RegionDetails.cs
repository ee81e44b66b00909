using Forecaster.Core.Counts;

namespace Forecaster.Core.Regions;

/// <summary>All that is known of a region but its counts and series. Regions are named as they were spelt.</summary>
/// <param name="Region">The spelling that was seen first.</param>
internal sealed record RegionDetails(string Region)
{
    public string? Name { get; init; }

    /// <summary>The source of the submission that gave the name.</summary>
    public string? NameSource { get; init; }

    /// <summary>The sources that seem to mean another place by the region's code. Empty text stands for having no source.</summary>
    public IReadOnlyList<string> DisputedSources { get; init; } = [];

    public string? Parent { get; init; }

    /// <summary>The parent that it last moved from. Null where it has not moved, or has moved back.</summary>
    public string? FormerParent { get; init; }

    /// <summary>When it was last reported to have moved or ended. Null where that was before format 3, or never.</summary>
    public DateTime? RedrawnAt { get; init; }

    public int? EndedIn { get; init; }

    public IReadOnlyList<string> Successors { get; init; } = [];

    /// <summary>Earliest first.</summary>
    public IReadOnlyList<Split> Splits { get; init; } = [];

    /// <summary>What it had from predecessors when a run last looked.</summary>
    public Inherited Inherited { get; init; }

    /// <summary>All that was ever sent for it has been undone. It stays only for the record.</summary>
    public bool IsRemoved { get; init; }

    /// <summary>By scenario, year and indicator. Those that are withdrawn, or whose years have been counted since, stay here.</summary>
    public IReadOnlyList<Assumed> Assumptions { get; init; } = [];

    /// <summary>The assumptions of every scenario that are not withdrawn.</summary>
    public IEnumerable<Assumed> Standing => Assumptions.Where(one => !one.IsWithdrawn);

    /// <summary>Its parent, if that is only its predecessors'.</summary>
    public string? InheritedParent => Inherited == Inherited.Parent ? Parent : null;

    /// <summary>The names of the scenarios that any of some regions has an assumption of, in order.</summary>
    public static IEnumerable<string> ScenariosOf(IEnumerable<RegionDetails> regions) =>
        regions.SelectMany(region => region.Standing).Select(one => one.Scenario).OfType<string>().Distinct().Order(StringComparer.Ordinal);

    /// <param name="parent">Empty for none.</param>
    public RegionDetails Under(string parent, DateTime at)
    {
        var hadOwn = Parent is not null && Inherited != Inherited.Parent;
        var placed =
            this with { Parent = parent == "" ? null : parent, Inherited = Inherited == Inherited.Parent ? Inherited.Past : Inherited };
        return IsSame(FormerParent) ? placed with { FormerParent = null }
            : !hadOwn || IsSame(Parent) ? placed
            : placed with { FormerParent = Parent, RedrawnAt = at };

        bool IsSame(string? other) => other is not null && parent != "" && RegionKey.Of(other) == RegionKey.Of(parent);
    }

    /// <summary>Records an end, or a split if the region is among its own successors. The year 0 takes back both.</summary>
    /// <param name="successors">Null to keep those of an end that was declared before.</param>
    public RegionDetails Ending(int year, IReadOnlyList<string>? successors, DateTime at)
    {
        if (year == 0)
        {
            return this with { EndedIn = null, Successors = [], Splits = [] };
        }

        // One declaration corrects another of the same year.
        var others = Splits.Where(split => split.LastYear != year).ToList();
        return successors?.Any(one => RegionKey.Of(one) == RegionKey.Of(Region)) == true
            ? (EndedIn > year ? this : this with { EndedIn = null, Successors = [] }) with
            {
                Splits = [.. others.Append(new Split(year, successors)).OrderBy(split => split.LastYear)],
            }
            : this with
            {
                EndedIn = year,
                Successors = successors ?? Successors,
                Splits = others is [] ? Array.Empty<Split>() : others,
                RedrawnAt = EndedIn is null ? at : RedrawnAt,
            };
    }

    /// <summary>Gives those of its assumptions that still have the same values the times at which these were confirmed.</summary>
    public RegionDetails Confirming(IReadOnlyList<Assumed> confirmed)
    {
        var vouched = confirmed.ToLookup(one => one.Subject);
        return confirmed is [] ? this : Assuming(Assumptions.Select(one =>
            vouched[one.Subject].FirstOrDefault(one.SaysTheSameAs) is { } same ? one with { ConfirmedAt = same.ConfirmedAt } : one));
    }

    public RegionDetails Assuming(IEnumerable<Assumed> all) => this with
    {
        Assumptions =
        [
            .. all.OrderBy(one => one.Scenario, StringComparer.Ordinal)
                .ThenBy(one => one.Year).ThenBy(one => one.Indicator, StringComparer.Ordinal).ThenBy(one => one.Sex)
                .ThenBy(one => AgeGroup.TryParse(one.Age, out var age) ? (age.First, age.Last) : (-1, null)),
        ],
    };

    /// <summary>The assumptions that are in force for a forecast from this origin, but for interventions.</summary>
    /// <param name="scenario">Null for the main forecast.</param>
    public IReadOnlyList<Assumed> AssumedAfter(int origin, string? scenario = null)
    {
        if (Assumptions is [])
        {
            return [];
        }

        var byScenario = Standing.Where(one => one.Year > origin && !one.IsIntervention).ToLookup(one => one.Scenario);
        return scenario is null ? [.. byScenario[null]] : Scenarios.Overlay([.. byScenario[null]], [.. byScenario[scenario]]);
    }

    public Interventions InterventionsIn(string? scenario) =>
        new([.. Standing.Where(one => one.IsIntervention && one.Scenario == scenario)]);
}

/// <summary>What a region has from its predecessors. The numbers are stored, so they must not change.</summary>
internal enum Inherited
{
    Nothing = 0,

    /// <summary>Their past, and perhaps their models and assumptions.</summary>
    Past = 1,

    /// <summary>Their parent as well, having been given none of its own.</summary>
    Parent = 2,
}
