using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Evaluation;
using Forecaster.Files.Output;

namespace Forecaster.Worker.Commands.Backtest;

/// <summary>Adds up the regions' scores, and lays them out: overall first, then horizon by horizon, with the models side by side.</summary>
internal sealed class BacktestReport(bool perSeries, bool byAge)
{
    private static readonly string[] Columns =
    [
        "region", "indicator", "model", "horizon", "forecasts", "mae", "mape", "rmse", "mase", "wis", "logMae", "logWis",
        "cover80", "cover95", "failed", "sex", "age", "groupError", "groupCover80", "groupCover95",
    ];

    private readonly OrderedDictionary<(string Indicator, string Model), ModelScore> totals = [];
    private readonly Dictionary<ModelScore, (int Series, string FirstRegion)> failures = [];
    private readonly List<(string Region, IReadOnlyList<ModelScore> Scores)> regions = [];

    public IReadOnlyList<ModelScore> Totals => totals.Values;

    /// <summary>One for each model and indicator with a failure.</summary>
    public IEnumerable<string> Warnings =>
        from total in Totals
        where total.Failed > 0
        let failure = failures[total]
        select $"{total.Model} could not make {total.Failed} forecasts of {total.Indicator} in {failure.Series} series, "
            + $"so its scores rest on fewer; the first is {UserText.Quote(failure.FirstRegion)} {total.Failure}";

    public void Add(string region, IReadOnlyList<ModelScore> scores)
    {
        foreach (var score in scores)
        {
            if (!totals.TryGetValue((score.Indicator, score.Model), out var total))
            {
                totals[(score.Indicator, score.Model)] = total = new ModelScore(score.Indicator, score.Model);
            }

            total.Add(score);
            if (score.Failed > 0)
            {
                var (series, first) = failures.GetValueOrDefault(total, (0, region));
                failures[total] = (series + 1, first);
            }
        }

        if (perSeries)
        {
            regions.Add((region, scores));
        }
    }

    /// <summary>A row over all regions or horizons has that cell empty, and a table says "all" and rounds its figures.</summary>
    public Rows ToRows(RowFormat format)
    {
        var all = format == RowFormat.Table ? "all" : null;
        var rows = Values(perSeries ? all : null, [.. Totals.OrderBy(total => total.Indicator, StringComparer.Ordinal)], all)
            .Concat(regions.SelectMany(region => Values(region.Region, region.Scores, all)));
        return new Rows(Columns, format == RowFormat.Table ? rows.Select(row => Array.ConvertAll(row, Rounded)) : rows);
    }

    private IEnumerable<object?[]> Values(string? region, IReadOnlyList<ModelScore> scores, string? all)
    {
        foreach (var models in scores.GroupBy(score => score.Indicator))
        {
            foreach (var model in models)
            {
                yield return Row(region, model, all, model.Overall, model.Failed > 0 ? model.Failed : null);
            }

            for (var i = 0; i < models.Max(model => model.ByHorizon.Count); i++)
            {
                foreach (var model in models.Where(model => i < model.ByHorizon.Count && model.ByHorizon[i].Forecasts > 0))
                {
                    yield return Row(region, model, i + 1, model.ByHorizon[i], failed: null);
                }
            }

            var groups = models.SelectMany(model => byAge ? model.ByGroup : [], (model, group) => (Model: model, Group: group));
            foreach (var (model, (group, score)) in groups.GroupBy(one => one.Group.Key).SelectMany(same => same))
            {
                yield return Row(region, model, all, score, failed: null, group);
            }
        }
    }

    private static object?[] Row(
        string? region, ModelScore model, object? horizon, Score score, long? failed, (Sex? Sex, string Age)? group = null) =>
    [
        region, model.Indicator, model.Model, horizon, score.Forecasts, score.Mae, score.Mape, score.Rmse, score.Mase, score.Wis,
        score.LogMae, score.LogWis, score.Cover80, score.Cover95, failed,
        group?.Sex?.ToWord(), group?.Age, score.GroupError, score.GroupCover80, score.GroupCover95,
    ];

    private static object? Rounded(object? cell) =>
        cell is double number ? Math.Round(number, number < 10 ? 3 : number < 1000 ? 1 : 0) : cell;
}
