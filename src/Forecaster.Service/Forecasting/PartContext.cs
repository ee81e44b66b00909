using System.Text.Json;
using Forecaster.Core.Families;
using Forecaster.Core.Regions;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>What all the regions in one part of a run are forecast with.</summary>
internal sealed class PartContext(Database database, RunRow run, ReviewOptions options, TimeProvider clock)
{
    // One for the part, so that a large family's counts are read once.
    private readonly FamilyReview review = new(options.Hold);
    private readonly Dictionary<string, RegionRecord> ancestors = [];
    private ILookup<string, string>? predecessors;

    public Database Database => database;

    public RunRow Run => run;

    public TimeProvider Clock => clock;

    public UsualOrigins Usual { get; } = new(JsonSerializer.Deserialize<Dictionary<string, int>>(run.UsualOrigins ?? "{}")!);

    /// <summary>For <see cref="RunRow.UsualOrigins"/>, which gives every worker the same ones.</summary>
    public static string OriginsAsJson(IEnumerable<(string, int, long)> lastYears) =>
        JsonSerializer.Serialize(UsualOrigins.Of(lastYears.OrderBy(one => one.Item1, StringComparer.Ordinal)).ByIndicator);

    /// <summary>
    /// Reviews the regions that are in doubt once more, since their relatives' counts or the setting may have changed.
    /// Only a series whose holds have changed, or whose model has a new version, is then replayed.
    /// </summary>
    public async Task PrepareAsync(List<RegionRecord> records)
    {
        predecessors ??= await database.ReadAsync(session => session.PredecessorsAsync());
        await database.ReadAsync(async session =>
        {
            await session.PrepareAsync(review, records.ToDictionary(record => record.Key), predecessors);
            await session.LendRatesAsync(records, ancestors);
        });
        records.AsParallel().ForAll(record => record.Correct());
        foreach (var record in records)
        {
            // The run saves what it has changed, and its forecasts rest on that.
            record.StatesVersion = record.HasChanges ? record.Version + 1 : record.StatesVersion;
        }
    }
}
