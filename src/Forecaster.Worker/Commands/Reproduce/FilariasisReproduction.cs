using Forecaster.Core.Models.Filariasis;
using static System.FormattableString;

namespace Forecaster.Worker.Commands.Reproduce;

internal static class FilariasisReproduction
{
    private const int Runs = 400;
    private const int Seed = 2016;

    // The means of the ten runs in the thesis's table 4.9.
    private static readonly (string Name, double Rmse)[] Published =
    [
        ("susceptible people", 0.483), ("carriers", 0.078), ("chronic cases", 0.709),
        ("susceptible mosquitoes", 0.217), ("infected mosquitoes", 0.586),
    ];

    public static Reproduction Compute()
    {
        var rates = new FilariasisRates();
        var errors = FilariasisThesis.MeanErrors(Runs, Seed);
        var (endemic, negative) = Equilibrium.CarrierRoots(rates);
        var fastest = -Equilibrium.All(rates)[^1].Eigenvalues[^1].Real;
        return new Reproduction(
            "Safii (2016), ITS Surabaya: the stability of a model of filariasis, and its estimation by an extended Kalman filter.",
            [
                Stability(rates with { B = 143 }, new(2, 3, 0), years: 300),
                Stability(rates with { N = 300 }, new(2, 7, 0), years: 700),
                Stability(rates, new(2, 7, 0), years: 700),
                new(
                    $"Mean RMSE against a simulated truth: the thesis's 10 runs, and {Runs} runs of a correct filter with seed {Seed}",
                    [.. Published.Select((published, i) => new Figure(published.Name, published.Rmse, Math.Round(errors[i], 4)))]),
            ],
            [
                "The thesis's verdicts follow from its settings: the disease dies out at 143 bites a year, and at 243 it settles, "
                + "lower with more screening. The thesis draws the trajectories and prints no figures for them.",
                "The endemic equilibrium in its conclusion does not follow. That is the wrong root of the quadratic, "
                + Invariant($"{negative:0.0} carriers; the equilibrium is the positive root, {endemic:0.000000}."),
                "Its errors do not follow from a correct filter. Its program adds noise to the prediction and measures A²/2 "
                + "with a linear H; "
                + Invariant($"without those faults the error of carriers is {errors[1]:0.000}, against its {Published[1].Rmse}. ")
                + "It predicts susceptible mosquitoes from the true state, which is why that one figure looks better.",
                "Its experiment covers 0.07 of a year, and its forward difference does not carry over to yearly counts: "
                + Invariant($"any step longer than {2 / fastest:0.00} of a year diverges."),
            ]);
    }

    private static FigureTable Stability(FilariasisRates rates, Trajectory.Point start, int years)
    {
        var stable = Equilibrium.All(rates)[^1];
        var end = Trajectory.From(rates, start, years)[^1];
        List<(string Name, double Value)> figures =
        [
            ("reproduction number", rates.ReproductionNumber),
            ("carriers", stable.Carriers),
            ("chronic cases", stable.Chronic),
            ("infected mosquitoes", stable.InfectedMosquitoes),
        ];
        foreach (var (i, root) in stable.Eigenvalues.Index())
        {
            figures.Add(($"eigenvalue {i + 1}", root.Real));
            if (root.Imaginary != 0)
            {
                figures.Add(($"eigenvalue {i + 1}, imaginary part", root.Imaginary));
            }
        }

        figures.Add(($"carriers after {years} years, from {start.Carriers}", end.Carriers));
        figures.Add(($"chronic cases after {years} years, from {start.Chronic}", end.Chronic));
        return new FigureTable(
            $"The stable equilibrium for b = {rates.B} and n = {rates.N}",
            [.. figures.Select(figure => new Figure(figure.Name, null, Math.Round(figure.Value, 6)))]);
    }
}
