using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Distributions;
using Forecaster.Core.Filtering;
using Forecaster.Core.Models.Logistic;

namespace Forecaster.Core.Models.Filariasis;

/// <summary>
/// The host–vector model of Safii (2016), an ITS Surabaya thesis, scaled to a region. The thesis holds the population constant, so a
/// logistic model runs beside it to follow the region's population.
/// </summary>
internal sealed class FilariasisModel : Model, IInterventionModel
{
    public const string Carriers = "filariasis-carriers";
    public const string Chronic = "filariasis-chronic";
    public const string Susceptible = "filariasis-susceptible";
    public const string SusceptibleMosquitoes = "filariasis-susceptible-mosquitoes";
    public const string InfectedMosquitoes = "filariasis-infected-mosquitoes";

    // A change in the log of the population beyond the threshold, plus the yearly growth for each year since the last count, is treated as
    // a boundary change even if it is not marked as a break. Both values are judgements.
    private const double BoundaryChangeThreshold = 0.15;
    private const double MaxYearlyGrowth = 0.04;

    private static readonly Model PopulationModel = new ModelChoice(LogisticModel.Linear, []).For(Indicators.Population);

    private readonly FilariasisStep step;
    private readonly FilariasisFilter filter;
    private readonly RateUncertainty uncertainty;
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
        uncertainty = RateUncertainty.Of(parameters);
        step = new FilariasisStep(rates, learnsBites);
        filter = new FilariasisFilter(step, learnsBites, learnsBites && parameters.Number(FilariasisRates.MosquitoBirths) is null);
    }

    // The stored state includes the logistic model's state, so this version must change whenever that model's does.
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

    public IReadOnlyList<string> Rates { get; } = [Interventions.Bites, Interventions.Screening, Interventions.Cure];

    public override bool Reads(string indicator) => indicator is Carriers or Chronic or Indicators.Population;

    public override IReadOnlyList<IndicatorForecast> Forecast(ModelState state, int horizon)
    {
        var memory = FilariasisState.From(state);
        var current = memory.Disease is { } disease && (Indicator == Carriers ? disease.CarrierNoise : disease.ChronicNoise).IsCounted
            ? disease
            : throw NoTotal();
        var details = Verdict.Details(step, memory, current.Estimate, learnsBites);
        var population = memory.People is { } last
            ? PopulationModel.Forecast(last, state.Year - last.Year + horizon)[0].Years[^horizon..]
            : null;

        var people = memory.LastPopulation;
        var years = new List<(string Indicator, Distribution Forecast)>();
        for (var i = 0; i < horizon; i++)
        {
            var after = population?[i].Value ?? people;
            (current, people) = (filter.Predict(current, people, after), after);
            var ceiling = Math.Min(memory.LastPopulation, people);
            years.AddRange(CompartmentForecasts.Of(step, uncertainty, current, population?[i].Distribution, ceiling));
        }

        return
        [
            .. years
                .GroupBy(year => year.Indicator, year => year.Forecast)
                .OrderBy(one => one.Key != Indicator)
                .Select(one => new IndicatorForecast(one.Key, state.Year + 1, one.ToArray()) { Details = DetailsOf(one.Key) }),
        ];

        Dictionary<string, object>? DetailsOf(string indicator) => indicator switch
        {
            Carriers or Chronic when (indicator == Carriers ? current.CarrierNoise : current.ChronicNoise).IsCounted => details,
            Carriers or Chronic => new(details) { ["caveat"] = uncertainty.Caveat },
            Susceptible => null,
            _ => new() { ["caveat"] = "not determined by the counts: it rests on the rates for mosquitoes and bites" },
        };
    }

    public string Caveat(ModelState state, Interventions changes) =>
        (learnsBites ? "they show how strong transmission is, but not how much of it is bites and how much mosquitoes" : "bites are set")
        + ", and screening and cure are as set or as in the thesis"
        + (FilariasisState.From(state).People is null ? ". With no population, screening and cure have no effect" : "");

    public IEnumerable<(string Indicator, double Ratio)> Effects(ModelState state, int horizon, Interventions changes) =>
        District(FilariasisState.From(state)).Effects(state.Year + 1, horizon, changes);

    /// <summary>The region as the filter has estimated it.</summary>
    /// <exception cref="InputException">It has no count of cases, or none of people.</exception>
    public EstimatedDistrict District(ModelState state) => FilariasisState.From(state) is { People: not null } memory
        ? District(memory)
        : throw new InputException("the region has no population, which its equilibria depend on");

    protected override ModelState Correct(ModelState? state, YearCounts counts)
    {
        var before = FilariasisState.From(state);
        var (population, carriers, chronic) = (counts.Total(Indicators.Population), counts.Total(Carriers), counts.Total(Chronic));
        var isCounted = carriers is not null || chronic is not null;
        var after = before with
        {
            YearsCounted = before.YearsCounted + (isCounted ? 1 : 0),
            People = population is { } count ? PopulationModel.Advance(before.People, [count]) : before.People,
            LastPopulation = population?.Value ?? before.LastPopulation,
        };

        var gap = counts.Year - state?.Year ?? 0;
        var factor = (1 + after.LastPopulation) / (1 + before.LastPopulation);
        var isBoundaryChange = before.People is { } last
            && (population?.Status == MeasurementStatus.Break
                || Math.Abs(Math.Log(factor)) > BoundaryChangeThreshold + (MaxYearlyGrowth * (counts.Year - last.Year)));
        var disease = before.Disease is { } current ? filter.Advance(current, Predict, carriers, chronic)
            : isCounted ? filter.Start(carriers, chronic, after.LastPopulation)
            : null;
        return (after with { Disease = disease }).ToState(counts.Year);

        FilariasisEstimate Predict(FilariasisEstimate estimate)
        {
            var people = before.People is null ? after.LastPopulation : before.LastPopulation;
            for (var year = 1; year <= gap; year++)
            {
                estimate = filter.Predict(estimate, people, year == gap && !isBoundaryChange ? after.LastPopulation : people);
            }

            return isBoundaryChange ? FilariasisFilter.Rescale(estimate, factor) : estimate;
        }
    }

    private EstimatedDistrict District(FilariasisState memory)
    {
        var x = (memory.Disease ?? throw NoTotal()).Estimate.States();
        var (shares, people, bites) = step.Unpack(x, memory.LastPopulation);
        var mosquitoes = Math.Exp(x[FilariasisStep.Mosquitoes].Value) * people.Value;
        return new(step.Rates with { B = bites.Value, Rh = people.Value * step.Rates.MuH, Rv = mosquitoes * step.Rates.MuV }, shares);
    }
}
