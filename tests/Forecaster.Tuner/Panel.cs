using System.Diagnostics;
using Forecaster.Core.Counts;
using Forecaster.Core.Evaluation;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Auto;
using nietras.SeparatedValues;

namespace Forecaster.Tuner;

/// <summary>The series of one tidy CSV file. In a file with cases, the population is only what the cases' model may read.</summary>
internal sealed class Panel
{
    // Neighbouring origins say much the same, so a panel is thinned to about this many, at staggered years.
    private const int TuningOrigins = 2500;

    // The weights in the loss of 1 to 5 years ahead, of 10, of 20, of series too short for the main score,
    // and of the listed origins.
    private const double MainWeight = 1, TenYearWeight = 0.08, TwentyYearWeight = 0.04, ShortWeight = 0.15, ListedWeight = 0.4;
    private const int Horizon = 5, MinCounts = 8, FewestForecasts = 100;

    // A panel can be calibrated over all years and not in a given few, so at its listed origins coverage must stay within bounds too.
    private const double BoundsWeight = 0.004;
    private static readonly (double Least, double Most) Bounds80 = (75, 92), Bounds95 = (92, 98.8);

    private readonly List<Count[]> regions;
    private readonly Lazy<List<IReadOnlyList<Fold>>> listedFolds;
    private readonly Lazy<List<(Fold[] Short, Fold[] Long)>> tuningFolds;

    /// <param name="origins">Those at which the panel is compared with its peers. There may be none.</param>
    public Panel(FileInfo file, IReadOnlySet<int> origins)
    {
        using var reader = Sep.Reader(options => options with { Unescape = true }).FromFile(file.FullName);
        var rows = reader.Enumerate(row => (
            Region: row["region"].ToString(),
            Count: new Count(string.Intern(row["indicator"].ToString()), row["year"].Parse<int>(), row["value"].Parse<double>()))).ToList();
        Name = Path.GetFileNameWithoutExtension(file.Name);
        Indicator = rows.Select(row => row.Count.Indicator).FirstOrDefault(name => name != Indicators.Population, Indicators.Population);
        regions = [.. rows.GroupBy(row => row.Region, row => row.Count).Select(region => region.ToArray())];
        tuningFolds = new(ThinnedFolds);
        listedFolds = new(() => Folds(origins));
    }

    public string Name { get; }

    public string Indicator { get; }

    /// <summary>Each region's counts.</summary>
    public IReadOnlyList<Count[]> Regions => regions;

    public bool IsPeople => Indicator == Indicators.Population;

    /// <param name="bounded">Whether coverage outside the bounds at the listed origins has its cost.</param>
    public double Loss(AutoConstants constants, bool bounded)
    {
        var model = new AutoModel(Indicator, constants);
        var (main, ten, twenty, young, listed) = (new Tally(), new Tally(), new Tally(), new Tally(), new Tally());
        Run(model, tuningFolds.Value.Select(folds => folds.Long), horizon => horizon switch { 10 => ten, 20 => twenty, _ => main });
        Run(model, tuningFolds.Value.Select(folds => folds.Short), _ => young);
        Run(model, listedFolds.Value, _ => listed);
        (double Weight, Tally Tally)[] parts =
            [(MainWeight, main), (TenYearWeight, ten), (TwentyYearWeight, twenty), (ShortWeight, young), (ListedWeight, listed)];
        var scored = parts.Where(part => part.Tally.Forecasts >= FewestForecasts).ToList();
        var loss = scored.Sum(part => part.Weight * part.Tally.Loss) / scored.Sum(part => part.Weight);
        return bounded && listed.Forecasts >= FewestForecasts
            ? loss + (BoundsWeight * (Math.Pow(Outside(listed.Cover80, Bounds80), 2) + Math.Pow(4 * Outside(listed.Cover95, Bounds95), 2)))
            : loss;
    }

    public Score AtListedOrigins(Model model) => ScoreOf(model, listedFolds.Value);

    public Score AtEveryOrigin(Model model) => ScoreOf(model, Folds(origins: null));

    private static double Outside(double cover, (double Least, double Most) bounds) => cover - Math.Clamp(cover, bounds.Least, bounds.Most);

    private static Fold KeepOutcomes(Fold fold, Func<int, bool> atHorizon) =>
        fold with { Outcomes = fold.Outcomes.Where(outcome => atHorizon(outcome.Year - fold.Origin)).ToArray() };

    private static void Run(Model model, IEnumerable<IReadOnlyList<Fold>> series, Func<int, Tally> tallyAtHorizon)
    {
        foreach (var folds in series)
        {
            var (state, seen) = (default(ModelState), 0);
            foreach (var fold in folds)
            {
                (state, seen) = (model.Advance(state, fold.Past[seen..]) ?? throw new UnreachableException(), fold.Past.Count);
                var points = model.Forecast(state, fold.Outcomes[^1].Year - fold.Origin)[0].Points;
                foreach (var outcome in fold.Outcomes)
                {
                    tallyAtHorizon(outcome.Year - fold.Origin).Add(points[outcome.Year - fold.Origin - 1], outcome.Value);
                }
            }
        }
    }

    private Score ScoreOf(Model model, IEnumerable<IReadOnlyList<Fold>> series)
    {
        var score = new ModelScore(Indicator, Name);
        foreach (var folds in series)
        {
            Backtest.ScoreModel(folds, model, score);
        }

        return score.Failure is null ? score.Overall : throw new InvalidOperationException($"{Name}: {score.Failure}");
    }

    private List<IReadOnlyList<Fold>> Folds(IReadOnlySet<int>? origins) =>
        regions.ConvertAll(counts => new RollingOrigins(Horizon) { MinCounts = MinCounts, Origins = origins }.Folds(counts, Indicator));

    private List<(Fold[] Short, Fold[] Long)> ThinnedFolds()
    {
        var plan = new RollingOrigins(Horizon: 20) { MinCounts = 1 };
        var all = regions.ConvertAll(counts => plan.Folds(counts, Indicator));
        var share = (double)TuningOrigins / all.Sum(folds => folds.Count);
        var random = new Random(1);
        return all.ConvertAll(folds => (Thin(folds.Take(MinCounts - 1), far: false), Thin(folds.Skip(MinCounts - 1), far: true)));

        Fold[] Thin(IEnumerable<Fold> folds, bool far) =>
        [
            .. folds.Where(_ => random.NextDouble() < share)
                .Select(fold => KeepOutcomes(fold, h => h <= Horizon || (far && h is 10 or 20)))
                .Where(fold => fold.Outcomes.Count > 0),
        ];
    }
}
