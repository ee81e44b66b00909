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
    private const int TuningOrigins = 5000;

    // The weights in the loss of 1 to 5 years ahead, of 10, of 20, of series too short for the main score,
    // and of the listed origins.
    private const double MainWeight = 1, TenYearWeight = 0.08, TwentyYearWeight = 0.04, ShortWeight = 0.15, ListedWeight = 0.4;
    private const int Horizon = 5, MinCounts = 8, FewestForecasts = 100;

    // The median's error counts beside the interval score, since most users read only the median.
    private const double ErrorShare = 0.3;

    // Missing 80% by ten points, or 95% by five, costs as much as this share of the interval score.
    private const double CoverageWeight = 0.007;

    // A panel can be calibrated over all years and not in a given few, so at its listed origins coverage must stay within bounds too.
    private const double BoundsWeight = 0.004;
    private static readonly (double Least, double Most) Bounds80 = (75, 92), Bounds95 = (92, 99);

    private readonly List<Count[]> regions;
    private readonly Lazy<List<IReadOnlyList<Trial>>> listedTrials;
    private readonly Lazy<List<(Trial[] Short, Trial[] Long)>> tuningTrials;

    /// <param name="origins">Those at which the panel is compared with its peers.</param>
    public Panel(FileInfo file, IReadOnlySet<int> origins)
    {
        using var reader = Sep.Reader(options => options with { Unescape = true }).FromFile(file.FullName);
        var rows = reader.Enumerate(row => (
            Region: row["region"].ToString(),
            Count: new Count(string.Intern(row["indicator"].ToString()), row["year"].Parse<int>(), row["value"].Parse<double>()))).ToList();
        Name = Path.GetFileNameWithoutExtension(file.Name);
        Indicator = rows.Select(row => row.Count.Indicator).FirstOrDefault(name => name != Indicators.Population, Indicators.Population);
        regions = [.. rows.GroupBy(row => row.Region, row => row.Count).Select(region => region.ToArray())];
        tuningTrials = new(ThinnedTrials);
        listedTrials = new(() => Trials(origins));
    }

    public string Name { get; }

    public string Indicator { get; }

    public bool IsPeople => Indicator == Indicators.Population;

    /// <summary>The log of the scores, so that a gain of 1% is worth the same on every panel, and a cost for miscalibration.</summary>
    public double Loss(AutoConstants constants)
    {
        var model = new AutoModel(Indicator, constants);
        var (young, grown) = (Run(model, tuningTrials.Value.Select(t => t.Short)), Run(model, tuningTrials.Value.Select(t => t.Long)));
        var listed = AtListedOrigins(model);
        (double Weight, Score Score)[] parts =
        [
            (MainWeight, Score.Sum(grown.ByHorizon.Take(Horizon))),
            (TenYearWeight, grown.At(10)),
            (TwentyYearWeight, grown.At(20)),
            (ShortWeight, young.Overall),
            (ListedWeight, listed),
        ];
        var scored = parts.Where(part => part.Score.Forecasts >= FewestForecasts).ToList();
        return (scored.Sum(part => part.Weight * Loss(part.Score)) / scored.Sum(part => part.Weight))
            + (BoundsWeight * (Math.Pow(Outside(listed.Cover80, Bounds80), 2) + Math.Pow(4 * Outside(listed.Cover95, Bounds95), 2)));
    }

    public Score AtListedOrigins(Model model) => Run(model, listedTrials.Value).Overall;

    public Score AtEveryOrigin(Model model) => Run(model, Trials(origins: null)).Overall;

    private static double Outside(double? cover, (double Least, double Most) bounds) =>
        cover is { } share ? share - Math.Clamp(share, bounds.Least, bounds.Most) : 0;

    private static double Loss(Score score) => ((1 - ErrorShare) * Math.Log(score.LogWis ?? 1)) + (ErrorShare * Math.Log(score.LogMae ?? 1))
        + (CoverageWeight * (Math.Pow(((score.Cover80 ?? 80) - 80) / 10, 2) + Math.Pow(((score.Cover95 ?? 95) - 95) / 5, 2)));

    private static Trial KeepOutcomes(Trial trial, Func<int, bool> atHorizon) =>
        trial with { Outcomes = trial.Outcomes.Where(outcome => atHorizon(outcome.Year - trial.Origin)).ToArray() };

    private ModelScore Run(Model model, IEnumerable<IReadOnlyList<Trial>> series)
    {
        var score = new ModelScore(Indicator, Name);
        foreach (var trials in series)
        {
            RollingOrigins.Score(trials, model, score);
        }

        return score.Failure is null ? score : throw new InvalidOperationException($"{Name}: {score.Failure}");
    }

    private List<IReadOnlyList<Trial>> Trials(IReadOnlySet<int>? origins) =>
        regions.ConvertAll(counts => new RollingOrigins(Horizon) { MinCounts = MinCounts, Origins = origins }.Trials(counts, Indicator));

    private List<(Trial[] Short, Trial[] Long)> ThinnedTrials()
    {
        var plan = new RollingOrigins(Horizon: 20) { MinCounts = 1 };
        var all = regions.ConvertAll(counts => plan.Trials(counts, Indicator));
        var share = (double)TuningOrigins / all.Sum(trials => trials.Count);
        var random = new Random(1);
        return all.ConvertAll(trials => (Thin(trials.Take(MinCounts - 1), far: false), Thin(trials.Skip(MinCounts - 1), far: true)));

        Trial[] Thin(IEnumerable<Trial> trials, bool far) =>
        [
            .. trials.Where(_ => random.NextDouble() < share)
                .Select(trial => KeepOutcomes(trial, h => h <= Horizon || (far && h is 10 or 20)))
                .Where(trial => trial.Outcomes.Count > 0),
        ];
    }
}
