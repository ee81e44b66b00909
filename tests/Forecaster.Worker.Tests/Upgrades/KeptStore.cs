using System.Text.RegularExpressions;

namespace Forecaster.Worker.Tests.Upgrades;

/// <summary>
/// Each folder beside this file has a store that a release wrote, and never changes. That release's <c>serve</c> was sent first.json,
/// a run, revision.json, a run, and a broken message. What its <c>export</c> printed after each run is there too.
/// </summary>
internal static class KeptStore
{
    public static string PathOf(string format, string name) =>
        Path.Combine(Repository.Root, "tests", "Forecaster.Worker.Tests", "Upgrades", format, name);

    public static string Read(string format, string name) => File.ReadAllText(PathOf(format, name));

    /// <summary>The command's CSV is that of the file, but for columns that have been added at the end since.</summary>
    public static async Task AssertPrintsAsync(string format, string name, string[] command)
    {
        var (kept, csv) = (Read(format, name), await CommandRun.OutputOf([.. command, "--format", "csv"]));
        var added = csv[kept.IndexOf('\n')..csv.IndexOf('\n')].Count(c => c == ',');
        Assert.Equal(kept, Regex.Replace(csv, $"(,[^,\n]*){{{added}}}\n", "\n"));
    }

    /// <summary>A copy at its own format, which the first command on it migrates.</summary>
    public static async Task<TestStore> CopyAsync(string format, StoreKind kind = StoreKind.Sqlite)
    {
        var store = await TestStore.CreateAsync(kind, migrate: false);
        Directory.CreateDirectory(store.Folder);
        foreach (var name in new[] { "forecaster.db", "schedule-1.db" })
        {
            File.Copy(PathOf(format, name), Path.Combine(store.Folder, name));
        }

        await (kind == StoreKind.Sqlite ? Task.CompletedTask : SqlServerCopy.FillAsync(store, Path.Combine(store.Folder, "forecaster.db")));
        return store;
    }
}
