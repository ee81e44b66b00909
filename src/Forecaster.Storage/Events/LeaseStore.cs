using Forecaster.Core;
using Forecaster.Storage.Databases;

namespace Forecaster.Storage.Events;

/// <summary>
/// Lets one worker at a time do a job. A dead worker's lease runs out by itself, and one from a clock that was ahead is void.
/// </summary>
internal static class LeaseStore
{
    private const string RenewSql = """
        UPDATE leases SET owner = @owner, expires_at = @until
        WHERE name = @name AND (owner = @owner OR expires_at <= @now OR expires_at > @implausible)
        """;

    private const string CreateSql = """
        INSERT INTO leases (name, owner, expires_at)
        SELECT @name, @owner, @until WHERE NOT EXISTS (SELECT 1 FROM leases WHERE name = @name)
        """;

    /// <summary>Takes or renews a lease. To give it up, let it run until <paramref name="now"/>.</summary>
    /// <returns>False where another owner holds it.</returns>
    public static async Task<bool> TryLeaseAsync(this Session session, string name, string owner, DateTime now, DateTime until) =>
        await session.ExecuteAsync(RenewSql, new { name, owner, now, until, implausible = until + (2 * Instant.Skew) }) > 0
        || await session.ExecuteAsync(CreateSql, new { name, owner, until }) > 0;
}
