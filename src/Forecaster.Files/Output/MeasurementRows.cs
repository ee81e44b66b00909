using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Output;

/// <summary>Measurements in the tidy layout, which reads back as the same measurements.</summary>
internal static class MeasurementRows
{
    private static readonly string[] Columns =
        ["region", "indicator", "year", "value", "name", "parent", "sex", "age", "status", "standardError"];

    /// <param name="parents">By key, for the regions that their submissions give none.</param>
    public static Rows Of(IEnumerable<Submission> submissions, Dictionary<string, string?>? parents = null) =>
        new(Columns, submissions.SelectMany(submission => Values(submission, parents is { Count: > 0 } ? parents : null)));

    private static IEnumerable<object?[]> Values(Submission submission, Dictionary<string, string?>? parents)
    {
        var regions = submission.Regions.ToLookup(region => RegionKey.Of(region.Region));
        return
            from m in submission.Measurements
            let region = regions.Count == 0 ? null : regions[RegionKey.Of(m.Region)].LastOrDefault()
            select new object?[]
            {
                m.Region, m.Indicator, m.Year, m.Value, region?.Name, region?.Parent ?? parents?.GetValueOrDefault(RegionKey.Of(m.Region)),
                m.Sex?.ToWord(), m.Age, m.Status == MeasurementStatus.Final ? null : m.Status.ToWord(), m.StandardError,
            };
    }
}
