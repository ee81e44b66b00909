using System.CommandLine;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Evaluation;
using Forecaster.Core.Models;
using Forecaster.Core.Regions;
using Forecaster.Files.Options;
using Forecaster.Worker.Commands.Options;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Backtest;

internal sealed class BacktestCommand : Command
{
    private readonly HorizonOption horizon = HorizonOption.WithSettingAsDefault();
    private readonly UntilOption until = new();
    private readonly FormatOption format = new();
    private readonly Option<bool> perSeries = new("--per-series") { Description = "Also print the scores of each region's series." };
    private readonly Option<bool> byAge = new("--by-age") { Description = "Also print the scores of each sex and age group." };
    private readonly Option<bool> reconcile = new("--reconcile")
    {
        Description = "Score each model before children are made to add up to parents, "
            + $"and after it as MODEL{Core.Evaluation.Backtest.ReconciledSuffix}.",
    };

    private readonly Terminal terminal;
    private readonly OriginArguments origins;
    private readonly ModelListArguments models;
    private readonly FileArguments files;

    public BacktestCommand(Terminal terminal, SettingsSource settings)
        : base("backtest", "Score models side by side on the files' own past, beside the last-count and drift baselines.")
    {
        this.terminal = terminal;
        origins = new OriginArguments(this);
        Add(horizon);
        Add(until);
        models = new ModelListArguments(this);
        Add(perSeries);
        Add(byAge);
        Add(reconcile);
        Add(format);
        files = new FileArguments(this, ArgumentArity.OneOrMore) { NamesRegionsAfterFiles = true };
        SetAction(parsed => Run(
            parsed, new(parsed.GetValue(horizon) ?? settings.LoadHorizon(), until.Year(parsed, horizon)), settings.LoadReview().Hold));
    }

    private int Run(ParseResult parsed, Horizon years, bool isHolding)
    {
        var plan = origins.Plan(parsed, years);
        var choices = models.Choices(parsed);
        var regions = Read(parsed);
        RequireCounts(choices, regions);
        if (parsed.GetValue(reconcile) && regions.All(region => region.Parent is null))
        {
            throw new InputException("--reconcile needs regions with parents, and the files name none: add a parent column");
        }

        var backtest = new Core.Evaluation.Backtest(plan, regions, choices)
        {
            IsHolding = isHolding,
            IsBeforeAndAfter = parsed.GetValue(reconcile),
        };
        var (scored, report) = (RunPipeline(backtest), new BacktestReport(parsed.GetValue(perSeries), parsed.GetValue(byAge)));
        using (var progress = new ProgressLine(terminal, TimeProvider.System, regions.Count))
        {
            foreach (var (region, scores) in scored)
            {
                report.Add(region.Region, scores);
                progress.Advance();
            }
        }

        if (report.Totals.Count == 0)
        {
            throw new InputException(
                $"there is nothing to score: a series needs {plan.MinCounts} counts (--min-counts), the last of them in an origin year "
                + "(--origins), and another "
                + (years.Until is { } last ? $"by {last} (--until)" : $"in the {years.Years} years after that (--horizon)"));
        }

        report.ToRows(parsed.GetValue(format)).Write(terminal.Output, parsed.GetValue(format));
        foreach (var warning in report.Warnings)
        {
            terminal.Error.WriteLine($"warning: {warning}");
        }

        var scoredModels = report.Totals.Where(total => total.ByHorizon.Count > 0).Select(total => total.Model).ToHashSet();
        var idle = choices.FirstOrDefault(choice => !scoredModels.Contains(choice.Kind.Name));
        return idle is null ? ExitCode.Done : throw new InputException($"{idle.Kind.Name} made no forecast that could be scored");
    }

    private static void RequireCounts(IReadOnlyList<ModelChoice> choices, IReadOnlyList<RegionRecord> regions)
    {
        foreach (var kind in choices.Select(choice => choice.Kind).Where(kind => kind.Forecasts.Count > 0))
        {
            if (!regions.Any(region => region.Series.Any(series => kind.Suits(series.Indicator))))
            {
                throw new InputException($"{kind.Name} forecasts {string.Join(" or ", kind.Forecasts)}, and the files have no such counts");
            }
        }
    }

    private IEnumerable<(RegionRecord Region, List<ModelScore> Scores)> RunPipeline(Core.Evaluation.Backtest backtest)
    {
        using var progress = new ProgressLine(terminal, TimeProvider.System, backtest.PipelineRuns, "runs");
        return backtest.Run(progress.Advance);
    }

    private IReadOnlyList<RegionRecord> Read(ParseResult parsed)
    {
        var store = new MemoryStore();
        foreach (var submission in files.Submissions(parsed))
        {
            if (store.Take(submission, TimeProvider.System.GetUtcNow()).Rejected is [var first, ..])
            {
                throw new InputException(first.Reason);
            }
        }

        terminal.WriteNotes(files.ParentNotes(store.HasParent));
        return store.Regions;
    }
}
