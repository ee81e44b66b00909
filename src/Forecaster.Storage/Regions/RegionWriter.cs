using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

internal static class RegionWriter
{
    private const string RegionColumns = """
        region_key, region, name, parent, parent_key, search_text, version, name_source, disputed_sources, ended_in, successors,
        in_doubt, removed, assumptions, has_assumptions, former_parent, redrawn_at, splits, has_splits, inherited
        """;

    private const string InsertRegionsSql = $"INSERT INTO regions ({RegionColumns}) SELECT {RegionColumns} FROM @region_rows r";

    private const string UpdateRegionsSql = """
        UPDATE regions SET region = r.region, name = r.name, parent = r.parent, parent_key = r.parent_key, search_text = r.search_text,
            version = r.version, name_source = r.name_source, disputed_sources = r.disputed_sources, ended_in = r.ended_in,
            successors = r.successors, in_doubt = r.in_doubt, removed = r.removed, assumptions = r.assumptions,
            has_assumptions = r.has_assumptions, former_parent = r.former_parent, redrawn_at = r.redrawn_at, splits = r.splits,
            has_splits = r.has_splits, inherited = r.inherited
        FROM @region_rows r
        WHERE regions.region_key = r.region_key AND regions.version = r.version - 1
        """;

    private const string SeriesColumns = """
        region_key, indicator, model, model_version, parameters, assigned_at, origin, state, covariance, learnt, failure, region_version,
        first_year, last_year, flagged_year, last_count, last_total, horizon
        """;

    private const string InsertSeriesSql = $"INSERT INTO series ({SeriesColumns}) SELECT {SeriesColumns} FROM @series_rows r";

    private const string UpdateSeriesSql = """
        UPDATE series SET model = s.model, model_version = s.model_version, parameters = s.parameters, assigned_at = s.assigned_at,
            origin = s.origin, state = s.state, covariance = s.covariance, learnt = s.learnt, failure = s.failure,
            region_version = s.region_version, first_year = s.first_year, last_year = s.last_year, flagged_year = s.flagged_year,
            last_count = s.last_count, last_total = s.last_total, horizon = s.horizon
        FROM @series_rows s
        WHERE series.region_key = s.region_key AND series.indicator = s.indicator
        """;

    private const string InsertCountsSql = $"INSERT INTO counts ({CountRow.Columns}) SELECT {CountRow.Columns} FROM @count_rows r";

    private const string UpdateCountsSql = """
        UPDATE counts SET value = c.value, standard_error = c.standard_error, status = c.status,
            reported_at = c.reported_at, submission_key = c.submission_key, since_version = c.since_version,
            first_reported_at = c.first_reported_at, dated = c.dated, trust = c.trust
        FROM @count_rows c
        WHERE counts.region_key = c.region_key AND counts.year = c.year AND counts.indicator = c.indicator
            AND counts.sex = c.sex AND counts.age = c.age
        """;

    private const string InsertSupersededSql = $"""
        INSERT INTO superseded_counts ({CountRow.Columns}, until_version)
        SELECT {CountRow.Columns}, (SELECT r.version FROM regions r WHERE r.region_key = c.region_key) FROM @count_rows c
        """;

    /// <summary>Saves what has changed. The records are spent: load them again for further work.</summary>
    /// <param name="clear">Removes rows that the records replace. It is called once the regions are locked.</param>
    /// <exception cref="StoreConflictException">A region has changed since it was loaded.</exception>
    public static async Task SaveRegionsAsync(this Session session, IEnumerable<RegionRecord> records, Func<Task>? clear = null)
    {
        // Regions first, and in one order, so that two writers meet before either holds anything else.
        var changed = records.Where(record => record.HasChanges).OrderBy(record => record.Key, StringComparer.Ordinal).ToList();
        var stored = changed.FindAll(record => record.Version > 0);
        if (await session.ExecuteForAsync(UpdateRegionsSql, stored.Select(RegionRow.From)) != stored.Count)
        {
            throw new StoreConflictException();
        }

        await session.ExecuteForAsync(InsertRegionsSql, changed.Where(record => record.Version == 0).Select(RegionRow.From));
        await (clear?.Invoke() ?? Task.CompletedTask);
        await session.ExecuteForAsync(InsertSeriesSql, SeriesRows(changed, Unsaved.Insert));
        await session.ExecuteForAsync(UpdateSeriesSql, SeriesRows(changed, Unsaved.Update));
        await session.ExecuteForAsync(InsertCountsSql, CountRows(changed, Unsaved.Insert));
        await session.ExecuteForAsync(UpdateCountsSql, CountRows(changed, Unsaved.Update));
        await session.ExecuteForAsync(
            InsertSupersededSql, from record in changed from count in record.Counts.Superseded select CountRow.From(record.Key, count));
        await session.SaveHoldsAsync(changed);
        await session.LogChangesAsync([.. changed.Select(record => record.Key), .. changed.SelectMany(record => record.FormerRelatives)]);
    }

    private static IEnumerable<SeriesRow> SeriesRows(List<RegionRecord> records, Unsaved unsaved) =>
        records.SelectMany(record => record.Series.Where(one => one.Unsaved == unsaved).Select(one => SeriesRow.From(record, one)));

    private static IEnumerable<CountRow> CountRows(List<RegionRecord> records, Unsaved unsaved) =>
        records.SelectMany(record =>
            record.Counts.Current.Where(one => one.Unsaved == unsaved).Select(one => CountRow.From(record.Key, one)));
}
