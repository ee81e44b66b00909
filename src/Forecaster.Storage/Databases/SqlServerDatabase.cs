using System.Data;
using System.Data.Common;
using Dapper;
using DbUp;
using DbUp.Builder;
using Forecaster.Core;
using Microsoft.Data.SqlClient;

namespace Forecaster.Storage.Databases;

internal sealed class SqlServerDatabase : Database
{
    private readonly SqlConnectionStringBuilder settings;

    /// <exception cref="InputException">The connection string is not one.</exception>
    public SqlServerDatabase(string connectionString)
    {
        try
        {
            settings = new SqlConnectionStringBuilder(connectionString);
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The parser's own message may quote a piece of the password.
            throw new InputException("ConnectionStrings:Database must look like Server=HOST;Database=NAME;User ID=USER;Password=…");
        }

        if (settings.InitialCatalog == "")
        {
            throw new InputException("ConnectionStrings:Database must name a database, as in Database=forecaster");
        }

        // Otherwise one failed login is replayed from a cache for up to a minute, long after the server is back.
        settings.PoolBlockingPeriod = PoolBlockingPeriod.NeverBlock;
        if (!settings.ShouldSerialize("Command Timeout"))
        {
            settings.CommandTimeout = 120;
        }

        ConnectionString = settings.ConnectionString;
    }

    public string ConnectionString { get; }

    public override string Description => $"SQL Server database {settings.InitialCatalog} at {settings.DataSource}";

    public override string Dialect => "SqlServer";

    public override async Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation = default)
    {
        await using var connection = new SqlConnection(ConnectionString);
        await OpenAsync(connection, cancellation);
        return await read(new SqlServerSession(connection, null, cancellation));
    }

    public override async Task<T> WriteAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation = default)
    {
        await using var connection = new SqlConnection(ConnectionString);
        await OpenAsync(connection, cancellation);
        await using var transaction = (SqlTransaction)await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);
        var result = await write(new SqlServerSession(connection, transaction, cancellation));
        await transaction.CommitAsync(cancellation);
        return result;
    }

    // Conversion failed, out of range, null not allowed, key too long, truncated, not a valid float, and overflow.
    public override bool IsBadData(DbException exception) =>
        exception is SqlException { Number: 241 or 242 or 245 or 515 or 1946 or 2628 or 8023 or 8114 or 8115 or 8152 };

    public override async Task<IReadOnlyList<string>> AppliedMigrationsAsync(CancellationToken cancellation)
    {
        try
        {
            return await ReadAsync(
                async session => await session.FirstAsync<int?>("SELECT OBJECT_ID('SchemaVersions')") is null
                    ? []
                    : await session.QueryAsync<string>(Migrator.JournalSql),
                cancellation);
        }
        catch (SqlException)
        {
            if (await IsMissingAsync(cancellation))
            {
                return [];
            }

            throw;
        }
    }

    public override async Task MigrateAloneAsync(Func<UpgradeEngineBuilder, Task> migrate, CancellationToken cancellation)
    {
        if (await IsMissingAsync(cancellation))
        {
            await CreateAsync(cancellation);
        }

        // Not pooled, so that closing the connection ends its lock.
        await using var alone = new SqlConnection(With(settings.InitialCatalog));
        await alone.OpenAsync(cancellation);
        var granted = await alone.ExecuteScalarAsync<int>(new CommandDefinition(
            """
            DECLARE @result int;
            EXEC @result = sp_getapplock @Resource = 'forecaster-migration', @LockMode = 'Exclusive', @LockOwner = 'Session';
            SELECT @result;
            """,
            commandTimeout: 0,
            cancellationToken: cancellation));
        await (granted >= 0 ? migrate(DeployChanges.To.SqlDatabase(ConnectionString)) : throw new StoreConflictException());
    }

    public override void Dispose()
    {
        using var connection = new SqlConnection(ConnectionString);
        SqlConnection.ClearPool(connection);
    }

    protected override bool IsConflict(DbException exception) => exception is SqlException { Number: 2601 or 2627 or 1205 };

    // When a locked database holds up every connection of the pool, SqlClient reports it as if the program were at fault.
    private static async Task OpenAsync(SqlConnection connection, CancellationToken cancellation)
    {
        try
        {
            await connection.OpenAsync(cancellation);
        }
        catch (InvalidOperationException exception)
        {
            throw new StoreUnreachableException(exception);
        }
    }

    /// <summary>A connection string for a single use.</summary>
    private string With(string database) =>
        new SqlConnectionStringBuilder(ConnectionString) { InitialCatalog = database, Pooling = false }.ConnectionString;

    /// <summary>False also where that cannot be told, as for an account that may not open master.</summary>
    private async Task<bool> IsMissingAsync(CancellationToken cancellation)
    {
        try
        {
            await using var master = new SqlConnection(With("master"));
            await master.OpenAsync(cancellation);
            return await master.ExecuteScalarAsync<int?>("SELECT DB_ID(@name)", new { name = settings.InitialCatalog }) is null;
        }
        catch (SqlException)
        {
            return false;
        }
    }

    private async Task CreateAsync(CancellationToken cancellation)
    {
        try
        {
            await using var master = new SqlConnection(With("master"));
            await master.OpenAsync(cancellation);
            await master.ExecuteAsync($"CREATE DATABASE [{settings.InitialCatalog.Replace("]", "]]", StringComparison.Ordinal)}]");
        }
        catch (SqlException)
        {
            // Another worker may have created it in the meantime.
            if (await IsMissingAsync(cancellation))
            {
                throw;
            }
        }
    }
}
