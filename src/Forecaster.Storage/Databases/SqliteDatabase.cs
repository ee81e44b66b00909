using System.Data.Common;
using Dapper;
using DbUp;
using DbUp.Builder;
using Forecaster.Core;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Forecaster.Storage.Databases;

/// <summary>The embedded store: one file in a folder.</summary>
internal sealed class SqliteDatabase : Database
{
    // SQLite takes one writer at a time. Within a process they queue here, which is fairer and quicker than polling its lock.
    private readonly SemaphoreSlim writer = new(1);
    private string connectionString;
    private bool isReadOnly;

    /// <exception cref="InputException">There can be no folder of that name.</exception>
    public SqliteDatabase(string folder)
    {
        Folder = string.IsNullOrWhiteSpace(folder) ? throw new InputException("the folder's name is empty") : Path.GetFullPath(folder);
        for (var path = Folder; path is not null; path = Path.GetDirectoryName(path))
        {
            if (System.IO.File.Exists(path))
            {
                throw new InputException($"{path} is a file, and a store needs a folder");
            }
        }

        connectionString = new SqliteConnectionStringBuilder
        {
            DataSource = File,
            Mode = SqliteOpenMode.ReadWrite,
            DefaultTimeout = 10,
        }.ToString();
    }

    public string Folder { get; }

    public string File => Path.Combine(Folder, "forecaster.db");

    public override string Description => $"SQLite at {File}";

    public override string Dialect => "Sqlite";

    public override async Task<T> ReadAsync<T>(Func<Session, Task<T>> read, CancellationToken cancellation = default)
    {
        await using var connection = Open();
        await using var snapshot = connection.BeginTransaction(deferred: true);
        return await read(new SqliteSession(connection, snapshot, cancellation));
    }

    /// <exception cref="InputException">The folder cannot be made, or no file can be made in it.</exception>
    public void CheckFolderIsWritable()
    {
        if (!IsFolderWritable())
        {
            throw NotWritable();
        }
    }

    public override bool LacksRoom() => new DriveInfo(Folder).AvailableFreeSpace < LargeProbeBytes;

    /// <summary>Writes a whole and consistent copy, while the store stays in use. A copy cut short never has the store's name.</summary>
    public async Task BackUpAsync(SqliteDatabase copy)
    {
        copy.CheckFolderIsWritable();
        var partial = $"{copy.File}.partial";
        System.IO.File.Delete(partial);
        var unpooled = new SqliteConnectionStringBuilder { DataSource = partial, Pooling = false };
        await using (var source = Open())
        await using (var target = new SqliteConnection(unpooled.ToString()))
        {
            source.BackupDatabase(target);
        }

        System.IO.File.Move(partial, copy.File);
    }

    public override bool IsBadData(DbException exception) =>
        exception is SqliteException { SqliteErrorCode: SQLITE_TOOBIG or SQLITE_MISMATCH or SQLITE_CONSTRAINT };

    public override async Task<IReadOnlyList<string>> AppliedMigrationsAsync(CancellationToken cancellation)
    {
        try
        {
            return !System.IO.File.Exists(File) ? [] : await ReadAsync(
                async session => await session.FirstAsync<int>("SELECT COUNT(*) FROM sqlite_master WHERE name = 'SchemaVersions'") == 0
                    ? []
                    : await session.QueryAsync<string>(Migrator.JournalSql),
                cancellation);
        }
        catch (SqliteException exception) when (exception.SqliteErrorCode is SQLITE_NOTADB or SQLITE_CORRUPT)
        {
            throw new StoreRefusedException($"{File} is damaged or is not a SQLite database; it was left as it is");
        }
        catch (SqliteException exception) when (exception.SqliteErrorCode is SQLITE_CANTOPEN or SQLITE_READONLY && !isReadOnly
            && !IsFolderWritable())
        {
            // A reader of a write-ahead log must make files beside it. A backup has no log and never changes, so it can do without.
            if (System.IO.File.Exists($"{File}-wal"))
            {
                throw NotWritable();
            }

            var uri = $"file:{string.Join('/', File.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString))}?immutable=1";
            (isReadOnly, connectionString) =
                (true, new SqliteConnectionStringBuilder { DataSource = uri, Mode = SqliteOpenMode.ReadOnly }.ToString());
            return await AppliedMigrationsAsync(cancellation);
        }
    }

    public override async Task MigrateAloneAsync(Func<UpgradeEngineBuilder, Task> migrate, CancellationToken cancellation)
    {
        CheckFolderIsWritable();
        await using var alone = await LockAsync(cancellation);
        var creating = new SqliteConnectionStringBuilder(connectionString)
        {
            Mode = SqliteOpenMode.ReadWriteCreate,
            Pooling = false,
        }.ToString();
        await using (var connection = new SqliteConnection(creating))
        {
            // With a write-ahead log, readers and the writer do not block each other. The file remembers this setting.
            await connection.ExecuteAsync("PRAGMA journal_mode = WAL");
        }

        await migrate(DeployChanges.To.SqliteDatabase(creating));
    }

    public override void Dispose()
    {
        // Closing the last connection folds the log into the file.
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
        writer.Dispose();
    }

    protected override async Task<T> TransactAsync<T>(Func<Session, Task<T>> write, CancellationToken cancellation)
    {
        if (isReadOnly)
        {
            throw NotWritable();
        }

        await writer.WaitAsync(cancellation);
        try
        {
            await using var connection = Open();
            await using var transaction = connection.BeginTransaction(deferred: false);
            var result = await write(new SqliteSession(connection, transaction, cancellation));
            transaction.Commit();
            return result;
        }
        finally
        {
            writer.Release();
        }
    }

    protected override bool IsKeyTaken(DbException exception) =>
        exception is SqliteException { SqliteExtendedErrorCode: SQLITE_CONSTRAINT_PRIMARYKEY or SQLITE_CONSTRAINT_UNIQUE };

    private SqliteConnection Open()
    {
        var connection = new SqliteConnection(connectionString);
        try
        {
            connection.Open();

            // FULL syncs the log at each commit, so what has been acknowledged survives a power cut.
            // A 40 MB log, not the usual 4, is folded into the file less often, and pages changed many times are copied once.
            // One that has grown past 64 MB, as it must while a long read goes on, is cut back when it next starts over.
            connection.Execute(
                "PRAGMA busy_timeout = 5000; PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 10000; "
                + "PRAGMA journal_size_limit = 67108864");
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private InputException NotWritable() => new(
        $"the folder {Folder} cannot be written: give this user the right to, or copy it to another folder and give that as --data");

    // A disk that is full is an outage to wait out, and no fault of the folder.
    private bool IsFolderWritable()
    {
        const int NoSpace = 28;
        try
        {
            Directory.CreateDirectory(Folder);
            System.IO.File.Create(Path.Combine(Folder, $".probe-{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
            return true;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return exception.HResult == NoSpace;
        }
    }

    // The system releases a file lock when its process dies.
    private async Task<FileStream> LockAsync(CancellationToken cancellation)
    {
        var path = Path.Combine(Folder, "migration.lock");
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (attempt < 600 && System.IO.File.Exists(path))
            {
                await Task.Delay(100, cancellation);
            }
        }
    }
}
