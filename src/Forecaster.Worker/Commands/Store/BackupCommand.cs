using System.CommandLine;
using Forecaster.Core;
using Forecaster.Storage.Databases;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Store;

internal sealed class BackupCommand : Command
{
    public BackupCommand(Terminal terminal, SettingsSource source)
        : base("backup", "Copy a SQLite store while it is in use. The copy is a store too: to restore, give its folder as --data.")
    {
        var folder = new Argument<string>("DIR") { Description = "A folder for the copy, with no store in it." };
        var data = new DataOption();
        Add(folder);
        Add(data);
        SetAction(async (parsed, cancellation) =>
        {
            using var database = source.Load(data.Setting(parsed)).CreateDatabase() as SqliteDatabase
                ?? throw new InputException("backup is for SQLite; back up SQL Server with its own tools");
            using var copy = new SqliteDatabase(parsed.GetRequiredValue(folder));

            // It is not migrated first, so that a new release can take the backup from before its own upgrade.
            if (!await Migrator.ExistsAsync(database, cancellation))
            {
                throw new InputException($"there is no store ({database.Description}): give --data");
            }

            // A log left by another store would be replayed into the copy.
            if (File.Exists(copy.File) || File.Exists($"{copy.File}-wal"))
            {
                throw new InputException($"{copy.Folder} already holds a store, and was left as it is");
            }

            await database.BackUpAsync(copy);
            await terminal.Error.WriteLineAsync($"Copied the store to {copy.File}.");
        });
    }
}
