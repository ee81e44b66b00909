using System.Runtime.InteropServices;
using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// The default model: multiple-model adaptive estimation (Magill, 1965) on log(1 + count). A bank of Kalman filters for damped trends runs
/// in parallel, and their forecasts are averaged with weights that follow each one's recent errors. Nothing is fitted, so a new count costs
/// the same however long the series.
/// </summary>
internal sealed class AutoModel(string indicator, AutoConstants constants) : Model(indicator)
{
    private readonly BankDesign design = new(constants);
    private readonly bool countsCases = indicator != Indicators.Population;

    public static ModelKind Kind { get; } = new(
        "auto",
        Version: 3,
        "A bank of Kalman filters, weighted by how well each has predicted. Needs no settings.",
        (indicator, _) => new AutoModel(indicator, AutoConstants.Of(indicator)));

    // The population is read only to cap forecasts of cases. Using it as their exposure does not improve the backtests (docs/accuracy.md).
    public override bool Reads(string indicator) => indicator == Indicator || indicator == Indicators.Population;

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var bank = new Bank(design, state, stackalloc double[Bank.Size]);
        var (ahead, points) = (Ahead(bank, horizon), new ForecastPoint[horizon]);
        for (var i = 0; i < horizon; i++)
        {
            points[i] = BankForecast.Point(constants, state.Year + 1 + i, ahead[i], BankForecast.Ceiling(bank));
        }

        return [new IndicatorForecast(Indicator, points)];
    }

    /// <summary>The forecast on the scale log(1 + count), before it is turned into counts and intervals.</summary>
    public LogPoint[] Ahead(ModelState state, int horizon) => Ahead(new Bank(design, state, stackalloc double[Bank.Size]), horizon);

    /// <summary>
    /// Replays the counts to record the bank's one-step-ahead forecasts, which pooling across siblings needs. The forecast of the years
    /// ahead comes from <paramref name="state"/>, and not from the replay.
    /// </summary>
    /// <param name="totals">All of the series' yearly totals, earliest first.</param>
    public AutoTrack Track(List<Count> totals, ModelState state, int horizon)
    {
        var bank = new Bank(design, null, stackalloc double[Bank.Size]);
        var (years, year, wasOutlier) = (new List<TrackedYear>(AutoTrack.MaxYears), 0, false);
        Span<LogPoint> next = stackalloc LogPoint[1];
        foreach (ref readonly var count in CollectionsMarshal.AsSpan(totals))
        {
            if (count.Year > state.Year)
            {
                break;
            }

            bank.Correct(count, count.Year - year);
            year = count.Year;
            if (count.StandardError == 0 && state.Year - count.Year < AutoTrack.MaxYears)
            {
                BankForecast.Ahead(bank, next);
                year++;

                // The count after an outlier is also marked as a break, whether it returns to the old level or stays at the new one.
                var isOutlier = countsCases && years is [.., var last] && last.IsOutlier(count.Year, count.Value);
                var isBreak = count.Status == MeasurementStatus.Break || isOutlier || wasOutlier;
                wasOutlier = isOutlier;
                years.Add(new((short)count.Year, isBreak, (float)count.Value, (float)next[0].Median, (float)next[0].Deviation));
            }
        }

        var stored = new Bank(design, state, stackalloc double[Bank.Size]);
        return new AutoTrack([.. years], state.Year, Ahead(stored, horizon), BankForecast.Ceiling(stored));
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts) => Advance(state, new Years(counts.All));

    protected override ModelState? CorrectAll(ModelState? state, Years years) => Advance(state, years);

    private LogPoint[] Ahead(in Bank bank, int horizon)
    {
        var ahead = bank.IsStarted ? new LogPoint[horizon] : throw NoTotal();
        BankForecast.Ahead(bank, ahead);
        return ahead;
    }

    private ModelState Advance(ModelState? state, Years years)
    {
        var bank = new Bank(design, state, stackalloc double[Bank.Size]);
        var year = state?.Year ?? 0;
        foreach (var counts in years)
        {
            if (counts.All is [{ IsGroup: false }] && counts.All[0].Indicator == Indicator)
            {
                bank.Correct(counts.All[0], counts.Year - year);
            }
            else if (counts.Total(Indicator) is { } count)
            {
                bank.Correct(count, counts.Year - year);
            }
            else if (bank.IsStarted)
            {
                bank.Predict(counts.Year - year);
            }

            year = counts.Year;
            if (countsCases && counts.Total(Indicators.Population) is { } population)
            {
                bank.Population = population.Value;
            }
        }

        return bank.ToState(year);
    }
}
