using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Submissions;

namespace Forecaster.Storage.Review;

/// <summary>A region as it is stored, and as it would be had the undone submissions never come.</summary>
/// <param name="Undone">What the latest undoing has taken back.</param>
internal sealed record RebuiltRegion(RegionRecord Stored, RegionRecord Fresh, IReadOnlyList<RegionEntries> Undone);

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

    private const string DeleteCountsSql = "DELETE FROM counts FROM @region_key_rows k WHERE counts.region_key = k.region_key";
    private const string DeleteSeriesSql = "DELETE FROM series FROM @region_key_rows k WHERE series.region_key = k.region_key";

    private const string VoidSql =
        "UPDATE superseded_counts SET is_void = 1 FROM @region_key_rows k WHERE superseded_counts.region_key = k.region_key";

    private const string DisplaceSql = $"""
        INSERT INTO superseded_counts ({CountRow.Columns}, until_version)
        SELECT {CountRow.Columns}, (SELECT r.version + 1 FROM regions r WHERE r.region_key = c.region_key) FROM @count_rows c
        """;

    private const string RemoveSql = """
        UPDATE regions SET removed = 1, version = version + 1
        FROM @region_key_rows k
        WHERE regions.region_key = k.region_key AND regions.name IS NULL AND regions.parent IS NULL AND regions.ended_in IS NULL
            AND regions.assumptions IS NULL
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
    public static async Task ReplaceAsync(this Session session, List<RebuiltRegion> regions)
    {
        var keys = regions.ConvertAll(region => new RegionKeyRow(region.Stored.Key));
        await session.ExecuteForAsync(DisplaceSql, regions.SelectMany(region =>
            region.Fresh.Counts.TakeOver(region.Stored.Counts).Select(count => CountRow.From(region.Stored.Key, count))));
        await session.ExecuteForAsync(VoidSql, keys);
        await session.ExecuteForAsync(DeleteCountsSql, keys);
        await session.ExecuteForAsync(DeleteSeriesSql, keys);
        await session.SaveRegionsAsync(regions.Select(region => region.Fresh));
    }

    /// <summary>Hides any of which nothing is left. Their rows stay, for their forecasts' versions and retractions.</summary>
    public static Task RemoveIfBlankAsync(this Session session, IEnumerable<string> keys) =>
        session.ExecuteForAsync(RemoveSql, keys.Select(key => new RegionKeyRow(key)));

    private static RegionRecord Rebuild(RegionRecord stored, FormatOne formatOne, List<PastEntries> entries)
    {
        var remaining = entries.FindAll(past => past.UndoneAt is null);
        var isRespelt = entries is [{ UndoneAt: not null }, ..] && entries[0].Entries.Region == stored.Region && remaining is not [];
        var spelling = isRespelt ? remaining[0].Entries.Region : stored.Region;
        var fresh = new RegionRecord(stored.Key, new RegionDetails(spelling), stored.Version) { StoredDetails = stored.Details };
        fresh.RestoreDoubt(stored.StoredHolds);
        fresh.Touch();
        formatOne.Restore(fresh);
        foreach (var (said, recorder, _) in remaining)
        {
            if (recorder is null)
            {
                fresh.Confirm(said.Counts);
                fresh.Details = fresh.Details.Confirming(said.Assumptions?.ConvertAll(one => one.Assumed) ?? []);
            }
            else if (recorder.Record(said, fresh) && said.Parent is { } parent)
            {
                fresh.Details = fresh.Details.Under(parent, recorder.At);
            }
        }

        return fresh;
    }
}
