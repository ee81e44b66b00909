using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Submissions;

namespace Forecaster.Storage.Review;

/// <summary>A region as it is stored, and as it would be had the undone submissions never come.</summary>
/// <param name="Undone">What the latest undoing has taken back.</param>
internal sealed record RebuiltRegion(RegionRecord Stored, RegionRecord Fresh, IReadOnlyList<RegionEntries> Undone);

internal sealed record RegionVersionRow
{
    public required string RegionKey { get; init; }
    public int Version { get; init; }
}

/// <summary>The steps of an undoing, which share one transaction.</summary>
internal static class UndoStore
{
    private const string MarkSql =
        "UPDATE submissions SET undone_at = @now, undone_by = @undoneBy WHERE submission_key = @SubmissionKey AND undone_at IS NULL";

    // One pass through the entries, however many parts there are. An index on them would slow every submission for this rare work.
    private const string RegionKeysSql = """
        SELECT DISTINCT e.region_key FROM region_entries e
        WHERE e.submission_key IN (SELECT s.submission_key FROM submissions s WHERE s.undone_at = @now AND s.undone_by = @undoneBy)
        """;

    // Counts are named singly, or by the year. SQL Server would lock the whole table for a statement that changes 5,000 rows.
    private const string DeleteCountsSql = """
        DELETE FROM counts FROM @count_rows c
        WHERE counts.region_key = c.region_key AND counts.year = c.year AND counts.indicator = c.indicator AND counts.sex = c.sex
            AND counts.age = c.age
        """;

    private const string VoidSql = """
        UPDATE superseded_counts SET is_void = 1 FROM @count_rows c
        WHERE superseded_counts.region_key = c.region_key AND superseded_counts.year = c.year
            AND superseded_counts.indicator = c.indicator AND superseded_counts.sex = c.sex AND superseded_counts.age = c.age
            AND superseded_counts.is_void = 0
        """;

    private const string DeleteSeriesSql = "DELETE FROM series FROM @region_key_rows k WHERE series.region_key = k.region_key";

    private const string DisplaceSql = $"""
        INSERT INTO superseded_counts ({CountRow.Columns}, until_version, is_void)
        SELECT {CountRow.Columns}, (SELECT r.version FROM regions r WHERE r.region_key = c.region_key), 1 FROM @count_rows c
        """;

    private const string VersionsSql =
        "SELECT r.region_key, r.version FROM @region_key_rows k JOIN regions r ON r.region_key = k.region_key";

    // Under snapshot reads this may not see a child that is being added. But adding one raises the parent's version.
    private const string RemoveSql = """
        UPDATE regions SET removed = 1, version = regions.version + 1
        FROM @region_version_rows k
        WHERE regions.region_key = k.region_key AND regions.version = k.version AND regions.name IS NULL AND regions.parent IS NULL
            AND regions.ended_in IS NULL AND regions.splits IS NULL AND regions.assumptions IS NULL
            AND NOT EXISTS (SELECT 1 FROM counts c WHERE c.region_key = regions.region_key)
            AND NOT EXISTS (SELECT 1 FROM series s WHERE s.region_key = regions.region_key)
            AND NOT EXISTS (SELECT 1 FROM regions c WHERE c.parent_key = regions.region_key)
        """;

    /// <returns>The keys of the regions that the parts have entries for.</returns>
    /// <exception cref="StoreConflictException">Somebody else has just undone one.</exception>
    public static async Task<List<string>> MarkUndoneAsync(
        this Session session, IEnumerable<SubmissionRow> parts, DateTime now, string undoneBy)
    {
        foreach (var part in parts)
        {
            if (await session.ExecuteAsync(MarkSql, new { part.SubmissionKey, now, undoneBy }) != 1)
            {
                throw new StoreConflictException();
            }
        }

        return await session.QueryAsync<string>(RegionKeysSql, new { now, undoneBy });
    }

    /// <summary>Records the regions afresh, by the rules that took their entries the first time. They are then due a review.</summary>
    public static async Task<List<RebuiltRegion>> RebuildAsync(this Session session, string[] keys, DateTime undoneAt)
    {
        var stored = await session.LoadRegionsAsync(keys, _ => Series.Replay);
        var rows = keys.Select(key => new RegionKeyRow(key)).ToList();
        var (formatOne, entries) = (await FormatOne.ReadAsync(session, rows), await session.EntriesAsync(rows));
        return
        [
            .. stored.Values.Select(region => new RebuiltRegion(
                region,
                Rebuild(region, formatOne, [.. entries[region.Key]]),
                [.. entries[region.Key].Where(past => past.UndoneAt == undoneAt).Select(past => past.Entries)])),
        ];
    }

    /// <summary>Puts the fresh records in place of the stored ones. A count that no longer stands stays on record.</summary>
    public static Task ReplaceAsync(this Session session, List<RebuiltRegion> regions) => session.SaveRegionsAsync(
        regions.Select(region => region.Fresh),
        clear: async () =>
        {
            await session.ExecuteForAsync(VoidSql, Rows(region => region.Stored.Counts.Rivals.DistinctBy(one => one.Count.Cell)));
            await session.ExecuteForAsync(DisplaceSql, Rows(region => region.Fresh.Counts.TakeOver(region.Stored.Counts)));
            await session.ExecuteForAsync(
                DeleteCountsSql,
                Rows(region => region.Stored.Counts.Current.Where(one => region.Fresh.Counts.Standing(one.Count) is null)));
            await session.ExecuteForAsync(DeleteSeriesSql, regions.Select(region => new RegionKeyRow(region.Stored.Key)));

            IEnumerable<CountRow> Rows(Func<RebuiltRegion, IEnumerable<CountReport>> counts) =>
                regions.SelectMany(counts, (region, count) => CountRow.From(region.Stored.Key, count));
        });

    /// <summary>Hides any of which nothing is left. Their rows stay, for their forecasts' versions and retractions.</summary>
    public static async Task RemoveIfBlankAsync(this Session session, IEnumerable<string> keys) =>
        await session.ExecuteForAsync(RemoveSql, await session.VersionsAsync(keys));

    /// <summary>In the order in which writers meet regions.</summary>
    public static async Task<IEnumerable<RegionVersionRow>> VersionsAsync(this Session session, IEnumerable<string> keys) =>
        (await session.QueryForAsync<RegionKeyRow, RegionVersionRow>(VersionsSql, keys.Select(key => new RegionKeyRow(key))))
        .OrderBy(row => row.RegionKey, StringComparer.Ordinal);

    private static RegionRecord Rebuild(RegionRecord stored, FormatOne formatOne, List<PastEntries> entries)
    {
        var remaining = entries.FindAll(past => past.UndoneAt is null);
        var isRespelt = entries is [{ UndoneAt: not null }, ..] && entries[0].Entries.Region == stored.Region && remaining is not [];
        var spelling = isRespelt ? remaining[0].Entries.Region : stored.Region;
        var fresh = new RegionRecord(stored.Key, new RegionDetails(spelling), stored.Version) { StoredDetails = stored.Details };
        fresh.RestoreDoubt(stored.StoredHolds);
        fresh.Touch();
        formatOne.Restore(fresh);
        foreach (var (i, (said, recorder, _)) in remaining.Index())
        {
            if (recorder is null)
            {
                var takenBack = remaining[i..].SelectMany(later => later.Entries.Unconfirmed ?? []).ToHashSet();
                var assumptions = said.Assumptions?.ConvertAll(one => one.Assumed) ?? [];
                fresh.Confirm(said.Counts.Where(count => !takenBack.Contains(new(count.Indicator, count.Year))));
                fresh.Details = fresh.Details.Confirming(assumptions.FindAll(one => !takenBack.Contains(new(one.Indicator, one.Year))));
            }
            else if (recorder.Record(said, fresh) && said.Parent is { } parent)
            {
                fresh.Details = fresh.Details.Under(parent, recorder.At);
            }
        }

        return fresh;
    }
}
