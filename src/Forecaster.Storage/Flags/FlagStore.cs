using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Flags;

/// <summary>Which flags to read. They come newest first.</summary>
/// <param name="Includes">Which regions, by key, the reader may see.</param>
internal sealed record FlagQuery(string? RegionKey, string? Indicator, int Limit, Func<string, bool> Includes);

/// <param name="Revised">Whether the year has had another count, or a withdrawal or an undoing, since.</param>
/// <param name="Confirmed">Whether somebody has vouched for the year's count, which closes the flag.</param>
internal sealed record StoredFlag(MeasurementFlagged Flag, bool Revised, bool Confirmed = false);

/// <summary>The counts that were far from their forecasts.</summary>
internal static class FlagStore
{
    private const string Columns = """
        region_key, indicator, year, sex, age, value, expected, lower95, upper95, hint, event_id, submission_id, source, flagged_at,
        region_version, held
        """;

    private const string InsertSql = $"INSERT INTO flags ({Columns}) SELECT {Columns} FROM @flag_rows r";

    private const string OfYear = "FROM counts c WHERE c.region_key = f.region_key AND c.year = f.year AND c.indicator = f.indicator";

    private const string Select = $"""
        SELECT f.*, r.region, r.name, (SELECT MAX(c.since_version) {OfYear}) AS count_version,
            (SELECT COUNT(*) {OfYear} AND c.trust = 1) AS confirmed_counts
        FROM flags f JOIN regions r ON r.region_key = f.region_key
        """;

    private const string Page = """
        f.id < @before AND (@Indicator IS NULL OR f.indicator = @Indicator) ORDER BY f.id DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string AllRegionsSql = $"{Select} WHERE {Page}";
    private const string OneRegionSql = $"{Select} WHERE f.region_key = @RegionKey AND {Page}";

    public static Task AddFlagsAsync(this Session session, IEnumerable<FlagRow> flags) => session.ExecuteForAsync(InsertSql, flags);

    public static async Task<List<StoredFlag>> FlagsAsync(this Session session, FlagQuery query) =>
        (await session.FlagPageAsync(query, beforeId: null)).Items;

    /// <param name="beforeId">Where the last page ended.</param>
    public static Task<ListPage<StoredFlag, long>> FlagPageAsync(this Session session, FlagQuery query, long? beforeId)
    {
        var all = session.PagesAsync<NamedFlagRow>(
            query.RegionKey is null ? AllRegionsSql : OneRegionSql,
            query.Limit + 1,
            (last, limit) => new { query.RegionKey, query.Indicator, before = last?.Id ?? beforeId ?? long.MaxValue, limit });
        return all.Where(row => query.Includes(row.RegionKey)).Select(row => (ToFlag(row), row.Id)).FirstPageAsync(query.Limit);
    }

    private static StoredFlag ToFlag(NamedFlagRow row) => new(
        new MeasurementFlagged
        {
            EventId = Guid.Parse(row.EventId),
            SubmissionId = row.SubmissionId,
            Source = row.Source,
            FlaggedAt = Instant.ToOffset(row.FlaggedAt),
            Region = row.Region,
            Name = row.Name,
            Indicator = row.Indicator,
            Year = row.Year,
            Sex = row.Sex == "" ? null : EnumNames.ToSex(row.Sex),
            Age = row.Age == "" ? null : row.Age,
            Value = row.Value,
            Expected = row.Expected,
            Lower95 = row.Lower95,
            Upper95 = row.Upper95,
            Hint = row.Hint,
            Held = row.Held,
        },
        Revised: !(row.CountVersion <= row.RegionVersion),
        Confirmed: row.ConfirmedCounts > 0);

    private sealed record NamedFlagRow : FlagRow
    {
        public long Id { get; init; }
        public required string Region { get; init; }
        public string? Name { get; init; }
        public long? CountVersion { get; init; }
        public long ConfirmedCounts { get; init; }
    }
}
