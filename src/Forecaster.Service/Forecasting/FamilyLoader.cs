using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>Loads families for what-ifs, scenarios and editions.</summary>
internal sealed class FamilyLoader(Database database, ReviewOptions review, RunOptions runs, MemoryLimit memory)
{
    /// <summary>A larger family would take a request minutes, and gigabytes. A judgement.</summary>
    public const int MostRegions = 50_000;

    /// <summary>The key of the region at the top of a region's family.</summary>
    /// <exception cref="RefusalException">The region is unknown.</exception>
    public async Task<string> RootOfAsync(string key, CancellationToken cancellation)
    {
        var links = await database.ReadAsync(session => new StoredRegions(session).LineagesAsync([key]), cancellation);
        return links.Exists(link => link.Key == key)
            ? Hierarchy.Lineage(key, links.ToDictionary(link => link.Key, link => link.Parent).GetValueOrDefault).Last()
            : throw new RefusalException(
                RefusalKind.Unknown, $"there is no region {UserText.Quote(key)}: one with a code goes by that, not its name");
    }

    /// <summary>A region and all within it.</summary>
    /// <exception cref="RefusalException">They are too many.</exception>
    /// <exception cref="InputException">They would not fit in this worker's memory.</exception>
    public async Task<LoadedFamily> LoadAsync(string head, Horizon? horizon, CancellationToken cancellation) =>
        await TryLoadAsync(head, horizon, MostRegions, cancellation) ?? throw new RefusalException(
            RefusalKind.TooLarge, $"the family has more than {MostRegions} regions, which is too many to work out apart from a run");

    /// <param name="horizon">Null for that of the last run.</param>
    /// <returns>Null where more than so many regions lie within it.</returns>
    public Task<LoadedFamily?> TryLoadAsync(string head, Horizon? horizon, int most, CancellationToken cancellation) => database.ReadAsync(
        async session =>
        {
            if (await session.KeysWithinAsync(head, most) is not { } keys)
            {
                return null;
            }

            var years =
                horizon ?? (await session.LastCompletedRunAsync() is { } run ? new Horizon(run.Horizon, run.UntilYear) : runs.Horizon);
            memory.Check((await session.GroupedAsync(keys)).Values, years);
            return new LoadedFamily(database, [.. (await session.LoadRegionsAsync(keys, _ => Series.Replay)).Values], years, review.Hold);
        },
        cancellation);
}
