using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;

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
        Version: 4,
        "A bank of Kalman filters, weighted by how well each has predicted. Needs no settings.",
        (indicator, _) => new AutoModel(indicator, AutoConstants.Of(indicator)));

    // The population is read only to cap forecasts of cases. Using it as their exposure does not improve the backtests (docs/accuracy.md).
    public override bool Reads(string indicator) => indicator == Indicator || indicator == Indicators.Population;

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var bank = new Bank(design, state, stackalloc double[Bank.Size]);
        var ceiling = BankForecast.Ceiling(bank);
        Span<LogPoint> ahead = bank.IsStarted ? stackalloc LogPoint[horizon] : throw NoTotal();
        Span<Distribution> years = stackalloc Distribution[horizon];
        BankForecast.Ahead(bank, ahead);
        for (var i = 0; i < horizon; i++)
        {
            years[i] = BankForecast.ToDistribution(constants, ahead[i], ceiling);
        }

        return [new IndicatorForecast(Indicator, state.Year + 1, years)];
    }

    /// <summary>The forecast on the scale log(1 + count), before it is turned into counts and intervals.</summary>
    public LogPoint[] Ahead(ModelState state, int horizon)
    {
        var bank = new Bank(design, state, stackalloc double[Bank.Size]);
        var ahead = bank.IsStarted ? new LogPoint[horizon] : throw NoTotal();
        BankForecast.Ahead(bank, ahead);
        return ahead;
    }

    /// <summary>Replays some counts, and gives how far each lay from the forecast made a year before it, in standard deviations.</summary>
    /// <param name="counts">Earliest first.</param>
    /// <returns>For each count. It is no number where the count tests no forecast, as after a gap or a break.</returns>
    public float[] OneStepErrors(ReadOnlySpan<YearlyTotal> counts)
    {
        var bank = new Bank(design, null, stackalloc double[Bank.Size]);
        var (errors, year, wasExact) = (new float[counts.Length], 0, false);
        Span<LogPoint> next = stackalloc LogPoint[1];
        for (var i = 0; i < counts.Length; i++)
        {
            var count = counts[i];
            var isTest = wasExact && count is { IsBreak: false, StandardError: 0 } && count.Year == year
                && count.Value + next[0].Median > 0;
            errors[i] = isTest ? (float)((Math.Log(1 + count.Value) - next[0].Median) / next[0].Deviation) : float.NaN;
            bank.Correct(count.ToCount(Indicator), count.Year - year);

            // This moves the bank on by a year.
            BankForecast.Ahead(bank, next);
            (year, wasExact) = (count.Year + 1, count.StandardError == 0);
        }

        return errors;
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts) => Advance(state, new Years(counts.All));

    protected override ModelState? CorrectAll(ModelState? state, Years years) => Advance(state, years);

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
