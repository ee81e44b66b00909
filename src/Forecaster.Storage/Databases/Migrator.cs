using System.Runtime.ExceptionServices;
using DbUp.Engine;

namespace Forecaster.Storage.Databases;

/// <summary>Brings a store up to this release's schema. A released script never changes: a later one follows it.</summary>
internal static class Migrator
{
    public const string JournalSql = "SELECT ScriptName FROM SchemaVersions";

    /// <summary>The scripts for a dialect, in order, under the names that the journal keeps.</summary>
    public static IReadOnlyList<SqlScript> Scripts(string dialect)
    {
        var assembly = typeof(Migrator).Assembly;
        var prefix = $"{assembly.GetName().Name}.Migrations.{dialect}.";
        var names = assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);
        return [.. names.Select(name => SqlScript.FromStream(name[prefix.Length..], assembly.GetManifestResourceStream(name)!))];
    }

    /// <summary>Whether there is a store at all.</summary>
    public static async Task<bool> ExistsAsync(Database database, CancellationToken cancellation) =>
        (await database.AppliedMigrationsAsync(cancellation)).Count > 0;

    /// <exception cref="StoreRefusedException">A newer release has migrated the store. Nothing was written.</exception>
    public static async Task MigrateAsync(Database database, CancellationToken cancellation)
    {
        var scripts = Scripts(database.Dialect);
        if (await IsCurrentAsync(database, scripts, cancellation))
        {
            return;
        }

        await database.MigrateAloneAsync(
            async builder =>
            {
                // Another worker, perhaps a newer one, may have had the lock first.
                if (await IsCurrentAsync(database, scripts, cancellation))
                {
                    return;
                }

                var engine = builder.WithScripts(scripts).WithTransaction().WithVariablesDisabled().LogToNowhere().Build();
                if (engine.PerformUpgrade() is { Successful: false } result)
                {
                    ExceptionDispatchInfo.Throw(result.Error);
                }
            },
            cancellation);
    }

    private static async Task<bool> IsCurrentAsync(Database database, IReadOnlyList<SqlScript> scripts, CancellationToken cancellation)
    {
        var applied = await database.AppliedMigrationsAsync(cancellation);
        if (applied.Except(scripts.Select(script => script.Name)).FirstOrDefault() is { } unknown)
        {
            throw new StoreRefusedException(
                $"{database.Description} was written by a newer release (it has migration {unknown}), and was left as it is: "
                + "upgrade Forecaster to open it");
        }

        return scripts.All(script => applied.Contains(script.Name));
    }
}
