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
    private readonly SqlServerSetup setup;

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

        (ConnectionString, setup) = (settings.ConnectionString, new SqlServerSetup(settings.ConnectionString));
    }

    public string ConnectionString { get; }

    public override string Description => $"SQL Server database {settings.InitialCatalog} at {settings.DataSource}";

    public override string Dialect => "SqlServer";

    /// <summary>For Quartz, which opens connections of its own and checks row counts too.</summary>
    public DbDataSource DataSource => new SqlServerSource(ConnectionString);

    public override Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation = default) =>
        ConnectedAsync(connection => read(new SqlServerSession(connection, null, cancellation)), cancellation);

    // Conversion failed, out of range, null not allowed, key too long, truncated, not a valid float, and overflow.
    public override bool IsBadData(DbException exception) =>
        exception is SqlException { Number: 241 or 242 or 245 or 515 or 1946 or 2628 or 8023 or 8114 or 8115 or 8152 };

    public override async Task<IReadOnlyList<string>> AppliedMigrationsAsync(CancellationToken cancellation) =>
        !await setup.ExistsAsync(create: false, cancellation) ? [] : await ReadAsync(
            async session => await session.FirstAsync<int?>("SELECT OBJECT_ID('SchemaVersions')") is null
                ? []
                : await session.QueryAsync<string>(Migrator.JournalSql),
            cancellation);

    public override async Task MigrateAloneAsync(Func<UpgradeEngineBuilder, Task> migrate, CancellationToken cancellation)
    {
        await setup.ExistsAsync(create: true, cancellation);
        await using var alone = await setup.LockAsync(settings.InitialCatalog, cancellation);

        // A migration may have to go through a large table.
        await migrate(DeployChanges.To.SqlDatabase(ConnectionString).WithExecutionTimeout(TimeSpan.FromHours(1)));
    }

    public override Task<string?> AdviceAsync(CancellationToken cancellation) => setup.AdviceAsync(cancellation);

    public override void Dispose()
    {
        using var connection = new SqlConnection(ConnectionString);
        SqlConnection.ClearPool(connection);
    }

    protected override Task<T> TransactAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation) => ConnectedAsync(
        async connection =>
        {
            await connection.ExecuteAsync(new CommandDefinition(SqlServerSource.CountRows, cancellationToken: cancellation));

            // Closing the connection rolls back. Disposing of the transaction would throw on a lost connection, and hide the cause.
            var transaction = await connection.BeginTransactionAsync(IsolationLevel.ReadCommitted, cancellation);
            var result = await write(new SqlServerSession(connection, (SqlTransaction)transaction, cancellation));
            await transaction.CommitAsync(cancellation);
            return result;
        },
        cancellation);

    protected override bool IsKeyTaken(DbException exception) => exception is SqlException { Number: 2601 or 2627 };

    /// <summary>Does the work on a pooled connection, and again if it is a deadlock's victim.</summary>
    private Task<T> ConnectedAsync<T>(Func<SqlConnection, Task<T>> work, CancellationToken cancellation) => RetryAsync(
        async () =>
        {
            await using var connection = new SqlConnection(ConnectionString);
            try
            {
                await connection.OpenAsync(cancellation);
                return await work(connection);
            }
            catch (InvalidOperationException exception)
                when (connection.State != ConnectionState.Open || exception.TargetSite?.Module == typeof(SqlConnection).Module)
            {
                // SqlClient reports an exhausted pool, and a connection lost between two commands, as if the program were at fault.
                throw new StoreUnreachableException(exception);
            }
        },
        failure => failure is SqlException { Number: 1205 },
        cancellation);
}
