using System.Runtime.InteropServices;
using Forecaster.Contracts;
using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// The default model: a bank of Kalman filters on log(1 + count), weighted by how well each has predicted.
/// Nothing is fitted, so a new count costs the same however long the series.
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

    // The population is only a ceiling on cases. As their exposure it made the backtests no better (docs/accuracy.md).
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

    /// <summary>The forecast before it is turned into counts.</summary>
    public LogPoint[] Ahead(ModelState state, int horizon) => Ahead(new Bank(design, state, stackalloc double[Bank.Size]), horizon);

    /// <summary>Replays the counts to see how the bank fared. The forecast itself comes from the state.</summary>
    /// <param name="totals">All of the series', earliest first.</param>
    public AutoTrack Track(List<Count> totals, ModelState state, int horizon)
    {
        var bank = new Bank(design, null, stackalloc double[Bank.Size]);
        var (years, year, wasStray) = (new List<TrackedYear>(AutoTrack.MostYears), 0, false);
        Span<LogPoint> next = stackalloc LogPoint[1];
        foreach (ref readonly var count in CollectionsMarshal.AsSpan(totals))
        {
            if (count.Year > state.Year)
            {
                break;
            }

            bank.Correct(count, count.Year - year);
            year = count.Year;
            if (count.StandardError == 0 && state.Year - count.Year < AutoTrack.MostYears)
            {
                BankForecast.Ahead(bank, next);
                year++;

                // The count after a stray one starts afresh too, whether it goes back to the old level or stays at the new.
                var isStray = countsCases && years is [.., var last] && last.FindsStray(count.Year, count.Value);
                var isBreak = count.Status == MeasurementStatus.Break || isStray || wasStray;
                wasStray = isStray;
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
