using System.Data.Common;
using DbUp.Builder;

namespace Forecaster.Storage.Databases;

/// <summary>The little that differs between SQLite and SQL Server. Concurrency rests on versions and unique keys, never on locks.</summary>
internal abstract class Database : IDisposable
{
    protected const int LargeProbeBytes = 1024 * 1024;

    private const int MostAttempts = 50;
    private const string ClearProbesSql = "DELETE FROM write_probes";
    private const string ProbeSql = "INSERT INTO write_probes (body) VALUES (@body)";

    /// <summary>Names the store in messages, without any secret.</summary>
    public abstract string Description { get; }

    /// <summary>The folder of this database's scripts under <c>Migrations</c>.</summary>
    public abstract string Dialect { get; }

    /// <summary>
    /// Whether a write has failed because the store was down, locked or full, and <see cref="ProbeAsync"/> has not passed since.
    /// </summary>
    public bool HasFailedWrite { get; private set; }

    /// <summary>Runs work that reads, computes and writes, again and again while another writer gets there first.</summary>
    public Task<T> RetryAsync<T>(Func<Task<T>> work, CancellationToken cancellation) =>
        RetryAsync(work, failure => failure is StoreConflictException || (failure is DbException db && IsKeyTaken(db)), cancellation);

    /// <param name="read">It is done again if it is a deadlock's victim, so it must be safe to repeat.</param>
    public abstract Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation = default);

    /// <inheritdoc cref="ReadAsync{T}"/>
    public Task ReadAsync(Func<Session, Task> read, CancellationToken cancellation = default) => ReadAsync(WithResult(read), cancellation);

    /// <summary>Does the work in one transaction, which is durable when this returns.</summary>
    /// <param name="write">It is done again if it is a deadlock's victim, so it must be safe to repeat.</param>
    public async Task<T> WriteAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation = default)
    {
        try
        {
            return await TransactAsync(write, cancellation);
        }
        catch (DbException exception) when (!IsBadData(exception) && !IsKeyTaken(exception) && !cancellation.IsCancellationRequested)
        {
            HasFailedWrite = true;
            throw;
        }
    }

    /// <inheritdoc cref="WriteAsync{T}"/>
    public Task WriteAsync(Func<Session, Task> write, CancellationToken cancellation = default) =>
        WriteAsync(WithResult(write), cancellation);

    /// <summary>
    /// Tries a write, since a store that is locked or full can still be read. After a failure it is a large one, as a small one may fit in
    /// the room that a full store has left.
    /// </summary>
    /// <exception cref="DbException">The store cannot be written.</exception>
    public async Task ProbeAsync(CancellationToken cancellation)
    {
        var body = new byte[HasFailedWrite ? LargeProbeBytes : 1];
        await WriteAsync(
            async session =>
            {
                await session.ExecuteAsync(ClearProbesSql);
                await session.ExecuteAsync(ProbeSql, new { body });
            },
            cancellation);
        HasFailedWrite &= body.Length < LargeProbeBytes;
    }

    /// <summary>Whether it is known, without trying, that the store's disk is full.</summary>
    public virtual bool LacksRoom() => false;

    /// <summary>Whether the database refused a value, which no wait would mend. Any other failure is taken for an outage.</summary>
    public abstract bool IsBadData(DbException exception);

    /// <summary>The names in the journal of migrations, read without changing anything. Empty where there is no store yet.</summary>
    public abstract Task<IReadOnlyList<string>> AppliedMigrationsAsync(CancellationToken cancellation);

    /// <summary>Creates the database if need be, and runs <paramref name="migrate"/> while other workers are kept out.</summary>
    public abstract Task MigrateAloneAsync(Func<UpgradeEngineBuilder, Task> migrate, CancellationToken cancellation);

    /// <summary>What an operator should change in the database's settings, or null.</summary>
    public virtual Task<string?> AdviceAsync(CancellationToken cancellation) => Task.FromResult<string?>(null);

    public abstract void Dispose();

    protected static async Task<T> RetryAsync<T>(Func<Task<T>> work, Func<Exception, bool> isConflict, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await work();
            }
            catch (Exception exception) when (isConflict(exception))
            {
                // A random pause, so that two writers do not stay in step.
                var longest = attempt < MostAttempts ? Math.Min(5 * attempt * attempt, 500) : throw new StoreConflictException(exception);
                await Task.Delay(Random.Shared.Next(longest), cancellation);
            }
        }
    }

    protected abstract Task<T> TransactAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation);

    protected abstract bool IsKeyTaken(DbException exception);

    private static Func<Session, Task<bool>> WithResult(Func<Session, Task> work) => async session =>
    {
        await work(session);
        return true;
    };
}
