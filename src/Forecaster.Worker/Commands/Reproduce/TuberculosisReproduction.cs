using Forecaster.Core.Counts;
using Forecaster.Core.Models;
using Forecaster.Core.Models.Tuberculosis;
using static System.FormattableString;

namespace Forecaster.Worker.Commands.Reproduce;

internal static class TuberculosisReproduction
{
    private const double PublishedMape = 0.03;

    public static Reproduction Compute()
    {
        var counts = PublishedTable.Read(
            "indonesia-tuberculosis.csv",
            row => new Count(row["indicator"].ToString(), row["year"].Parse<int>(), row["value"].Parse<double>()));
        var paper = Tuberculosis("preset=published");
        var forecast = paper.Forecast(paper.Advance(null, counts)!, horizon: 5);
        var (cases, healthy) = (forecast[0].Points, forecast[1].Points);

        var years = counts.GroupBy(count => count.Year).OrderBy(year => year.Key).Select(year => new Year([.. year])).ToList();
        var (filtered, learnt) = (Run(Tuberculosis("preset=published start=estimate"), years), Run(Tuberculosis(""), years));
        var corrected = Mape(years, t => filtered[t].State.Mean[1], year => year.Ill);
        var ahead = Mape(years, t => filtered[t - 1].Ill, year => year.Ill);
        var served = Mape(years, t => learnt[t - 1].Ill, year => year.Ill);
        var servedHealthy = Mape(years, t => learnt[t - 1].Healthy, year => year.Healthy);
        var growth = 100 * (Math.Pow(years[^1].Healthy / years[0].Healthy, 1.0 / (years.Count - 1)) - 1);
        return new Reproduction(
            "Ngatini and Indriyani (2022): tuberculosis in Indonesia, predicted by a Kalman filter over the healthy and the ill.",
            [
                new("Cases, by the paper's matrix from the 2018 counts", [.. cases.Select(at => new Figure($"{at.Year}", null, at.Value))]),
                new("The healthy, by the same", [.. healthy.Select(at => new Figure($"{at.Year}", null, at.Value))]),
                new(
                    "MAPE of cases from 2002 to 2018, in percent",
                    [
                        new("the paper's settings: corrected estimates", PublishedMape, corrected),
                        new("the paper's settings: a year ahead", null, ahead),
                        new("tuberculosis, learning the rates and the noise: a year ahead", null, served),
                        new("repeating the last count", null, Mape(years, t => years[t - 1].Ill, year => year.Ill)),
                    ]),
                new(
                    "MAPE of the healthy a year ahead, in percent",
                    [
                        new("the paper's settings", null, Mape(years, t => filtered[t - 1].Healthy, year => year.Healthy)),
                        new("tuberculosis, learning the rates and the noise", null, servedHealthy),
                    ]),
            ],
            [
                Invariant($"The fall in cases to {cases.MinBy(at => at.Value)!.Year} and the rise after it follow from ")
                + "the paper's matrix. The paper draws them and prints no figures.",
                Invariant($"Its MAPE of {PublishedMape}% does not follow from its settings: they give {corrected:0.0}% for the corrected ")
                + Invariant($"estimates and {ahead:0.0}% a year ahead."),
                Invariant($"The rise comes from a matrix that grows the healthy by 13% a year, to {healthy[^1].Value / 1e6:0} million by ")
                + Invariant($"{healthy[^1].Year}; the paper's own data grow by {growth:0.0}%. So by default tuberculosis learns the rates ")
                + Invariant($"from the region's counts, which gives {served:0.0}% a year ahead."),
            ]);
    }

    private static Model Tuberculosis(string settings) =>
        ModelCatalog.Parse(TuberculosisModel.Kind.Name, settings).For(TuberculosisModel.Cases);

    /// <summary>The state after each year, and what it forecasts for the next.</summary>
    private static List<(ModelState State, double Ill, double Healthy)> Run(Model model, List<Year> years)
    {
        var steps = new List<(ModelState, double, double)>();
        ModelState? state = null;
        foreach (var year in years)
        {
            state = model.Advance(state, year.Counts)!;
            var next = model.Forecast(state, horizon: 1);
            steps.Add((state, next[0].Points[0].Value, next[1].Points[0].Value));
        }

        return steps;
    }

    /// <summary>The first year only starts the filter, so it is left out.</summary>
    private static double Mape(List<Year> years, Func<int, double> estimate, Func<Year, double> actual) =>
        Math.Round(100 * Enumerable.Range(1, years.Count - 1).Average(t => Math.Abs((estimate(t) / actual(years[t])) - 1)), 2);

    private sealed record Year(Count[] Counts)
    {
        public double Ill => Counts.Single(count => count.Indicator == TuberculosisModel.Cases).Value;

        public double Healthy => Counts.Single(count => count.Indicator == Indicators.Population).Value - Ill;
    }
}
