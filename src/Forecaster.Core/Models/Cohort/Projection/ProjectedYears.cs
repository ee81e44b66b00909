namespace Forecaster.Core.Models.Cohort.Projection;

/// <summary>The districts' years in one run of a <see cref="JointProjection"/>.</summary>
internal sealed class ProjectedYears
{
    private readonly Dictionary<District, List<Components>> years = [];

    /// <summary>From the first year after the district's own origin.</summary>
    public IReadOnlyList<Components> Of(District district) => years[district];

    /// <summary>Adds the year that the district has in hand.</summary>
    public void Add(District district) => (years.GetValueOrDefault(district) ?? (years[district] = [])).Add(district.Components);
}
