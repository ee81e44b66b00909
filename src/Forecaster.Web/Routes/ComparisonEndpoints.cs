using Forecaster.Contracts;
using Forecaster.Core.Evaluation;
using Forecaster.Core.History;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Databases;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

/// <param name="Models">The series' own first, and the baselines last.</param>
internal sealed record ModelComparison(int Horizon, IReadOnlyList<ComparedModel> Models);

/// <param name="Predictions">For each year after the first count, its forecast from the counts before it.</param>
/// <param name="Errors">Absent where the series is too short to score.</param>
/// <param name="Failure">Why it cannot forecast this series.</param>
internal sealed record ComparedModel(
    string Model,
    string Summary,
    bool Baseline,
    IReadOnlyList<ForecastPoint> Predictions,
    IReadOnlyList<YearNorm> CovarianceNorms,
    IReadOnlyList<ForecastPoint> Points,
    BacktestErrors? Errors,
    string? Failure);

/// <summary>As <c>forecaster backtest</c> gives them, over all horizons.</summary>
internal sealed record BacktestErrors(
    long Forecasts, long Failed, double? Mae, double? Mape, double? Rmse, double? Mase, double? Wis, double? Cover80, double? Cover95);

internal static class ComparisonEndpoints
{
    public static void MapComparison(this RouteGroupBuilder v1) => v1.MapGet("/series/models", CompareAsync)
        .WithMetadata(new Requires(Role.Read))
        .WithSummary($"The models that suit a series, with their forecasts, and errors from the last {ModelTrack.MostOrigins} origins.")
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status404NotFound);

    private static async Task<ModelComparison> CompareAsync(
        HttpContext context, Database database, RunOptions options, string region, string? indicator)
    {
        var requested = await RequestedSeries.LoadAsync(context, database, region, indicator);
        var series = requested.Region.Series.FirstOrDefault(one => one.Indicator == requested.Indicator) ?? throw requested.Lacks("counts");
        var (models, horizon) = (new List<ComparedModel>(), series.Choice.Horizon ?? options.Horizon);
        foreach (var track in ModelTrack.Compare([.. requested.Region.UsedCounts], series.Indicator, series.Choice, horizon))
        {
            context.RequestAborted.ThrowIfCancellationRequested();
            var (kind, s) = (track.Choice.Kind, track.Score.Overall);
            var errors = s.Forecasts == 0
                ? null
                : new BacktestErrors(s.Forecasts, track.Score.Failed, s.Mae, s.Mape, s.Rmse, s.Mase, s.Wis, s.Cover80, s.Cover95);
            var (isBaseline, trace) = (Baseline.All.Contains(track.Choice), track.Trace);
            models.Add(new(kind.Name, kind.Summary, isBaseline, trace.Predictions, trace.Norms, track.Forecast, errors, track.Failure));
        }

        return new ModelComparison(horizon, models);
    }
}
