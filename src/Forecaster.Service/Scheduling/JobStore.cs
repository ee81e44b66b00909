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

    public void Configure(IPersistentStoreBuilder store)
    {
        if (database is SqlServerDatabase sqlServer)
        {
            store.UseSqlServer(source => source.DataSourceFactory = _ => sqlServer.DataSource);
            store.UseClustering();
        }
        else
        {
            var file = new SqliteConnectionStringBuilder { DataSource = Path.ChangeExtension(slot!.Name, "db"), Pooling = false };
            store.UseSqlite(SqliteFactory.Instance, file.ConnectionString);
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

    public void Dispose() => slot?.Dispose();

    private static async Task<bool> HasTablesAsync(Session session) =>
        await session.FirstAsync<int?>($"SELECT OBJECT_ID('{TablePrefix}LOCKS')") is not null;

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
