using Forecaster.Core.Counts;

namespace Forecaster.Core.Models.Auto;

/// <summary>
/// The default model: a bank of Kalman filters on log(1 + count), weighted by how well each has predicted.
/// Nothing is fitted, so a new count costs the same however long the series.
/// </summary>
internal sealed class AutoModel(string indicator, AutoConstants constants) : Model(indicator)
{
    private readonly BankDesign design = new(constants);
    private readonly BankForecast forecast = new(constants);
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
        return bank.IsStarted ? [new IndicatorForecast(Indicator, forecast.Points(bank, state.Year, horizon))] : throw NoTotal();
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts) => Advance(state, new Years(counts.All));

    protected override ModelState? CorrectAll(ModelState? state, Years years) => Advance(state, years);

    private ModelState Advance(ModelState? state, Years years)
    {
        var bank = new Bank(design, state, stackalloc double[Bank.Size]);
        var year = state?.Year ?? 0;
        foreach (var counts in years)
        {
            for (; bank.IsStarted && year < counts.Year; year++)
            {
                bank.Predict();
            }

            year = counts.Year;
            if (counts.Total(Indicator) is { } count)
            {
                bank.Correct(count);
            }

            if (countsCases && counts.Total(Indicators.Population) is { } population)
            {
                bank.Population = population.Value;
            }
        }

        return bank.ToState(year);
    }
}
