using Forecaster.Core.Counts;
using Forecaster.Core.Inputs;
using Forecaster.Core.Pipeline;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>One family with all its counts, in memory, to be forecast apart from any run. Nothing is written.</summary>
/// <param name="Horizon">That of the last run, so that the main forecast comes out as it was published.</param>
internal sealed record LoadedFamily(Database Database, List<RegionRecord> Regions, Horizon Horizon, bool IsHolding)
{
    /// <summary>The names of the scenarios that any of its regions has an assumption of.</summary>
    public IEnumerable<string> Scenarios => RegionDetails.ScenariosOf(Regions.Select(region => region.Details));

    /// <param name="scenario">Null for the main forecast.</param>
    public async Task<ForecastSet> ForecastAsync(string? scenario, CancellationToken cancellation)
    {
        var usual = await Database.ReadAsync(
            async session =>
            {
                await new InputPreparation(IsHolding, scenario).PrepareAsync(new StoredRegions(session), Regions);
                return UsualOrigins.Of(await session.LastYearsAsync());
            },
            cancellation);
        return ForecastPipeline.Run(FamilyInputs.Of(Regions), new(Horizon, usual));
    }
}
