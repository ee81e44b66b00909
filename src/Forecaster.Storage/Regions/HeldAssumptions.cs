using Forecaster.Core.Diagnostics;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

/// <summary>An assumption that waits for a person, with its region.</summary>
internal sealed record RegionsHeldAssumption(string Key, string? ParentKey, RegionDetails Region, HeldAssumption Held);

/// <summary>
/// Finds the assumptions that are held. Only a run can tell that one is far from the forecast, so they are read from the latest versions.
/// </summary>
internal static class HeldAssumptions
{
    private const string HeldSql = $"""
        SELECT r.region_key, r.region, r.name, r.parent_key, r.assumptions, f.findings
        FROM regions r JOIN forecasts f ON f.region_key = r.region_key
        WHERE r.has_assumptions = 1 AND {RegionRow.GoesOn} AND f.warning_kinds LIKE 'held%' AND f.findings IS NOT NULL
            AND f.version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = f.region_key AND g.indicator = f.indicator)
        """;

    /// <summary>Those that nobody has confirmed, corrected or withdrawn since.</summary>
    public static async Task<List<RegionsHeldAssumption>> HeldAssumptionsAsync(this Session session) =>
    [
        .. from row in await session.QueryAsync<HeldRow>(HeldSql)
           let region = row.ToDetails()
           from held in StoredFindings.Parse(row.Findings).HeldAssumptions ?? []
           where region.Assumptions.Any(now => now with { At = held.Assumed.At } == held.Assumed)
           select new RegionsHeldAssumption(row.RegionKey, row.ParentKey, region, held),
    ];

    private sealed record HeldRow : RegionRow
    {
        public required string Findings { get; init; }
    }
}
