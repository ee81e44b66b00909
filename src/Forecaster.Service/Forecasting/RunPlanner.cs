using System.Text.Json;
using Forecaster.Core;
using Forecaster.Core.Pipeline;
using Forecaster.Core.Regions;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>A run that is ready to be stored, and the changes that it takes on.</summary>
internal sealed record PlannedRun(RunRow Run, List<RunPartRow> Parts, PendingChanges Changes);

/// <summary>
/// Decides what a run must forecast. One that publishes only changes passes over the families in which nothing has changed,
/// provided that the run before it left every forecast as this one would make it.
/// </summary>
internal static class RunPlanner
{
    // Below so many regions, a part's forecasts take too little memory to be worth packing. A judgement.
    private const int PackFrom = 5000;

    // Each changes whenever its assembly's code does.
    private static readonly string Program =
        $"{typeof(MemoryStore).Module.ModuleVersionId:N} {typeof(RunPlanner).Module.ModuleVersionId:N}";

    /// <summary>What a worker's forecasts depend on, beside the store and the run.</summary>
    public static string Basis(ReviewOptions review) => $"{Program} {(review.Hold ? "holding" : "using all")}";

    public static async Task<PlannedRun> PlanAsync(Session session, RunRow run)
    {
        // The changes come first, so that all else that is read is at least as new as they are.
        var changes = await session.PendingChangesAsync();
        var before = await session.UndisturbedRunAsync();
        run = run with
        {
            UsualOrigins = changes.Ids is [] && before?.UsualOrigins is { } same
                ? same
                : OriginsAsJson(await session.LastYearsAsync()),
        };
        var parts = run.OnlyChanged && changes.Keys is { } changed && Premises(before) == Premises(run)
            ? await session.PartsForChangedAsync(run.RunId, ForecastRuns.RegionsInPart, changed)
            : await session.PartsForAllAsync(run.RunId, ForecastRuns.RegionsInPart);
        return new PlannedRun(run, parts, changes);
    }

    /// <summary>They are stored with the run, so that every worker has the same ones.</summary>
    public static PipelineSettings SettingsOf(RunRow run) =>
        new(new(run.Horizon, run.UntilYear), new(JsonSerializer.Deserialize<Dictionary<string, int>>(run.UsualOrigins ?? "{}")!))
        {
            PackFrom = PackFrom,
        };

    private static string OriginsAsJson(IEnumerable<(string Indicator, int Year, long Series)> lastYears) =>
        JsonSerializer.Serialize(UsualOrigins.Of(lastYears.OrderBy(one => one.Indicator, StringComparer.Ordinal)).ByIndicator);

    private static (string?, int?, int?, string?) Premises(RunRow? run) => (run?.Basis, run?.Horizon, run?.UntilYear, run?.UsualOrigins);
}
