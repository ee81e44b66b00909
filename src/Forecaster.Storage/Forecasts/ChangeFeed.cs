using Forecaster.Contracts;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Forecasts;

/// <param name="Items">The bodies of forecast.published events, in order. One with no points is a retraction.</param>
/// <param name="Cursor">Give it as after, for what follows these.</param>
/// <param name="More">False where nothing more had been published.</param>
internal sealed record ChangePage(IReadOnlyList<ForecastPublished> Items, string Cursor, bool More);

/// <summary>A new version of a forecast, or a new name or parent for one.</summary>
/// <param name="Label">The <c>edition</c> of its row in <c>forecast_labels</c>. Null for a new version.</param>
internal sealed record ForecastChangeRow(
    string RegionKey, [property: Repeats] string Indicator, [property: Repeats] int Version, [property: Repeats] int? Label, string EventId,
    [property: Repeats] string RunId)
{
    public long Sequence { get; init; }
}

/// <summary>Every change of the published forecasts, numbered in the order of their commits and without gaps.</summary>
internal static class ChangeFeed
{
    // The row stays locked until the commit. With an identity column a later number could be committed first, and a reader would miss one.
    private const string ReserveSql = "UPDATE change_counter SET last_sequence = last_sequence + @count";

    private const string HeadSql = """
        SELECT c.sequence, c.event_id FROM forecast_changes c WHERE c.sequence = (SELECT n.last_sequence - @back FROM change_counter n)
        """;

    private const string EventSql = "SELECT event_id FROM forecast_changes WHERE sequence = @Sequence";

    private const string Columns = "sequence, region_key, indicator, version, label, event_id, run_id";
    private const string InsertSql = $"INSERT INTO forecast_changes ({Columns}) SELECT {Columns} FROM @forecast_change_rows r";

    /// <summary>The position of the last change.</summary>
    public static Task<ChangePosition> LastChangeAsync(this Session session) => HeadAsync(session, back: 0);

    /// <summary>Numbers some changes and stores them. Other writers of changes then wait for this transaction.</summary>
    /// <returns>The position before them, and then each of theirs.</returns>
    public static async Task<List<ChangePosition>> AddChangesAsync(this Session session, IReadOnlyList<ForecastChangeRow> changes)
    {
        await session.ExecuteAsync(ReserveSql, new { count = changes.Count });
        var before = await HeadAsync(session, back: changes.Count);
        var rows = changes.Select((row, i) => row with { Sequence = before.Sequence + 1 + i }).ToList();
        await session.ExecuteForAsync(InsertSql, rows);
        return [before, .. rows.Select(row => new ChangePosition(row.Sequence, Guid.Parse(row.EventId)))];
    }

    /// <summary>The page after a cursor. It has no items only where the reader has had everything.</summary>
    /// <param name="cursor">Null to start from every current forecast.</param>
    /// <param name="query">Says which regions to give, and how many forecasts at most.</param>
    /// <returns>Null where the store does not have the cursor's change.</returns>
    public static async Task<ChangePage?> ChangesAsync(this Session session, ChangeCursor? cursor, ForecastQuery query)
    {
        // The last change is read first, so that whatever is committed while the first load goes on also follows it as a change.
        var last = await session.LastChangeAsync();
        cursor ??= new(last, Loaded: ("", ""));
        if (cursor.Position != last && !(await session.FirstAsync<string>(EventSql, new { cursor.Position.Sequence }) is { } id
            && Guid.Parse(id) == cursor.Position.EventId))
        {
            return null;
        }

        if (cursor.Loaded is { } loaded)
        {
            // As of a time to come, so that the names and parents are those that were published. Later ones follow as changes.
            var page = await session.ForecastsAsync(query with { After = loaded, AsOf = new DateTime(9999, 1, 1) });
            if (page.Forecasts.Count > 0)
            {
                return new(
                    page.Forecasts, $"{cursor with { Loaded = page.Next?.After }}", page.Next is not null || cursor.Position != last);
            }
        }

        var items = cursor.Position == last ? [] : await session.ChangedForecastsAsync(cursor.Position.Sequence, last.Sequence, query);
        return items is [.., var latest] ? new(items, latest.Cursor!, More: latest.Sequence < last.Sequence) : new(
            [], $"{last}", More: false);
    }

    private static async Task<ChangePosition> HeadAsync(Session session, int back)
    {
        var (sequence, eventId) = await session.FirstAsync<(long, string)>(HeadSql, new { back });
        return new(sequence, Guid.Parse(eventId));
    }
}
