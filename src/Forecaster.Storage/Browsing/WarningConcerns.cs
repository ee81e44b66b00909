using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Core.Diagnostics;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.Browsing;

/// <summary>The concerns that only a run finds, which are read from the latest versions' own warnings.</summary>
internal static class WarningConcerns
{
    private const string WarnedSql = """
        SELECT r.region_key, r.parent_key, r.region, r.name, f.indicator, f.origin, f.concern_kinds, f.warnings
        FROM forecasts f JOIN regions r ON r.region_key = f.region_key
        WHERE f.concern_kinds IS NOT NULL
            AND f.version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = f.region_key AND g.indicator = f.indicator)
        """;

    /// <summary>A region that has changed since the last run may have been dealt with, so it waits for the next.</summary>
    public static async Task<List<Concern>> WarningConcernsAsync(this Session session)
    {
        var rows = await session.QueryAsync<WarnedRow>(WarnedSql);
        var changed = rows is [] ? null : (await session.PendingChangesAsync()).Keys;
        return
        [
            .. from row in rows
               where changed?.Contains(row.RegionKey) != true
               from warning in JsonSerializer.Deserialize<List<ForecastWarning>>(row.Warnings, JsonSerializerOptions.Web)!.DistinctBy(one =>
                   one.Kind)
               where WarningKind.IsConcern(warning.Kind) && row.ConcernKinds.Split(';').Contains(warning.Kind)
               select new Concern
               {
                   Kind = warning.Kind,
                   RegionKey = row.RegionKey,
                   ParentKey = row.ParentKey,
                   Region = row.Region,
                   Name = row.Name,
                   Indicator = row.Indicator,
                   Year = row.Origin,
                   Reason = warning.Message,
               },
        ];
    }

    private sealed record WarnedRow : RegionRow
    {
        public required string Indicator { get; init; }
        public int Origin { get; init; }
        public required string ConcernKinds { get; init; }
        public required string Warnings { get; init; }
    }
}
