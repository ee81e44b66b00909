using Forecaster.Core;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Review;

/// <summary>Somebody's word that a year's count is right.</summary>
/// <param name="WasHeld">False where it only closed a flag.</param>
/// <param name="ConfirmedBy">The name of the API key, or the user of the command line.</param>
internal sealed record Confirmation(
    string Region, string Indicator, int Year, bool WasHeld, DateTimeOffset ConfirmedAt, string ConfirmedBy)
{
    /// <summary>When it was taken back.</summary>
    public DateTimeOffset? UndoneAt { get; init; }

    public string? UndoneBy { get; init; }
}

internal record ConfirmationRow
{
    public required string RegionKey { get; init; }
    public required string Indicator { get; init; }
    public int Year { get; init; }
    public bool WasHeld { get; init; }
    public DateTime ConfirmedAt { get; init; }
    public required string ConfirmedBy { get; init; }

    /// <summary>The key of the parent, where the confirmation was of all its children's counts.</summary>
    public string? FamilyKey { get; init; }
    public DateTime? UndoneAt { get; init; }
    public string? UndoneBy { get; init; }

    public Confirmation ToConfirmation(string region) => new(region, Indicator, Year, WasHeld, Instant.ToOffset(ConfirmedAt), ConfirmedBy)
    {
        UndoneAt = UndoneAt is { } time ? Instant.ToOffset(time) : null,
        UndoneBy = UndoneBy,
    };
}

internal sealed record StoredConfirmationRow : ConfirmationRow
{
    public long Id { get; init; }
    public required string Region { get; init; }
}

/// <summary>Who confirmed what. No row is ever removed.</summary>
internal static class ConfirmationStore
{
    private const string Columns = "region_key, indicator, year, was_held, confirmed_at, confirmed_by, family_key";
    private const string InsertSql = $"INSERT INTO confirmations ({Columns}) SELECT {Columns} FROM @confirmation_rows r";

    private const string ListSql = """
        SELECT c.*, r.region FROM confirmations c JOIN regions r ON r.region_key = c.region_key
        WHERE c.id < @before ORDER BY c.id DESC OFFSET 0 ROWS FETCH NEXT @limit ROWS ONLY
        """;

    private const string StandingSql = """
        SELECT c.*, r.region FROM confirmations c JOIN regions r ON r.region_key = c.region_key
        WHERE (c.region_key = @key OR c.family_key = @key) AND c.undone_at IS NULL ORDER BY c.id
        """;

    private const string UndoSql = """
        UPDATE confirmations SET undone_at = u.undone_at, undone_by = u.undone_by FROM @undone_rows u WHERE confirmations.id = u.id
        """;

    public static Task AddConfirmationsAsync(this Session session, IEnumerable<ConfirmationRow> rows) =>
        session.ExecuteForAsync(InsertSql, rows);

    /// <summary>The newest first.</summary>
    /// <param name="includes">Which regions, by key, to list.</param>
    /// <param name="beforeId">Where the last page ended.</param>
    public static Task<ListPage<Confirmation, long>> ConfirmationsAsync(
        this Session session, Func<string, bool> includes, int limit, long? beforeId = null) => session
        .PagesAsync<StoredConfirmationRow>(ListSql, limit + 1, (last, limit) =>
            new { before = last?.Id ?? beforeId ?? long.MaxValue, limit })
        .Where(row => includes(row.RegionKey))
        .Select(row => (row.ToConfirmation(row.Region), row.Id))
        .FirstPageAsync(limit);

    /// <summary>Those that have not been taken back: a region's own, and those that were given for its children together.</summary>
    public static Task<List<StoredConfirmationRow>> StandingConfirmationsAsync(this Session session, string key) =>
        session.QueryAsync<StoredConfirmationRow>(StandingSql, new { key });

    public static Task MarkUndoneAsync(this Session session, IEnumerable<StoredConfirmationRow> undone) =>
        session.ExecuteForAsync(UndoSql, undone.Select(row => new UndoneRow(row.Id, row.UndoneAt, row.UndoneBy)));

    private sealed record UndoneRow(long Id, [property: Repeats] DateTime? UndoneAt, [property: Repeats] string? UndoneBy);
}
