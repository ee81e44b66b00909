using Dapper;
using Microsoft.Data.SqlClient;

namespace Forecaster.Storage.Databases;

/// <summary>Finds or creates the database. Master is opened only where the database itself cannot be.</summary>
internal sealed class SqlServerSetup(string connectionString)
{
    // Not DB_ID, which on Azure SQL is null for any database but the current one.
    private const string ReadsSnapshots = "SELECT is_read_committed_snapshot_on FROM sys.databases WHERE name = @name";

    private const string Lock = """
        DECLARE @result int;
        EXEC @result = sp_getapplock @Resource = 'forecaster-migration', @LockMode = 'Exclusive', @LockOwner = 'Session';
        SELECT @result;
        """;

    private readonly string name = new SqlConnectionStringBuilder(connectionString).InitialCatalog;

    private string Quoted => $"[{name.Replace("]", "]]", StringComparison.Ordinal)}]";

    // Without it a reader waits for every writer, and a large family is one long write.
    private string TurnOnSnapshots => $"ALTER DATABASE {Quoted} SET READ_COMMITTED_SNAPSHOT ON WITH ROLLBACK IMMEDIATE";

    /// <returns>True also where that cannot be told, so that the next attempt to open it gives the server's own reason.</returns>
    public async Task<bool> ExistsAsync(bool create, CancellationToken cancellation)
    {
        if (await CanOpenAsync(cancellation) || await TryLockMasterAsync(cancellation) is not { } master)
        {
            return true;
        }

        await using (master)
        {
            var exists = await master.ExecuteScalarAsync<bool?>(ReadsSnapshots, new { name }) is not null;
            if (!exists && create)
            {
                await master.ExecuteAsync($"CREATE DATABASE {Quoted}");
                if (!await master.ExecuteScalarAsync<bool>(ReadsSnapshots, new { name }))
                {
                    await master.ExecuteAsync(TurnOnSnapshots);
                }
            }

            return exists || create;
        }
    }

    public async Task<string?> AdviceAsync(CancellationToken cancellation)
    {
        await using var connection = new SqlConnection(connectionString);
        await connection.OpenAsync(cancellation);
        return await connection.ExecuteScalarAsync<bool?>(ReadsSnapshots, new { name }) is false
            ? $"READ_COMMITTED_SNAPSHOT is off, so readers and writers will block each other. Have an administrator run: {TurnOnSnapshots}"
            : null;
    }

    /// <summary>Keeps other workers' setup out of a database until the connection is closed.</summary>
    public async Task<SqlConnection> LockAsync(string database, CancellationToken cancellation)
    {
        var unpooled = new SqlConnectionStringBuilder(connectionString) { InitialCatalog = database, Pooling = false };
        var connection = new SqlConnection(unpooled.ConnectionString);
        try
        {
            await connection.OpenAsync(cancellation);
            var untilGranted = new CommandDefinition(Lock, commandTimeout: 0, cancellationToken: cancellation);
            return await connection.ExecuteScalarAsync<int>(untilGranted) >= 0 ? connection : throw new StoreConflictException();
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    private async Task<bool> CanOpenAsync(CancellationToken cancellation)
    {
        try
        {
            await using var connection = new SqlConnection(connectionString);
            await connection.OpenAsync(SqlConnectionOverrides.OpenWithoutRetry, cancellation);
            return true;
        }
        catch (SqlException exception) when (exception.Number is 4060 or 911)
        {
            // SQL Server's number for a database that cannot be opened, and Babelfish's.
            return false;
        }
    }

    private async Task<SqlConnection?> TryLockMasterAsync(CancellationToken cancellation)
    {
        try
        {
            return await LockAsync("master", cancellation);
        }
        catch (SqlException)
        {
            return null;
        }
    }
}
