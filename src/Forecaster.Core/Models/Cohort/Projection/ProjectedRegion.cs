using Forecaster.Core.Models.Cohort.Filter;
using static Forecaster.Core.Models.Cohort.Filter.CohortLayout;

namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>A region of a <see cref="JointProjection"/>: a district, or the sum of the districts within it.</summary>
internal sealed class ProjectedRegion
{
    private readonly Func<int, YearForecast> total;
    private readonly List<ProjectedRegion> leaves;
    private ProjectedRegion? parent;

    /// <param name="total">Gives a year's total as it stands, which the projection is made to meet.</param>
    /// <param name="basis">Null for a parent that is not itself under <c>cohort</c>.</param>
    public ProjectedRegion(
        int firstYear, int lastYear, Func<int, YearForecast> total, CohortBasis? basis, IReadOnlyList<ProjectedRegion> children)
    {
        (FirstYear, LastYear, this.total, Basis, Children) = (firstYear, lastYear, total, basis, children);
        Districts = children is [] ? [new District(basis!)] : [.. children.SelectMany(child => child.Districts)];
        Groups = basis?.Groups ?? CommonGroups(children);
        leaves = children is [] ? [this] : [.. children.SelectMany(child => child.leaves)];
        foreach (var child in children)
        {
            child.parent = this;
        }
    }

    public int FirstYear { get; }

    public int LastYear { get; }

    public CohortBasis? Basis { get; }

    public IReadOnlyList<ProjectedRegion> Children { get; }

    public IReadOnlyList<District> Districts { get; }

    /// <summary>The groups that it publishes.</summary>
    public IReadOnlyList<CellRange> Groups { get; }

    public AssumedRates? Rates { get; set; }

    public AssumedAges? Ages { get; set; }

    private KnownRates KnownByAssumption => Rates?.Known ?? KnownRates.None;

    public bool Covers(int year) => year >= FirstYear && year <= LastYear;

    public YearForecast TotalIn(int year) => total(year);

    /// <summary>
    /// The regions of its districts, each with the rates that are known by its settings or by assumptions up to this region.
    /// </summary>
    /// <param name="withOwn">False to leave out this region's own assumptions.</param>
    public IEnumerable<(ProjectedRegion Region, District District, KnownRates Known)> Members(bool withOwn = true)
    {
        foreach (var leaf in leaves)
        {
            var known = leaf.Districts[0].Settings.Known | (withOwn ? KnownByAssumption : KnownRates.None);
            for (var within = leaf; within != this; within = within.parent!)
            {
                known |= within.KnownByAssumption;
            }

            yield return (leaf, leaf.Districts[0], known);
        }
    }

    /// <summary>The people of each sex and single age at the end of the year in hand.</summary>
    public double[] PeopleByAge()
    {
        var people = new double[People];
        foreach (var district in Districts)
        {
            for (var cell = 0; cell < People; cell++)
            {
                people[cell] += district.Step.Next[cell];
            }
        }

        return people;
    }

    // Children may differ in their groups. The parent then has five-year groups at least, or its bands would be far from theirs.
    private static IReadOnlyList<CellRange> CommonGroups(IReadOnlyList<ProjectedRegion> children)
    {
        const int Width = 5, Oldest = 85;
        var first = children[0].Groups;
        var sharers = children.SelectMany(child => child.Groups).CountBy(group => group.LastCell).ToDictionary();
        return children.All(child => child.Groups.SequenceEqual(first))
            ? first
            : CellRange.EndingAt(cell =>
                sharers.GetValueOrDefault(cell) == children.Count
                || (cell % CohortLayout.Ages < Oldest && cell % CohortLayout.Ages % Width == Width - 1));
    }
}
