using Forecaster.Storage.Databases;
using Microsoft.Data.Sqlite;
using Quartz;

namespace Forecaster.Service.Scheduling;

/// <summary>
/// Configures Quartz's persistent job store, which remembers the next firing: clustered tables on SQL Server, or a file beside the SQLite
/// store.
/// </summary>
internal sealed class JobStore(Database database) : IDisposable
{
    private const string SqlServerScript = "Quartz.Impl.AdoJobStore.Schema.create_sqlServer.sql";
    private const string TablePrefix = "QRTZ_";

    private readonly FileStream? slot = database is SqliteDatabase sqlite ? TakeSlot(sqlite.Folder) : null;

    /// <summary>Names it in the answer to a readiness check, which anyone may read.</summary>
    public string Name => slot is null ? "the tables QRTZ_" : Path.GetFileName(FilePath);

    private string FilePath => Path.ChangeExtension(slot!.Name, "db");

    private string ConnectionString => new SqliteConnectionStringBuilder { DataSource = FilePath, Pooling = false }.ConnectionString;

    public void Configure(IPersistentStoreBuilder store)
    {
        if (database is SqlServerDatabase sqlServer)
        {
            store.UseSqlServer(source => source.DataSourceFactory = _ => sqlServer.DataSource);
            store.UseClustering();
        }
        else
        {
            store.UseSqlite(SqliteFactory.Instance, ConnectionString);
            store.ProvisionSchema();
        }

        store.ConfigureStore(options => options.MisfireThreshold = options.DbRetryInterval = TimeSpan.FromSeconds(5));
    }

    /// <summary>Runs Quartz's own script on SQL Server, under the migration lock, so that workers can start together.</summary>
    public async Task CreateTablesAsync(CancellationToken cancellation)
    {
        if (database is not SqlServerDatabase || await database.ReadAsync(HasTablesAsync, cancellation))
        {
            return;
        }

        using var reader = new StreamReader(typeof(IScheduler).Assembly.GetManifestResourceStream(SqlServerScript)!);
        var script = (await reader.ReadToEndAsync(cancellation))
            .ReplaceLineEndings("\n")
            .Replace("{0}", TablePrefix)
            .Replace("{1}", TablePrefix);
        await database.MigrateAloneAsync(_ => database.WriteAsync(RunScriptAsync, cancellation), cancellation);

        async Task RunScriptAsync(Session session)
        {
            // The tables are checked again because another worker may have had the lock first. The script's first piece is only its
            // heading.
            foreach (var statement in await HasTablesAsync(session) ? [] : script.Split("\n--;;\n").Skip(1))
            {
                await session.ExecuteAsync(statement);
            }
        }
    }

    /// <returns>The path of the file, if it was damaged. It has then been renamed, so that Quartz makes another.</returns>
    public string? SetAsideIfDamaged()
    {
        try
        {
            if (slot is null || !File.Exists(FilePath) || Execute("PRAGMA quick_check") is "ok")
            {
                return null;
            }
        }
        catch (SqliteException exception) when (exception.SqliteErrorCode is SQLitePCL.raw.SQLITE_NOTADB or SQLitePCL.raw.SQLITE_CORRUPT)
        {
            // It is too damaged to be checked.
        }

        File.Move(FilePath, $"{FilePath}.damaged", overwrite: true);
        File.Delete($"{FilePath}-journal");
        return FilePath;
    }

    /// <summary>Quartz can still read a file that another program has locked, and would find out only when it next fires.</summary>
    /// <exception cref="SqliteException">The file is locked or damaged.</exception>
    public void CheckWritable() => _ = slot is null ? null : Execute("BEGIN IMMEDIATE; ROLLBACK");

    public void Dispose() => slot?.Dispose();

    private static async Task<bool> HasTablesAsync(Session session) =>
        await session.FirstAsync<int?>($"SELECT OBJECT_ID('{TablePrefix}LOCKS')") is not null;

    private object? Execute(string sql)
    {
        using var connection = new SqliteConnection(ConnectionString);
        connection.Open();
        using var command = new SqliteCommand(sql, connection) { CommandTimeout = 5 };
        return command.ExecuteScalar();
    }

    // Quartz cannot cluster on SQLite, so each worker that shares a folder locks a numbered slot and uses a job store of its own. Every
    // worker then fires, and the unique key of a run keeps that to one run for each firing.
    private static FileStream TakeSlot(string folder)
    {
        Directory.CreateDirectory(folder);
        for (var number = 1; ; number++)
        {
            var path = Path.Combine(folder, $"schedule-{number}.lock");
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                // Another worker has locked this slot, so the next is tried.
            }
        }
    }
}
