using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Regions;

/// <summary>The changes that no run has yet taken on.</summary>
/// <param name="Ids">Of their rows. A row with a lower id may be committed later, so no range can stand for them.</param>
/// <param name="Keys">Of the regions that they bear on. Null where they are too many to be worth picking out.</param>
internal sealed record PendingChanges(IReadOnlyList<long> Ids, HashSet<string>? Keys);

/// <summary>Which regions have changed since the last run began. Each save adds one row, however many regions it has.</summary>
internal static class ChangeLog
{
    private const int MostPickedOut = 50_000;

    private const string InsertSql = "INSERT INTO region_changes (regions, region_keys) VALUES (@regions, @keys)";

    private const string PendingSql = "SELECT id, regions FROM region_changes";

    private const string KeysSql = "SELECT region_keys FROM region_changes";

    private const string DeleteSql = "DELETE FROM region_changes FROM @change_rows c WHERE region_changes.id = c.id";

    /// <summary>Many keys as one text. No key has a control character.</summary>
    public static string Join(IEnumerable<string> keys) => string.Join('\n', keys);

    public static string[] Split(string keys) => keys.Split('\n');

    public static Task LogChangesAsync(this Session session, IReadOnlyCollection<string> keys) =>
        keys.Count == 0 ? Task.CompletedTask : session.ExecuteAsync(InsertSql, new { regions = keys.Count, keys = Join(keys) });

    public static async Task<PendingChanges> PendingChangesAsync(this Session session)
    {
        var rows = await session.QueryAsync<(long Id, int Regions)>(PendingSql);
        var areFew = rows.Sum(row => (long)row.Regions) <= MostPickedOut;
        return new(rows.ConvertAll(row => row.Id), areFew ? [.. (await session.QueryAsync<string>(KeysSql)).SelectMany(Split)] : null);
    }

    /// <summary>For the transaction that starts a run which covers them.</summary>
    public static Task ClearChangesAsync(this Session session, PendingChanges changes) =>
        session.ExecuteForAsync(DeleteSql, changes.Ids.Select(id => new ChangeRow(id)));

    private sealed record ChangeRow(long Id);
}
