using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Models.Logistic;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>
/// The host and mosquito model of Safii (2016), scaled to a region. The thesis holds the people constant,
/// so the logistic model follows the region's population beside it.
/// </summary>
internal sealed class FilariasisModel : Model
{
    public const string Carriers = "filariasis-carriers";
    public const string Chronic = "filariasis-chronic";
    public const string Susceptible = "filariasis-susceptible";
    public const string SusceptibleMosquitoes = "filariasis-susceptible-mosquitoes";
    public const string InfectedMosquitoes = "filariasis-infected-mosquitoes";

    // A population that changes by more than these, on the log scale, has a new boundary even where nobody flagged a break.
    private const double Redrawn = 0.15;
    private const double MostYearlyGrowth = 0.04;

    private static readonly Model People = new ModelChoice(LogisticModel.Linear, []).For(Indicators.Population);

    private readonly FilariasisStep step;
    private readonly FilariasisFilter filter;
    private readonly RateDoubt doubt;
    private readonly bool learnsBites;

    private FilariasisModel(string indicator, ModelParameters parameters)
        : base(indicator)
    {
        var rates = FilariasisRates.From(parameters);
        foreach (var (name, rate) in ((string, double)[])[("ph", rates.Ph), ("pv", rates.Pv), ("Rv", rates.Rv), ("delta", rates.Delta)])
        {
            if (rate < 1e-9)
            {
                throw new InputException($"{name} must be at least 1e-9 in a forecast; b=0 stops transmission");
            }
        }

        learnsBites = parameters.Number(FilariasisRates.Bites) is null;
        doubt = RateDoubt.Of(parameters);
        step = new FilariasisStep(rates, learnsBites);
        filter = new FilariasisFilter(step, learnsBites, learnsBites && parameters.Number(FilariasisRates.MosquitoBirths) is null);
    }

    // The state holds the logistic model's, so a new version of that is a new version of this.
    public static ModelKind Kind { get; } = new(
        "filariasis",
        Version: 200 + LogisticModel.Linear.Version,
        "People and mosquitoes in five compartments. Infers those not counted, and learns transmission unless b is set.",
        (indicator, parameters) => new FilariasisModel(indicator, parameters))
    {
        Forecasts = [Carriers, Chronic],
        AlsoReads = [Indicators.Population],
        Parameters = FilariasisRates.Parameters,
    };

    public override bool Reads(string indicator) => indicator is Carriers or Chronic or Indicators.Population;

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var memory = FilariasisMemory.From(state);
        var known = memory.Disease is { } disease && (Indicator == Carriers ? disease.CarrierNoise : disease.ChronicNoise).IsCounted
            ? disease
            : throw NoTotal();
        var details = Verdict.Details(step, memory, known.Estimate, learnsBites);
        var population = memory.People is { } last
            ? People.Forecast(last, state.Year - last.Year + horizon)[0].Points.TakeLast(horizon).ToList()
            : null;

        var people = memory.LastPopulation;
        var years = new List<(string Indicator, ForecastPoint Point)>();
        for (var i = 0; i < horizon; i++)
        {
            var after = population?[i].Value ?? people;
            (known, people) = (filter.Predict(known, people, after), after);
            var ceiling = Math.Min(memory.LastPopulation, people);
            years.AddRange(CompartmentPoints.Of(step, doubt, known, state.Year + 1 + i, population?[i], ceiling));
        }

        return
        [
            .. years
                .GroupBy(year => year.Indicator, year => year.Point)
                .OrderBy(points => points.Key != Indicator)
                .Select(one => new IndicatorForecast(one.Key, [.. one]) { Details = DetailsOf(one.Key) }),
        ];

        Dictionary<string, object>? DetailsOf(string indicator) => indicator switch
        {
            Carriers or Chronic when (indicator == Carriers ? known.CarrierNoise : known.ChronicNoise).IsCounted => details,
            Carriers or Chronic => new(details) { ["caveat"] = doubt.Caveat },
            Susceptible => null,
            _ => new() { ["caveat"] = "not determined by the counts: it rests on the rates for mosquitoes and bites" },
        };
    }

    protected override ModelState Correct(ModelState? state, YearCounts counts)
    {
        var before = FilariasisMemory.From(state);
        var (population, carriers, chronic) = (counts.Total(Indicators.Population), counts.Total(Carriers), counts.Total(Chronic));
        var isCounted = carriers is not null || chronic is not null;
        var after = before with
        {
            YearsCounted = before.YearsCounted + (isCounted ? 1 : 0),
            People = population is { } count ? People.Advance(before.People, [count]) : before.People,
            LastPopulation = population?.Value ?? before.LastPopulation,
        };

        var gap = counts.Year - state?.Year ?? 0;
        var factor = (1 + after.LastPopulation) / (1 + before.LastPopulation);
        var isRedrawn = before.People is { } last
            && (population?.Status == MeasurementStatus.Break
                || Math.Abs(Math.Log(factor)) > Redrawn + (MostYearlyGrowth * (counts.Year - last.Year)));
        var disease = before.Disease is { } known ? filter.Advance(known, Predict, carriers, chronic)
            : isCounted ? filter.Start(carriers, chronic, after.LastPopulation)
            : null;
        return (after with { Disease = disease }).ToState(counts.Year);

        FilariasisEstimate Predict(FilariasisEstimate estimate)
        {
            var people = before.People is null ? after.LastPopulation : before.LastPopulation;
            for (var year = 1; year <= gap; year++)
            {
                estimate = filter.Predict(estimate, people, year == gap && !isRedrawn ? after.LastPopulation : people);
            }

            return isRedrawn ? FilariasisFilter.Rescale(estimate, factor) : estimate;
        }
    }
}
